"""The paper's Figures 2 and 3, redrawn from its data."""

import numpy as np
from matplotlib.figure import Figure

from lifeaudit.authoring import BLUE, INK, Results, panels, shared_legend
from lifeaudit.models.merged import mixture_cdf
from lifeaudit.papers.coit_dey.study import sets


def figures(results: Results) -> dict[str, Figure]:
    drawn = {}
    for table, (failures, time, truth) in sets(results).items():
        figure, (panel,) = panels(1, 1)
        grid = np.linspace(0, 300, 200)
        panel.plot(grid, mixture_cdf(grid, failures, truth), color=BLUE, label="Eq 4, true mean")
        panel.ecdf(time / failures, color=INK, label="the records")
        for cut in results.design["cuts"]:
            panel.axvline(cut, color="0.6", linestyle=":", label="cuts")
        panel.set(
            xlabel="total time per failure (hours)", ylabel="share of records", ylim=(0, 1.02)
        )
        shared_legend(figure)
        drawn[f"figure-{table - 1}"] = figure
    return drawn
