from lifeaudit.pipeline.jobs import job
from lifeaudit.storage.files import write_json

with job(snakemake) as output:
    write_json(snakemake.params.record, output)
