from pathlib import Path

from lifeaudit.pipeline.jobs import job
from lifeaudit.report.dataset_figures import dataset_figures
from lifeaudit.report.plotting import save_figures

with job(snakemake) as output:
    save_figures(dataset_figures(Path(snakemake.input.estimates)), output)
