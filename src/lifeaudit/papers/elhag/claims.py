"""The printed numbers, their causes, and the paper's conclusions."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from lifeaudit.audit.numbers import Cause, Computed
from lifeaudit.audit.statements import Conclusion
from lifeaudit.papers.common import Simulated, clearly_above
from lifeaudit.papers.elhag.study import SCHEMES, simulate
from lifeaudit.storage.results import Results

Printed = Mapping[str, float]
PARAMETERS = ("alpha", "beta")
TABLES = {"mean": 1, "mse": 1, "coverage": 2, "length": 2}
LIMIT_ROUNDING = 0.5e-5  # Table 4 prints five decimals


def example_claims(printed: Printed) -> dict[str, Computed]:
    """What follows from the printed limits alone: a Wald interval's centre and its length."""
    computed = {}
    for name in PARAMETERS:
        low, high = printed[f"t4.{name}.lower"], printed[f"t4.{name}.upper"]
        computed[f"t3.{name}.estimate"] = Computed(
            (low + high) / 2, example_claims, slack=LIMIT_ROUNDING
        )
        computed[f"t4.{name}.length"] = Computed(
            high - low, example_claims, slack=2 * LIMIT_ROUNDING
        )
    return computed


def claims(results: Results, printed: Printed) -> dict[str, Computed]:
    ours = Simulated(results, simulate)
    columns = [(name, measure) for name in PARAMETERS for measure in TABLES] + [
        ("joint", "coverage")
    ]
    return example_claims(printed) | {
        f"t{TABLES[measure]}.{cell}.{name}.{measure}": ours.figure(cell, "ml", name, measure)
        for cell in ours.cells
        for name, measure in columns
    }


def causes(results: Results, printed: Printed) -> list[Cause]:
    ours = Simulated(results, simulate)
    return [
        Cause(
            "RMSE for MSE",
            "The square root of the mean squared error is printed under the heading MSE.",
            {
                f"t1.{cell}.{name}.mse": ours.figure(cell, "ml", name, "rmse")
                for cell in ours.cells
                for name in PARAMETERS
            },
            "rmse",
        ),
        Cause(
            "Eq 17 as printed",
            "The joint region is built on the inverse of the information.",
            {
                f"t2.{cell}.joint.coverage": ours.figure(cell, "eq-17", "joint", "coverage")
                for cell in ours.cells
            },
            "ellipse",
        ),
    ]


def _column(printed: Printed, cells: list[str], name: str, measure: str) -> np.ndarray:
    return np.array([printed[f"t{TABLES[measure]}.{cell}.{name}.{measure}"] for cell in cells])


def _implied(values: np.ndarray, ours: pd.DataFrame) -> float:
    """The replications at which errors of this size would be usual."""
    variance = ours.mc_se**2 * ours.replications
    return float(1 / np.mean((values - ours.value) ** 2 / variance))


def facts(results: Results, printed: Printed) -> dict[str, Any]:
    ours = Simulated(results, simulate)
    cells, known = ours.cells, {}
    for name in PARAMETERS:
        table, rmse = _column(printed, cells, name, "mse"), ours.select("ml", name, "rmse")
        known[f"rmse_ratio_{name}"] = np.median(table / rmse.value)
        known[f"mse_ratio_{name}"] = np.median(table / rmse.value**2)
        for source, values in (("printed", table), ("our", rmse.value.to_numpy())):
            best = values.reshape(-1, len(SCHEMES)).argmin(axis=1)
            for index, scheme in enumerate(SCHEMES):
                known[f"{source}_wins_{name}_{scheme}"] = int((best == index).sum())
        means = _column(printed, cells, name, "mean")
        known[f"implied_{name}"] = _implied(means, ours.select("ml", name, "mean"))
        lengths = _column(printed, cells, name, "length")
        known[f"same_digits_{name}"] = int((np.round((lengths - means) * 1e4) % 1000 == 0).sum())
        errors = np.abs(lengths / ours.select("ml", name, "length").value - 1)
        known[f"length_median_{name}"], known[f"length_worst_{name}"] = (
            errors.median(),
            errors.max(),
        )
    joint = _column(printed, cells, "joint", "coverage")
    gap = ours.select("ml", "joint", "coverage").value - joint
    marginal = np.min([_column(printed, cells, name, "coverage") for name in PARAMETERS], axis=0)
    return known | {
        "cells": len(cells),
        "designs": len(cells) // len(SCHEMES),
        "joint_below": int((gap > 0).sum()),
        "joint_gap": gap.mean(),
        "joint_above_marginal": int((joint > marginal).sum()),
        "printed_ellipse": ours.select("eq-17", "joint", "coverage").value.min(),
        "example_length": example_claims(printed)["t4.alpha.length"].value,
        "least_alpha_coverage": ours.select("ml", "alpha", "coverage").value.min(),
    }


def conclusions(results: Results, printed: Printed) -> list[Conclusion]:
    ours, known = Simulated(results, simulate), facts(results, printed)
    mse = {name: ours.select("ml", name, "mse") for name in PARAMETERS}

    def beaten(scheme: str, name: str) -> int:
        """Designs in which another scheme is clearly better."""
        own = mse[name][mse[name].scheme == scheme]
        others = [mse[name][mse[name].scheme == other] for other in SCHEMES if other != scheme]
        return int(np.any([clearly_above(own, other) for other in others], axis=0).sum())

    def by_failures(table: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
        fewer = table.m == table.groupby("n").m.transform("min")
        return table[fewer], table[~fewer]

    falls = sum(clearly_above(*by_failures(table)).sum() for table in mse.values())
    rises = sum(clearly_above(*by_failures(table)[::-1]).sum() for table in mse.values())
    designs = known["designs"]
    return [
        Conclusion(
            "more-failures",
            "Section 6",
            "The MSEs fall as m / n grows.",
            rises == 0,
            f"Of {known['cells']} comparisons, {falls} clearly fall and {rises} clearly rise.",
        ),
        *(
            Conclusion(
                f"early-{name}",
                "Section 6",
                f"Withdrawal at the first failure gives the smallest MSE for {letter}.",
                beaten("I", name) == 0,
                f"Another scheme is clearly better in {beaten('I', name)} of {designs} designs.",
                "best-scheme",
            )
            for name, letter in zip(PARAMETERS, "αβ", strict=True)
        ),
        Conclusion(
            "scheme-ii",
            "Section 6",
            "The best scheme is the one that the tables call II.",
            beaten("II", "beta") == 0,
            f"For β another scheme is clearly better in {beaten('II', 'beta')} of {designs} "
            "designs.",
            "best-scheme",
        ),
        Conclusion(
            "records",
            "Abstract",
            "The regions are also studied for record values, extreme values and real data.",
            None,
            "The text holds no such results.",
        ),
    ]
