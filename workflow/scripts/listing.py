from pathlib import Path

from lifeaudit.pipeline.jobs import job
from lifeaudit.pipeline.listing import listing

with job(snakemake) as output:
    output.write_text(
        listing(snakemake.wildcards.paper, map(Path, snakemake.input.listed)), encoding="utf-8"
    )
