"""The printed numbers, the causes that were tried, and the thesis's conclusions."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from lifeaudit.audit.numbers import Cause, Computed
from lifeaudit.audit.statements import Conclusion
from lifeaudit.models.window.renewal import WeibullRenewal
from lifeaudit.papers.common import Simulated, clearly_above, integral, mostly_above
from lifeaudit.papers.kumar.estimators import BRACKET, SIX, six_estimates
from lifeaudit.papers.kumar.study import scale_of
from lifeaudit.papers.kumar.variants import DOCUMENTED, GUESSES
from lifeaudit.storage.results import Results

Printed = Mapping[str, float]
FAVOURED = "likelihood-double"


def _figures(ours: Simulated, estimand: str) -> dict[str, Computed]:
    return {
        f"{cell}.{name}": ours.figure(cell, name, estimand, "mean")
        for name in SIX
        for cell in ours.select(name, estimand, "mean").index
    }


def claims(results: Results, printed: Printed) -> dict[str, Computed]:
    return _figures(Simulated(results, six_estimates, BRACKET), "shape")


def causes(results: Results, printed: Printed) -> list[Cause]:
    ours = Simulated(results, six_estimates, BRACKET)
    return [Cause(name, text, _figures(ours, name), "program") for name, text in DOCUMENTED.items()]


def search(ours: Simulated, printed: Printed, averaged: int) -> list[dict[str, Any]]:
    """How well each reading fits the two censored-moment rows. A right one has z near 0 ± 1."""
    rows = []
    for name in ("moments-right", "moments-double"):
        for variant, text in (
            {"shape": "The text, misprints repaired."} | DOCUMENTED | GUESSES
        ).items():
            if len(table := ours.select(name, variant, "mean")):
                gap = [printed[f"{cell}.{name}"] for cell in table.index] - table.value
                z = gap / (table.mc_se * np.sqrt(1 + table.replications / averaged) + 1e-9)
                source = "our guess" if variant in GUESSES else variant.replace("shape", "text")
                fit = {"mean_z": z.mean(), "within": int((z.abs() < 1.96).sum()), "cells": len(z)}
                rows.append({"row": name, "reading": text, "source": source} | fit)
    return rows


def facts(results: Results, printed: Printed) -> dict[str, Any]:
    ours, design = Simulated(results, six_estimates, BRACKET), results.design
    favoured, rmse = (ours.select(FAVOURED, "shape", measure) for measure in ("mean", "rmse"))
    theirs = [printed[f"{cell}.{FAVOURED}"] for cell in favoured.index]
    large = results.table("large").query("measure == 'mean'").set_index(["method", "shape"]).value
    correct = results.table("correct").query("method == 'transient' and measure == 'rmse'")
    widths = results.table("widths").set_index(["method", "measure", "length"]).value.sort_index()
    planning = results.table("planning").set_index(["shape", "length"]).one_unit
    shapes, guess, window = design["shapes"], design["constant_guess"], design["window"]
    narrow, *_, wide = design["beyond"]["widths"]
    rows = search(ours, printed, design["paper_replications"])
    process = WeibullRenewal(
        shapes[0], scale_of({"mean_life": design["mean_lives"][0], "shape": shapes[0]})
    )
    needed = [(planning[shape, window["length"]] / 0.1) ** 2 for shape in shapes]
    return {
        "designs": len(favoured),
        "slope": np.polyfit(favoured["shape"], favoured.value, 1)[0],
        "printed_slope": np.polyfit(favoured["shape"], theirs, 1)[0],
        "program_slope": np.polyfit(
            favoured["shape"], ours.select(FAVOURED, "lines 8000–8970", "mean").value, 1
        )[0],
        "guess": guess,
        "guess_wins": int((abs(guess - rmse["shape"]) < rmse.value).sum()),
        "guess_beats_transient": int((abs(guess - correct["shape"]) < correct.value).sum()),
        "favoured_beats_transient": int((rmse.value.to_numpy() < correct.value.to_numpy()).sum()),
        "large_units": design["beyond"]["large_units"],
        "complete_at_one": large["likelihood-complete", 1],
        "right_at_one": large["likelihood-right", 1],
        "known_at_one": large["known-ages", 1],
        "transient_worst": max(abs(large["transient", shape] / shape - 1) for shape in shapes),
        "equilibrium_at_last": large["equilibrium", shapes[-1]],
        "narrow": narrow,
        "wide": wide,
        "width_shape": design["beyond"]["width_shape"],
        "right_narrow": widths["likelihood-right", "mean", narrow],
        "right_wide": widths["likelihood-right", "mean", wide],
        "transient_narrow": widths["transient", "rmse", narrow],
        "transient_wide": widths["transient", "rmse", wide],
        "fewest_needed": min(needed),
        "most_needed": max(needed),
        "equilibrium_age": process.mean_age(),
        "actual_remaining": process.mean_remaining(window["start"] + window["length"]),
        "actual_age": process.mean_age(window["start"]),
        "search": rows,
        **{f"z_{row['row'][8:]}": row["mean_z"] for row in rows if row["source"] == "text"},
    }


def conclusions(results: Results, printed: Printed) -> list[Conclusion]:
    ours, known = Simulated(results, six_estimates, BRACKET), facts(results, printed)
    rmse = {name: ours.select(name, "shape", "rmse") for name in SIX}
    bias = {name: ours.select(name, "shape", "bias").eval("value = abs(value)") for name in SIX}
    every, designs = pd.concat(rmse.values()), known["designs"]
    censored = pd.concat(table for name, table in rmse.items() if "complete" not in name)
    many, few = (every[every.units == units] for units in results.design["units"])
    longer, shorter = (
        censored[censored.mean_life == mean] for mean in results.design["mean_lives"]
    )
    moments, likelihood = every.iloc[: 3 * designs], every.iloc[3 * designs :]
    worse = max(
        clearly_above(bias[FAVOURED], bias[f"likelihood-{k}"]).sum() for k in ("complete", "right")
    )
    widths = results.table("widths").query("method == 'likelihood-right' and measure == 'mean'")
    generating = integral(lambda t: 2 * t * np.exp(t - t * t), 0, np.inf)
    return [
        Conclusion(
            "poor",
            "Chapter 5",
            "None of the six estimators does well.",
            (every.value / every["shape"]).median() > 0.25,
            f"The median RMSE is {(every.value / every['shape']).median():.0%} of the true shape.",
        ),
        Conclusion(
            "more-units",
            "Chapter 5",
            "More units bring little improvement.",
            np.median(many.value.to_numpy() / few.value) > 0.85,
            f"The median RMSE ratio is {np.median(many.value.to_numpy() / few.value):.2f}; bias "
            "dominates.",
        ),
        Conclusion(
            "double-no-worse",
            "Chapter 5",
            "The likelihood's averages are no worse for doubly censored data than for the others.",
            worse <= designs / 2,
            f"They are clearly further from the truth in {worse} of {designs} designs.",
            "favoured",
        ),
        Conclusion(
            "effective",
            "Chapter 5",
            "The proposed methods give a way to accurate estimates from doubly censored data.",
            known["slope"] > 0.5,
            f"The better of the two changes its mean by {known['slope']:.2f} for each unit of "
            "true shape, where 1 is right. Elsewhere the thesis is more cautious.",
            "favoured",
        ),
        Conclusion(
            "likelihood-better",
            "Chapter 5",
            "Likelihood usually beats the method of moments.",
            mostly_above(moments, likelihood),
            f"They are clearly so in {clearly_above(moments, likelihood).sum()} of {len(moments)} "
            "pairs.",
        ),
        Conclusion(
            "longer-lives",
            "Chapter 5",
            "With censored data, the estimates worsen as the mean life grows.",
            mostly_above(longer, shorter),
            f"They clearly do in {clearly_above(longer, shorter).sum()} of {len(longer)} pairs.",
        ),
        Conclusion(
            "width",
            "Chapter 5",
            "How long the window is hardly matters.",
            abs(known["right_narrow"] / known["right_wide"] - 1) < 0.1 + 3 * widths.mc_se.max(),
            f"The right-censored likelihood's mean moves from {known['right_narrow']:.2f} to "
            f"{known['right_wide']:.2f} as the window grows from {known['narrow']:,} to "
            f"{known['wide']:,} hours.",
            "width",
        ),
        Conclusion(
            "generating-function",
            "Section 3.1.1",
            "The Weibull distribution has no moment generating function.",
            not np.isfinite(generating),
            f"At B = 2 and α = 1 it equals {generating:.4f} at 1. The statement holds for B below "
            "1.",
            "generating-function",
            aside=True,
        ),
        Conclusion(
            "generators",
            "Chapter 5",
            "Two random number generators gave similar results.",
            None,
            "The second set of results is not printed.",
        ),
    ]
