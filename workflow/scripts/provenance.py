from lifeaudit.data.results import write_json
from lifeaudit.pipeline.jobs import job

with job(snakemake) as output:
    write_json(snakemake.params.record, output)
