from lifeaudit.pipeline.jobs import job
from lifeaudit.storage.results import write_json

with job(snakemake) as output:
    write_json(snakemake.params.record, output)
