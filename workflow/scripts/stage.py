from lifeaudit.data.results import write_tables
from lifeaudit.pipeline.jobs import functions_of, job, results_of

with job(snakemake) as output:
    (stage,) = functions_of(snakemake).values()
    write_tables(stage(results_of(snakemake)), output)
