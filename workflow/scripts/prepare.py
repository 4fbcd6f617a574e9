from pathlib import Path

from lifeaudit.pipeline.jobs import functions_of, job, results_of
from lifeaudit.storage.results import (
    read_csv,
    write_tables,
)

with job(snakemake) as output:
    tables = {Path(path).stem: read_csv(Path(path)) for path in snakemake.input.data}
    if prepare := functions_of(snakemake).get("prepare"):
        tables = prepare(results_of(snakemake), tables)
    write_tables(tables, output)
