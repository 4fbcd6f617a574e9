"""Recompute the paper. Only `claims` is needed: delete any function that you have no use for."""

import numpy as np
import pandas as pd

from lifeaudit import fit
from lifeaudit.authoring import (
    Cause,
    Conclusion,
    Formula,
    Simulated,
    Study,
    clearly_above,
    estimator_measures,
    integral,
)


def estimate(results):
    """Tables for the later stages. It sees the files in data/, and never the printed numbers."""
    lamps = results.table("lamps")
    mean = fit(lamps, "exponential").estimates["mean_life"]
    return {"estimates": pd.DataFrame({"failures": [lamps.event.sum()], "mean": [mean]})}


def simulate(cell, rng, size):
    """`size` replicates of one design, as arrays. Draw from `rng` alone."""
    lives = rng.exponential(cell["mean_life"], (size, cell["n"]))
    # This gives the measures "mean", "bias", "mse" and "rmse". The audit needs them kept.
    return estimator_measures("mle", "life", lives.mean(axis=1), cell["mean_life"], keep=True)


def study(design):
    cells = {f"n{n}": {"n": n, "mean_life": design["mean_life"]} for n in design["sizes"]}
    return Study(
        cells,
        simulate,
        aims="Rebuild Table 1.",
        data="Complete samples of exponential lives.",
        estimands="The mean life.",
        methods="Maximum likelihood.",
        measures="Bias and mean squared error.",
    )


def claims(results, printed):
    """Our value for each printed number, by its name. `lifeaudit check` lists the names."""
    ours = results.table("estimates").iloc[0]
    values = {"failures": ours["failures"], "mean": ours["mean"]}
    simulated = Simulated(results, simulate)
    for n in results.design["sizes"]:
        for measure in ("bias", "mse"):
            values[f"table-1.{n}.{measure}"] = simulated.figure(f"n{n}", "mle", "life", measure)
    return values


def causes(results, printed):
    """Other computations that may have produced the numbers that disagree."""
    failed = results.table("lamps").query("event == 1")
    values = {"mean": failed.time.mean()}
    return [Cause("failures only", "The survivor is left out.", values, finding="survivor")]


def formulas(results):
    """Each printed formula at some point, beside a value that was found in another way."""
    theta, n = 2.0, 5
    variance = integral(lambda t: (t - theta) ** 2 * np.exp(-t / theta) / theta, 0, np.inf)
    return [
        Formula(
            "eq-2",
            where="Equation 2",
            printed=r"\theta / n",
            as_printed=theta / n,
            check="Quadrature",
            independent=variance / n,
            corrected=r"\theta^2 / n",
            as_corrected=theta**2 / n,
            finding="variance",
        )
    ]


def conclusions(results, printed):
    """The paper's statements, in our words, each tested on our results."""
    errors = Simulated(results, simulate).select("mle", "life", "mse")
    first, last = errors.value.iloc[[0, -1]]
    return [
        Conclusion(
            "more-units",
            where="Section 3",
            statement="The error falls as the sample grows.",
            stands=clearly_above(errors.head(1), errors.tail(1)).all(),
            evidence=f"The MSE goes from {first:.2f} to {last:.2f}.",
        )
    ]


def facts(results, printed):
    """Values that findings.yaml quotes."""
    return {"mean": results.table("estimates")["mean"][0]}
