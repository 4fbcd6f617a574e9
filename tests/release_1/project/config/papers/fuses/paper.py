import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from lifeaudit import fit
from lifeaudit.audit.numbers import Cause, Computed
from lifeaudit.audit.statements import Conclusion, Formula
from lifeaudit.data.results import Results, Tables
from lifeaudit.papers.common import Simulated, clearly_above, integral
from lifeaudit.simulation.engine import Study
from lifeaudit.simulation.measures import Measure, estimator_measures, share

BLOCK = 500


def prepare(results: Results, data: Tables) -> Tables:
    return {"fuses": data["fuses"].sort_values("time")}


def estimate(results):
    fuses = results.table("fuses")
    mean = fit(fuses, "exponential").estimates["mean_life"]
    row = {"failures": fuses.event.sum(), "mean": mean, "longest": fuses.time.max()}
    return {"estimates": pd.DataFrame([row])}


def intervals(results):
    low, high = fit(results.table("fuses"), "exponential").interval("mean_life", results.level)
    return {"limits": pd.DataFrame({"low": [low], "high": [high]})}


def simulate(cell, rng, size):
    means = rng.exponential(cell["truth"], (size, cell["n"])).mean(axis=1)
    return estimator_measures("mle", "life", means, cell["truth"], keep=True) | {
        ("mle", "life", "above"): share(means > cell["truth"]),
        ("mle", "life", "distance"): Measure(np.abs(means - cell["truth"])),
    }


def study(design):
    cells = {f"n{n}": {"n": n, "truth": design["mean_life"]} for n in design["sizes"]}
    return Study(cells, simulate, "Table 2.", "Lives.", "Mean life.", "The MLE.", "Mean, MSE.")


def claims(results, printed):
    ours = Simulated(results, simulate)
    return results.table("estimates").iloc[0].to_dict() | {
        f"{cell}.{measure}": ours.figure(cell, "mle", "life", measure)
        for cell in ours.cells
        for measure in ("mean", "mse")
    }


def causes(results, printed):
    failed = results.table("fuses").query("event == 1")
    values = {"mean": Computed(failed.time.mean())}
    return [Cause("failures only", "The survivor is left out.", values, finding="survivor")]


def formulas(results):
    variance = integral(lambda t: (t - 2) ** 2 * np.exp(-t / 2) / 2, 0, np.inf) / 5
    return [
        Formula(
            "eq-2",
            "Equation 2",
            r"\theta / n",
            "Quadrature",
            2 / 5,
            variance,
            corrected=r"\theta^2 / n",
            as_corrected=4 / 5,
            finding="variance",
        )
    ]


def conclusions(results, printed):
    errors = Simulated(results, simulate).select("mle", "life", "mse")
    falls = clearly_above(errors.loc[["n5"]], errors.loc[["n20"]]).all()
    return [Conclusion("more-units", "Section 3", "More units help.", falls, "The MSE falls.")]


def facts(results, printed):
    return {"mean": results.table("estimates")["mean"][0]}


def figures(results):
    figure = Figure()
    figure.subplots().plot(results.table("fuses").time)
    return {"lives": figure}
