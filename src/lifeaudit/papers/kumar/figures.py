"""Figures 3.1 to 3.4 from a simulated history, and what the estimators respond to."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeaudit.authoring import (
    BLUE,
    INK,
    RED,
    Array,
    Results,
    log_axis,
    panels,
    series_style,
    shared_legend,
    stream,
)
from lifeaudit.models.window.histories import simulate_histories
from lifeaudit.models.window.renewal import WeibullRenewal
from lifeaudit.papers.kumar import series
from lifeaudit.papers.kumar.estimators import SIX

TITLES = SIX | {
    "known-ages": "Known ages (Eq 72)",
    "transient": "Transient",
    "equilibrium": "Equilibrium",
}


def figures(results: Results) -> dict[str, Figure]:
    return {
        **_histories(results),
        "response": _response(results),
        "rmse": _errors(results),
        "planning": _planning(results),
        "series": _series(),
    }


def _line(panel: Axes, height: float, renewals: Array) -> None:
    panel.axhline(height, color="0.6", linewidth=1)
    panel.plot(renewals, np.full(renewals.size, height), "x", color=INK, clip_on=True)


def _span(panel: Axes, height: float, start: float, end: float, label: str, colour: str) -> None:
    panel.plot([start, end], [height + 0.2] * 2, "|-", color=colour)
    panel.text((start + end) / 2, height + 0.3, label, ha="center", color=colour)


def _histories(results: Results) -> dict[str, Figure]:
    start = results.design["window"]["start"]
    end, units = start + results.design["window"]["length"], 3000
    rng = stream(results.seed, "kumar history")
    seen = simulate_histories(2.0, 4500.0, np.zeros(units), np.full(units, 3.0 * end), rng)
    paths = np.split(seen.failure_time, np.flatnonzero(np.diff(seen.failure_unit)) + 1)

    def clear_path(failures: int) -> Array:
        """The first path with this many failures in the window, and room for its labels."""
        return next(
            path
            for path in paths
            if ((path > start) & (path < end)).sum() == failures
            and np.diff(np.sort(np.r_[path, start, end])).min() > 900
            and path[path < start].max(initial=0) > 6000
            and path[path > end].min() < 18000
        )

    path = clear_path(1)
    last, following = path[path < start].max(), path[path > start].min()
    spans = {
        "Figure 3.1: backward recurrence time": [(last, start, "$U_t$", RED)],
        "Figure 3.2: forward recurrence time": [(start, following, "$V_t$", BLUE)],
        "Figure 3.3: both": [(last, start, "$x$", RED), (start, following, "$y$", BLUE)],
    }
    recurrence, axes = panels(3, 1, height=1.3)
    for panel, (title, marks) in zip(axes, spans.items(), strict=True):
        _line(panel, 0, path)
        panel.axvline(start, color="0.4", linestyle=":")
        for mark in marks:
            _span(panel, 0, *mark)
        panel.set(title=title, xlim=(0, 19000), ylim=(-0.3, 0.8), yticks=[])
    axes[-1].set_xlabel("hours since installation")

    types, (panel,) = panels(1, 1)
    panel.axvspan(start, end, color="0.93")
    for height, names in enumerate((["z_4"], ["z_1", "z_3"], ["z_1", "z_2", "z_3"])):
        path = clear_path(height)
        _line(panel, height, path)
        inside = path[(path > start) & (path < end)]
        points = np.r_[path[path < start].max(), start, inside, end, path[path > end].min()]
        for left, right, name in zip(points[:-1], points[1:], ["x", *names, "y"], strict=True):
            _span(panel, height, left, right, f"${name}$", BLUE if "z" in name else RED)
    panel.set(xlim=(5000, 19000), ylim=(-0.3, 2.7), xlabel="hours since installation")
    panel.set_yticks(range(3), ["type 3", "type 2", "type 1"])
    return {"figures-3.1-3.3": recurrence, "figure-3.4": types}


def _first_design(results: Results, measure: str) -> pd.DataFrame:
    table, design = pd.concat([results.table("measures"), results.table("correct")]), results.design
    chosen = (table.mean_life == design["mean_lives"][0]) & (table.units == design["units"][0])
    return table[chosen & (table.estimand == "shape") & (table.measure == measure)]


def _response(results: Results) -> Figure:
    tables = _first_design(results, "mean"), results.table("large").query("measure == 'mean'")
    truth = np.linspace(tables[0]["shape"].min(), tables[0]["shape"].max())
    figure, axes = panels(3, 3, height=2.1, sharex=True, sharey=True)
    for panel, (method, title) in zip(axes, TITLES.items(), strict=True):
        panel.plot(truth, truth, color="0.4", linestyle=":", label="the truth", zorder=3)
        for index, table in enumerate(tables):
            rows = table[table.method == method]
            panel.plot(
                rows["shape"],
                rows.value,
                label=f"{rows.units.iloc[0]:,} units",
                **series_style(index),
            )
        panel.set_title(title, fontsize=9)
        log_axis(panel, "y")
    axes[7].set_xlabel("true shape")
    axes[3].set_ylabel("mean estimate")
    shared_legend(figure)
    return figure


def _errors(results: Results) -> Figure:
    table, guess = _first_design(results, "rmse"), results.design["constant_guess"]
    figure, (panel,) = panels(1, 1)
    for index, method in enumerate(("transient", "known-ages", "likelihood-double")):
        rows = table[table.method == method]
        panel.errorbar(
            rows["shape"], rows.value, 2 * rows.mc_se, label=TITLES[method], **series_style(index)
        )
    shapes = np.linspace(table["shape"].min(), table["shape"].max(), 101)
    panel.plot(shapes, abs(shapes - guess), ":", color=INK, label=f"Always {guess}")
    panel.set(xlabel="true shape", ylabel="RMSE of the shape")
    shared_legend(figure)
    return figure


def _planning(results: Results) -> Figure:
    table, units = results.table("planning"), results.design["units"][0]
    figure, (left, right) = panels(1, 2, height=3.4, sharey=True)
    counts, own = np.geomspace(20, 10000, 10), results.design["window"]["length"]
    for index, (shape, rows) in enumerate(table.groupby("shape")):
        style = series_style(index, markersize=3, label=f"shape {shape:g}")
        left.plot(rows.length, rows.one_unit / np.sqrt(units), **style)
        right.plot(counts, rows.one_unit[rows.length == own].item() / np.sqrt(counts), **style)
    left.set(
        title=f"{units} units",
        xlabel="window (hours)",
        ylabel="relative standard error of the shape",
    )
    right.set(title=f"Window of {own:,} hours", xlabel="units")
    for panel in (left, right):
        log_axis(panel, "x")
        log_axis(panel, "y")
    shared_legend(figure)
    return figure


def _series() -> Figure:
    figure, (panel,) = panels(1, 1)
    hazard = np.arange(1.0, 31)
    for index, shape in enumerate((0.75, 1.25, 2.0)):
        exact = WeibullRenewal(shape).function(hazard ** (1 / shape))
        error = np.abs(series.renewal_function(hazard, shape) / exact - 1)
        panel.semilogy(
            hazard, np.maximum(error, 1e-16), label=f"shape {shape:g}", **series_style(index)
        )
    panel.axhline(1e-8, color="0.6", linestyle=":")
    panel.set_ylim(1e-17, 1)
    panel.set(xlabel="cumulative hazard $t^B$", ylabel="relative error of Eq 10")
    shared_legend(figure)
    return figure
