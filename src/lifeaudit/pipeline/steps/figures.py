from pathlib import Path

from matplotlib.figure import Figure

from lifeaudit.pipeline.calling import View, by_name, functions_of, results_of
from lifeaudit.report.plotting import save_figures
from lifeaudit.report.style import house_style


@house_style()
def run(output: Path, view: View) -> None:
    figures = functions_of(view)["figures"](results_of(view, output))
    save_figures(by_name("figures", figures, Figure), output)
