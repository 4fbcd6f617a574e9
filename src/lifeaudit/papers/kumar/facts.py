"""The figures that the findings and the report quote."""

from typing import Any

import numpy as np
import pandas as pd

from lifeaudit.authoring import PrintedValues, Results, Simulated, once, stream
from lifeaudit.models.window.renewal import WeibullRenewal
from lifeaudit.papers.kumar import lattice
from lifeaudit.papers.kumar.estimators import BRACKET, SIX, six_estimates
from lifeaudit.papers.kumar.study import scale_of
from lifeaudit.papers.kumar.variants import DOCUMENTED, GUESSES

FAVOURED = "likelihood-double"
TRIALS = 2000


@once
def simulated(results: Results) -> Simulated:
    return Simulated(results, six_estimates, BRACKET)


@once
def facts(results: Results, printed: PrintedValues) -> dict[str, Any]:
    ours = simulated(results)
    counts = lattice.run_counts(printed, ours.cells)
    runs = counts.set_index("column").runs
    by_accident = lattice.fitting_by_accident(
        printed, ours.cells, TRIALS, stream(results.seed, "kumar lattice")
    )
    others = counts[counts.runs != results.design["paper_replications"]]
    rows = _search(ours, printed, runs)
    return {
        **_favoured(results, printed),
        **_beyond(results),
        **_variance_slip(ours, printed, runs),
        "designs": len(counts),
        "run_counts": counts.to_dict("records"),
        "other_counts": len(others),
        "least_tried": lattice.RUNS[0],
        "most_tried": lattice.RUNS[-1],
        "doubled_better": int((others.fitting_doubled > others.fitting).sum()),
        "weak_counts": int((others.chance > 0.01).sum()),
        # Any of the columns could have shown it, so the least chance is multiplied by their number.
        "lattice_chance": float(len(counts) * min(others.chance, default=1.0)),
        "lattice_cells": len(counts) * len(lattice.HALVINGS),
        "lattice_fitting": counts.fitting.sum(),
        "lattice_at_stated": counts.fitting_stated.sum(),
        "lattice_trials": TRIALS,
        "lattice_usual": by_accident.mean(),
        "lattice_most": by_accident.max(),
        "search": rows,
        **{f"z_{row['row'][8:]}": row["mean_z"] for row in rows if row["source"] == "text"},
    }


def _search(ours: Simulated, printed: PrintedValues, runs: pd.Series) -> list[dict[str, Any]]:
    """How well each reading fits the two censored-moment rows. A right one has z near 0 ± 1."""
    rows = []
    for name in ("moments-right", "moments-double"):
        for variant, text in (
            {"shape": "The text, misprints repaired."} | DOCUMENTED | GUESSES
        ).items():
            if len(table := ours.select(name, variant, "mean")):
                gap = [printed[f"{cell}.{name}"] for cell in table.index] - table.value
                z = gap / (table.mc_se * np.sqrt(1 + table.replications / runs) + 1e-9)
                source = "our guess" if variant in GUESSES else variant.replace("shape", "text")
                fit = {"mean_z": z.mean(), "within": int((z.abs() < 1.96).sum()), "cells": len(z)}
                rows.append({"row": name, "reading": text, "source": source} | fit)
    return rows


def _variance_slip(ours: Simulated, printed: PrintedValues, runs: pd.Series) -> dict[str, float]:
    """The two complete-data estimates' differences in plain standard errors, squared and summed."""

    def squares(moments: str, likelihood: str) -> np.ndarray:
        scores = []
        for cell in ours.cells:
            gaps = ours.replicates(cell, "likelihood-complete", likelihood, "mean")
            gaps = gaps - ours.replicates(cell, "moments-complete", moments, "mean")
            seen = printed[f"{cell}.likelihood-complete"] - printed[f"{cell}.moments-complete"]
            error = np.nanstd(gaps) * np.sqrt(1 / runs[cell] + 1 / gaps.size)
            scores.append((seen - np.nanmean(gaps)) / error)
        return np.square(scores)

    with_slip = squares("line 3070", "shape")
    return {
        "gap_text": squares("shape", "shape").sum(),
        "gap_line_300": squares("line 300", "line 300").sum(),
        "gap_slip": with_slip.sum(),
        "gap_worst_share": with_slip.max() / with_slip.sum(),
    }


def _favoured(results: Results, printed: PrintedValues) -> dict[str, Any]:
    ours, guess = simulated(results), results.design["constant_guess"]
    means, rmse = (ours.select(FAVOURED, "shape", measure) for measure in ("mean", "rmse"))
    correct = results.table("correct").query("method == 'transient' and measure == 'rmse'")
    slopes = {
        "slope": means.value,
        "printed_slope": [printed[f"{cell}.{FAVOURED}"] for cell in means.index],
        "program_slope": ours.select(FAVOURED, "lines 8000–8970", "mean").value,
    }
    return {name: np.polyfit(means["shape"], values, 1)[0] for name, values in slopes.items()} | {
        "guess": guess,
        "guess_wins": int((abs(guess - rmse["shape"]) < rmse.value).sum()),
        "least_guess": (rmse["shape"] - rmse.value).max(),
        "greatest_guess": (rmse["shape"] + rmse.value).min(),
        "guess_beats_transient": int((abs(guess - correct["shape"]) < correct.value).sum()),
        "favoured_beats_transient": int((rmse.value.to_numpy() < correct.value.to_numpy()).sum()),
    }


def _beyond(results: Results) -> dict[str, Any]:
    design = results.design
    large = results.table("large").query("measure == 'mean'").set_index(["method", "shape"]).value
    widths = results.table("widths").set_index(["method", "measure", "length"]).value.sort_index()
    planning = results.table("planning").set_index(["shape", "length"]).one_unit
    shapes, window = design["shapes"], design["window"]
    narrow, second, *_, wide = design["beyond"]["widths"]
    process = WeibullRenewal(
        shapes[0], scale_of({"mean_life": design["mean_lives"][0], "shape": shapes[0]})
    )
    needed = [(planning[shape, window["length"]] / 0.1) ** 2 for shape in shapes]
    biases = (large.unstack().loc[list(SIX), shapes] - shapes).abs()
    return {
        "large_units": design["beyond"]["large_units"],
        "large_slope": np.polyfit(shapes, large[FAVOURED][shapes], 1)[0],
        "large_least_biased": int((biases.idxmin() == FAVOURED).sum()),
        "shapes": len(shapes),
        "complete_at_one": large["likelihood-complete", 1],
        "right_at_one": large["likelihood-right", 1],
        "conditioned_at_one": large["conditioned-complete", 1],
        "known_at_one": large["known-ages", 1],
        "transient_worst": max(abs(large["transient", shape] / shape - 1) for shape in shapes),
        "equilibrium_at_last": large["equilibrium", shapes[-1]],
        "narrow": narrow,
        "second": second,
        "wide": wide,
        "width_shape": design["beyond"]["width_shape"],
        "right_narrow": widths["likelihood-right", "mean", narrow],
        "right_second": widths["likelihood-right", "mean", second],
        "right_wide": widths["likelihood-right", "mean", wide],
        "transient_narrow": widths["transient", "rmse", narrow],
        "transient_wide": widths["transient", "rmse", wide],
        "fewest_needed": min(needed),
        "most_needed": max(needed),
        "equilibrium_age": process.mean_age(),
        "actual_remaining": process.mean_remaining(window["start"] + window["length"]),
        "actual_age": process.mean_age(window["start"]),
    }
