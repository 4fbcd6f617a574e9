from pathlib import Path

from lifeaudit.data.results import (
    read_csv,
)
from lifeaudit.pipeline.jobs import job
from lifeaudit.report.audit_figures import audit_figures
from lifeaudit.report.plotting import save_figures

with job(snakemake) as output:
    figures = read_csv(Path(snakemake.input.audit, "simulated.csv"), text=("cell", "series"))
    save_figures(audit_figures(figures), output)
