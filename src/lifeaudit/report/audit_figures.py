"""Simulated tables at a glance."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeaudit.audit.verdicts import SYMBOLS
from lifeaudit.report.plotting import BLUE, INK, ORANGE, RED, panels, shared_legend

STYLES = {"consistent": (BLUE, "o"), "explained": (ORANGE, "^"), "discrepant": (RED, "x")}


def audit_figures(figures: pd.DataFrame) -> dict[str, Figure]:
    if figures.empty:
        return {}
    return {"printed-against-computed": _agreement(figures), "z-scores": _scores(figures)}


def _agreement(figures: pd.DataFrame) -> Figure:
    groups = figures.groupby("series", sort=False)
    figure, axes = panels(-(-len(groups) // 3), 3, height=2.2)
    for panel, (name, rows) in zip(axes, groups, strict=False):
        panel.vlines(
            rows.computed, rows.low, rows.high, color="0.8", linewidth=2, label="accepted range"
        )
        for verdict, (colour, marker) in STYLES.items():
            if len(own := rows[rows.verdict == verdict]):
                panel.plot(
                    own.computed, own.value, marker, color=colour, markersize=3.5, label=verdict
                )
        _keep_readable(panel, rows)
        panel.set_title(str(name), fontsize=9, parse_math=False)
        panel.tick_params(labelsize=8)
        panel.locator_params(nbins=3)
    for panel in axes[len(groups) :]:
        panel.set_visible(False)
    for panel in axes[: len(groups)][-3:]:  # the lowest of each column
        panel.set_xlabel("computed", fontsize=10)
    figure.supylabel("printed", fontsize=10)
    shared_legend(figure)
    return figure


def _keep_readable(panel: Axes, rows: pd.DataFrame) -> None:
    """A very long range would flatten the rest, so it may run off the panel."""
    values = rows[["value", "computed"]].to_numpy()
    if (room := np.ptp(values) / 2 + 1.5 * (rows.high - rows.low).median()) > 0:
        low = max(min(rows.low.min(), values.min()), values.min() - room)
        high = min(max(rows.high.max(), values.max()), values.max() + room)
        panel.set_ylim(low - (high - low) / 20, high + (high - low) / 20)


def _scores(figures: pd.DataFrame) -> Figure:
    rows, columns = figures.cell.unique(), figures.series.unique()
    grid = figures.pivot_table(index="cell", columns="series", values="z").reindex(
        index=rows, columns=columns
    )
    figure, (panel,) = panels(1, 1, height=1.3 + 0.19 * len(rows))
    image = panel.pcolormesh(
        grid.to_numpy(), cmap="RdBu_r", vmin=-8, vmax=8, edgecolors="white", linewidth=0.5
    )
    for row in figures[figures.verdict != "consistent"].itertuples():
        place = list(columns).index(row.series) + 0.5, list(rows).index(row.cell) + 0.55
        colour = "white" if abs(row.z) > 5 else INK
        panel.text(*place, SYMBOLS[row.verdict], ha="center", va="center", fontsize=8, color=colour)
    panel.set_xticks(np.arange(len(columns)) + 0.5, columns, rotation=30, ha="right", fontsize=8)
    panel.set_yticks(np.arange(len(rows)) + 0.5, rows, fontsize=8)
    panel.invert_yaxis()
    figure.colorbar(image, label="z-score of printed less computed", extend="both", shrink=0.6)
    return figure
