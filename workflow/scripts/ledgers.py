from dataclasses import replace
from pathlib import Path

from lifeaudit.audit.findings import ranked
from lifeaudit.audit.ledgers import Ledgers
from lifeaudit.pipeline.jobs import job
from lifeaudit.storage.files import publishing
from lifeaudit.storage.results import write_csv

with job(snakemake) as output:
    ledgers = Ledgers.read(*map(Path, snakemake.input.audits))
    first, *others = replace(ledgers, findings=ranked(ledgers.findings)).tables.values()
    for table, target in zip(others, snakemake.output[1:], strict=True):
        with publishing(target) as scratch:
            write_csv(table, scratch)
    write_csv(first, output)
