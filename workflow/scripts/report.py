from pathlib import Path

from lifeaudit.pipeline.jobs import job
from lifeaudit.report.notebook import render

with job(snakemake) as output:
    page = render(Path(snakemake.input.source), snakemake.params.context)
    output.write_text(page, encoding="utf-8", errors="replace")
