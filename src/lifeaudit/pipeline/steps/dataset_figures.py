from pathlib import Path

from lifeaudit.report.dataset_figures import dataset_figures
from lifeaudit.report.plotting import save_figures
from lifeaudit.report.style import house_style


@house_style()
def run(output: Path, estimates: Path) -> None:
    save_figures(dataset_figures(estimates), output)
