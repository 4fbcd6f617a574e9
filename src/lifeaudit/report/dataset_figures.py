"""The plots of a user's data set. They carry no text of the user's."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from lifeaudit.models.families import FAMILIES, Family
from lifeaudit.report.plotting import BLUE, INK, log_axis, panels, shared_legend
from lifeaudit.storage.files import read_json
from lifeaudit.storage.results import Tables, read_csv

_PERCENTS = np.array([1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.1, 1, 5, 10, 30, 50, 70, 90, 99, 99.9])


def dataset_figures(folder: Path) -> dict[str, Figure]:
    summary = read_json(folder / "analysis.json")
    tables = {path.stem.removeprefix("plot-"): read_csv(path) for path in folder.glob("plot-*.csv")}
    if "error" in summary:
        return {}
    limits, figures = f"{100 * summary['level']:g}% limits", {}
    if "records" in tables:
        figures["records"] = _records(tables, limits)
    elif "points" in tables and summary["distribution"] in FAMILIES:
        figures["probability"] = _probability(tables, FAMILIES[summary["distribution"]], limits)
    else:
        figures["reliability"] = _reliability(tables, limits)
    if "mixture" in tables:
        figures["mixture"] = _mixture(tables)
    if "profile" in tables:
        figures["profile"] = _profile(tables["profile"])
    if "region" in tables:
        figures["region"] = _region(tables["region"], summary["estimates"])
    for figure in figures.values():
        shared_legend(figure)
    return figures


def _probability(tables: Tables, family: Family, limits: str) -> Figure:
    def height(failed: pd.Series) -> np.ndarray:
        return family.quantile(np.clip(failed, 1e-14, 1 - 1e-14))

    figure, (panel,) = panels(1, 1, height=4.2)
    band, points = tables["band"], tables["points"]
    line = height(1 - band.estimate)
    panel.fill_between(
        band.time, height(1 - band.high), height(1 - band.low), color=BLUE + "28", label=limits
    )
    panel.plot(band.time, line, color=BLUE, label=f"fitted {family.name}")
    panel.plot(points.time, height(points.share), "o", color=INK, label="data, without a model")
    shown = np.r_[line[[0, -1]], height(points.share)]
    low, high = shown.min() - 0.5, min(shown.max() + 0.3, family.quantile(1 - 1e-7).item())
    ticks: dict[float, str] = {}
    for place, percent in zip(family.quantile(_PERCENTS / 100), _PERCENTS, strict=True):
        if place - max(ticks, default=-np.inf) > (high - low) / 18:
            ticks[place] = f"{percent:g}"
    panel.set_yticks(list(ticks), list(ticks.values()))
    panel.set(xlabel="time", ylabel="failed (%)", ylim=(low, high))
    panel.grid(color="0.92")
    log_axis(panel, "x")
    return figure


def _reliability(tables: Tables, limits: str) -> Figure:
    figure, (panel,) = panels(1, 1)
    band = tables["band"]
    panel.fill_between(band.time, band.low, band.high, color=BLUE + "28", label=limits)
    panel.plot(band.time, band.estimate, color=BLUE, label="fitted")
    if (points := tables.get("points")) is not None:
        panel.plot(points.time, 1 - points.share, "o", color=INK, label="data, without a model")
    panel.set(xlabel="age", ylabel="reliability", ylim=(0, 1.02))
    return figure


def _records(tables: Tables, limits: str) -> Figure:
    figure, (panel,) = panels(1, 1)
    rate = tables["rate"]
    panel.fill_between(
        rate.time, rate.low, rate.high, color=BLUE + "28", label=f"{limits} of the rate"
    )
    panel.plot(rate.time, rate.estimate, color=BLUE, label="fitted rate")
    panel.plot(tables["records"].time, tables["records"].failures, "o", color=INK, label="records")
    panel.set(xlabel="total time", ylabel="failures")
    return figure


def _mixture(tables: Tables) -> Figure:
    figure, (panel,) = panels(1, 1)
    panel.plot(
        tables["mixture"].time, tables["mixture"].share, color=BLUE, label="exponential lives"
    )
    panel.step(
        tables["ratios"].time,
        tables["ratios"].share,
        "o-",
        where="post",
        color=INK,
        label="records",
    )
    panel.set(xlabel="total time per failure", ylabel="share of records", ylim=(0, 1.02))
    return figure


def _profile(profile: pd.DataFrame) -> Figure:
    figure, (panel,) = panels(1, 1, height=3)
    panel.plot(profile["shape"], profile.deviance, color=BLUE, label="profile")
    panel.plot(profile["shape"], profile.cutoff, ":", color=INK, label="cut-off")
    panel.set(xlabel="shape", ylabel="deviance", ylim=(0, 3 * profile.cutoff.max()))
    log_axis(panel, "x")
    return figure


def _region(outline: pd.DataFrame, estimates: dict[str, float]) -> Figure:
    figure, (panel,) = panels(1, 1)
    first, second = outline.columns
    heights = outline[second].clip(1e-150, 1e150)
    panel.fill(outline[first], heights, facecolor=BLUE + "28", edgecolor=BLUE, label="joint region")
    panel.plot(
        estimates[first], min(estimates[second] or 1e150, 1e150), "o", color=INK, label="estimate"
    )
    panel.set(xlabel=first.replace("_", " "), ylabel=second.replace("_", " "))
    if heights.max() > 10 * heights.min():
        log_axis(panel, "y")
    return figure
