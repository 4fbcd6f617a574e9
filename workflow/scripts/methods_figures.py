from pathlib import Path

from lifeaudit.data.results import (
    read_csv,
)
from lifeaudit.pipeline.jobs import job
from lifeaudit.report.methods_figures import methods_figures
from lifeaudit.report.plotting import save_figures

with job(snakemake) as output:
    folders = map(Path, snakemake.input.studies)
    studies = {folder.parent.name: read_csv(folder / "measures.csv") for folder in folders}
    save_figures(methods_figures(studies), output)
