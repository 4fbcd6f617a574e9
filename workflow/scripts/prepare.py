from pathlib import Path

from lifeaudit.data.results import (
    read_csv,
    write_tables,
)
from lifeaudit.pipeline.jobs import functions_of, job, results_of

with job(snakemake) as output:
    tables = {Path(path).stem: read_csv(Path(path)) for path in snakemake.input.data}
    if prepare := functions_of(snakemake).get("prepare"):
        tables = prepare(results_of(snakemake), tables)
    write_tables(tables, output)
