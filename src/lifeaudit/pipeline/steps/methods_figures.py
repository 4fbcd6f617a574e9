from pathlib import Path

from lifeaudit.report.methods_figures import methods_figures
from lifeaudit.report.plotting import save_figures
from lifeaudit.report.style import house_style
from lifeaudit.storage.results import read_csv


@house_style()
def run(output: Path, studies: list[Path]) -> None:
    measures = {folder.parent.name: read_csv(folder / "measures.csv") for folder in studies}
    save_figures(methods_figures(measures), output)
