from pathlib import Path

from lifeaudit.pipeline.datasets import prepare_stage
from lifeaudit.pipeline.jobs import job

with job(snakemake) as output:
    dataset = snakemake.params.dataset
    prepare_stage(Path(dataset["path"]), dataset["options"], output)
