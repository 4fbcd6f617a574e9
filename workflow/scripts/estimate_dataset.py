from pathlib import Path

from lifeaudit.pipeline.datasets import estimate_stage
from lifeaudit.pipeline.jobs import job

with job(snakemake) as output:
    dataset = snakemake.params.dataset
    estimate_stage(
        Path(dataset["path"]), dataset["options"], Path(snakemake.input.prepared), output
    )
