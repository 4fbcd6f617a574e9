"""The simulation of Tables 4.1 and 4.2."""

from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from lifeaudit.authoring import Array, Cell, Measure, Measures, Results, Study, Tables
from lifeaudit.models.freund import SharedLoad, symmetric_reliability
from lifeaudit.models.pairs import PairStatistics

BLOCK = 25000


def study(design: Mapping[str, Any]) -> Study:
    cells = {
        f"t{table}.lone{lone:g}-n{n}": {"table": table, "lone": lone, "n": n}
        | {"shared": design["shared_mean_life"], **setting}
        for (table, setting), lone, n in product(
            design["tables"].items(), design["lone_mean_lives"], design["sizes"]
        )
    }
    return Study(
        cells,
        simulate,
        aims="Reproduce Tables 4.1 and 4.2.",
        data="n pairs of lives from the symmetric shared-load model.",
        estimands="The system's reliability one time unit after the guarantee time.",
        methods="Maximum likelihood (MLE) and minimum-variance unbiased (UMVUE) estimates.",
        measures="Bias as a percentage of the truth, MSE, and the MLE's MSE over the UMVUE's "
        "(REF).",
    )


def true_reliability(cell: Cell) -> float:
    return float(_model(cell).reliability(cell["time"]))


def _model(cell: Cell) -> SharedLoad:
    return SharedLoad.symmetric(cell["guarantee"], cell["shared"], cell["lone"])


def prepare(results: Results, data: Tables) -> Tables:
    rows = [
        {"cell": label, **cell, "reliability": true_reliability(cell)}
        for label, cell in study(results.design).cells.items()
    ]
    return {"design": pd.DataFrame(rows)}


def draw(cell: Cell, rng: np.random.Generator, size: int) -> PairStatistics:
    return PairStatistics.of(*_model(cell).sample((size, cell["n"]), rng=rng))


def printed_tied_reliability(statistics: PairStatistics, time: float) -> Array:
    """Theorem 3.2(2) as printed, with (n - 1) / n on its last term."""
    n, span = statistics.pairs, time - statistics.earliest
    q = np.clip(span / (statistics.shared + statistics.lone), 0, 1)
    value = 2 * (n - 1) ** 2 / n * q * (1 - q) ** (2 * n - 3) + (n - 1) / n * (1 - q) ** (2 * n - 2)
    return np.where(span < 0, 1.0, value)


def simulate(cell: Cell, rng: np.random.Generator, size: int) -> Measures:
    statistics, time, truth = draw(cell, rng, size), cell["time"], true_reliability(cell)

    def both(tied: bool) -> tuple[Array, Array]:
        plug_in = symmetric_reliability(time, *statistics.maximum_likelihood(tied=tied))
        return plug_in, statistics.unbiased_reliability(time, tied=tied)

    # Besides the stated method, other ways in which the tables might have been computed.
    readings = {"": both(tied=False)}
    unshifted = statistics.shared + cell["n"] * (statistics.earliest - cell["guarantee"])
    known = symmetric_reliability(
        time, cell["guarantee"], 2 * unshifted / cell["n"], statistics.lone / cell["n"]
    )
    readings["printed "] = known, printed_tied_reliability(statistics, time)
    if cell["shared"] == 2 * cell["lone"]:
        readings["tied "] = both(tied=True)

    measures: Measures = {}
    for reading, estimates in readings.items():
        squares = [(estimate - truth) ** 2 for estimate in estimates]
        for name, estimate, square in zip(("mle", "umvue"), estimates, squares, strict=True):
            method = "known-guarantee mle" if reading + name == "printed mle" else reading + name
            measures[method, "reliability", "bias"] = Measure(
                100 * (estimate / truth - 1), keep=True
            )
            measures[method, "reliability", "mse"] = Measure(square, keep=True)
            if not reading:
                measures[method, "reliability", "rmse"] = Measure(square, "root", keep=True)
        if reading != "printed ":
            efficiency = Measure(squares[0], "ratio", squares[1], keep=True)
            measures[reading + "umvue", "reliability", "efficiency"] = efficiency
    measures["reversed mle", "reliability", "bias"] = Measure(
        100 * (1 - readings[""][0] / truth), keep=True
    )
    return measures
