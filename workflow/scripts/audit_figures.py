from pathlib import Path

from lifeaudit.pipeline.jobs import job
from lifeaudit.report.audit_figures import audit_figures
from lifeaudit.report.plotting import save_figures
from lifeaudit.storage.results import (
    read_csv,
)

with job(snakemake) as output:
    figures = read_csv(Path(snakemake.input.audit, "simulated.csv"), text=("cell", "series"))
    save_figures(audit_figures(figures), output)
