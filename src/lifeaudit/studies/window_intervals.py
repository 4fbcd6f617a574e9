"""The profile-likelihood intervals for windows."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import special

from lifeaudit.models.window.histories import Pieces, simulate_histories
from lifeaudit.models.window.lattice import SHAPES, Profiles, calibrated_cutoffs
from lifeaudit.simulation.engine import Cell, Study
from lifeaudit.simulation.measures import Measures, interval_measures, rejection_measures, share

BLOCK = 200
DRAWS = 59  # at each end of each interval; the 95% point is then the third largest
UNITS, START, END, MEAN_LIFE = 75, 10_000.0, 14_000.0, 20_000.0
PLAIN = float(special.chdtri(1, 0.05))


def study(design: Mapping[str, Any]) -> Study:
    return Study(
        {
            f"{form}, shape {shape:g}": {"form": form, "shape": shape}
            for form in ("transient", "equilibrium")
            for shape in (0.75, 1.0, 1.25, 1.66, 2.0)
        },
        simulate,
        aims="Measure how far the profile interval falls short on thin data, and what "
        "calibration mends.",
        data="Kumar's first five designs: 75 units watched for a fifth of a mean life, either from "
        "half a mean life after installation or in equilibrium.",
        estimands="The shape.",
        methods=f"The profile likelihood with the chi-square cut-off, and with one from {DRAWS} "
        "simulations at each end of that interval; the test of shape 1.",
        measures="Coverage at 95%, the mean log length within the shapes 0.2 to 10, the share of "
        "open intervals, and size and power at 5%.",
    )


def simulate(cell: Cell, rng: np.random.Generator, size: int) -> Measures:
    shape, equilibrium = cell["shape"], cell["form"] == "equilibrium"
    windows = np.full(UNITS, START), np.full(UNITS, END)
    scale = MEAN_LIFE / special.gamma(1 + 1 / shape)
    start, end = (np.tile(times, size) for times in windows)
    histories = simulate_histories(shape, scale, start, end, rng, equilibrium=equilibrium)
    profiles = Profiles.of(Pieces.of(histories, size), equilibrium=equilibrium)
    ends = np.clip(np.nan_to_num(profiles.limits(PLAIN), nan=1.0), *SHAPES)
    scales = np.array([profiles.scale(side) for side in ends])
    calibrated = calibrated_cutoffs(
        ends, scales, windows, 0.95, rng, draws=DRAWS, equilibrium=equilibrium
    )
    p_value = special.chdtrc(1, np.maximum(profiles.deviance(1.0), 0))
    measures = rejection_measures("chi-square p-value", p_value, null=shape == 1)
    for method, cutoff in (("profile-likelihood", PLAIN), ("calibrated", calibrated)):
        low, high = profiles.limits(cutoff)
        within = low.clip(*SHAPES), high.clip(*SHAPES)
        measures |= interval_measures(method, "shape", within, shape, logarithmic=True)
        measures[method, "shape", "open"] = share((low == 0) | np.isinf(high), ~np.isnan(low))
    return measures
