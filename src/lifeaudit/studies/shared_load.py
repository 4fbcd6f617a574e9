"""The intervals and tests for pairs that share a load."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from lifeaudit.models import pairs
from lifeaudit.models.freund import SharedLoad
from lifeaudit.simulation.engine import Cell, Study
from lifeaudit.simulation.measures import Measures, interval_measures, rejection_measures, share

BLOCK = 1250
DRAWS = 799  # for each interval; its limits then fall on whole ranks
GUARANTEE, SHARED = 5.0, 10.0
TARGETS = {"mean life": "mean_life", "reliability": "reliability_at_6", "b10": "b10"}


def study(design: Mapping[str, Any]) -> Study:
    return Study(
        {
            f"{n} pairs, θ′ {lone:g}": {"n": n, "lone": lone}
            for n, lone in ((10, 2.5), (20, 5.0), (30, 7.5))
        },
        simulate,
        aims="Check the intervals and tests that go beyond Hong's estimates.",
        data="Three of Hong's designs, with μ = 5 and θ = 10.",
        estimands="The three parameters; the system's mean life, B10 life and reliability at 6.",
        methods=f"Exact intervals, and generalised pivots with {DRAWS} draws, at 95%.",
        measures="Coverage and mean length. Size and power at 5%: the symmetry test against one "
        "component with three times both rates, and the load test against the design's own θ′.",
    )


def simulate(cell: Cell, rng: np.random.Generator, size: int) -> Measures:
    truth = np.array(GUARANTEE), np.array(SHARED), np.array(cell["lone"])
    model, samples = SharedLoad.symmetric(GUARANTEE, SHARED, cell["lone"]), (size, cell["n"])
    lives = model.sample(samples, rng=rng)
    statistics = pairs.PairStatistics.of(*lives)
    measures: Measures = {}
    for name, limits in statistics.exact_limits(0.95).items():
        measures |= interval_measures(
            "exact", name.replace("_", " "), limits, pairs.evaluate(name, truth).item()
        )
    sides = list(statistics.exact_limits(np.sqrt(0.95)).values())[1:]
    inside = [
        (low <= value) & (value <= high)
        for (low, high), value in zip(sides, truth[1:], strict=True)
    ]
    measures["exact", "both", "coverage"] = share(inside[0] & inside[1])
    draws = statistics.pivotal_draws(rng, DRAWS)
    for label, name in TARGETS.items():
        limits = pairs.pivotal_limits(name, draws, 0.95)
        measures |= interval_measures(
            "generalised-pivot", label, limits, pairs.evaluate(name, truth).item()
        )
    unequal = replace(model, rate_1=3 * model.rate_1, lone_rate_1=3 * model.lone_rate_1).sample(
        samples, rng=rng
    )
    unloaded = pairs.PairStatistics.of(
        *SharedLoad.symmetric(GUARANTEE, SHARED, SHARED).sample(samples, rng=rng)
    )
    for null, sample, summary in ((True, lives, unloaded), (False, unequal, statistics)):
        measures |= rejection_measures("symmetry", pairs.symmetry_test(*sample, rng)[1], null=null)
        measures |= rejection_measures("load-sharing", pairs.load_test(summary)[1], null=null)
    return measures
