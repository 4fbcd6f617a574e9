from pathlib import Path

from lifeaudit.report.audit_figures import audit_figures
from lifeaudit.report.plotting import save_figures
from lifeaudit.report.style import house_style
from lifeaudit.storage.results import read_csv


@house_style()
def run(output: Path, verdicts: Path) -> None:
    figures = read_csv(verdicts / "simulated.csv", text=("cell", "series"))
    save_figures(audit_figures(figures), output)
