from pathlib import Path

from lifeaudit.pipeline.jobs import job
from lifeaudit.report.methods_figures import methods_figures
from lifeaudit.report.plotting import save_figures
from lifeaudit.storage.results import (
    read_csv,
)

with job(snakemake) as output:
    folders = map(Path, snakemake.input.studies)
    studies = {folder.parent.name: read_csv(folder / "measures.csv") for folder in folders}
    save_figures(methods_figures(studies), output)
