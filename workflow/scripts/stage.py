from lifeaudit.pipeline.jobs import functions_of, job, results_of
from lifeaudit.storage.results import write_tables

with job(snakemake) as output:
    (stage,) = functions_of(snakemake).values()
    write_tables(stage(results_of(snakemake)), output)
