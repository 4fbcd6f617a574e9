"""Pairs of components that share a load."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lifeaudit.analysis.base import Fit, HypothesisTest, Plot, seed_of
from lifeaudit.data.arrays import Array, Random, check_level
from lifeaudit.data.containers import LifeData, PairedLives
from lifeaudit.data.errors import NoEstimateError
from lifeaudit.models import pairs
from lifeaudit.models.nonparametric import plotting_positions
from lifeaudit.models.pivots import DRAWS
from lifeaudit.models.quantities import Limits, probability_in, time_in


@dataclass(frozen=True)
class Rectangle:
    """The exact joint region of the two mean lives, whose pivots are independent."""

    shared: tuple[float, float]
    lone: tuple[float, float]

    def contains(self, shared: float, lone: float) -> bool:
        return self.shared[0] <= shared <= self.shared[1] and self.lone[0] <= lone <= self.lone[1]

    def boundary(self) -> tuple[Array, Array]:
        return np.take(self.shared, [0, 1, 1, 0, 0]), np.take(self.lone, [0, 0, 1, 1, 0])


class PairsFit(Fit):
    """The free symmetric model. Life and reliability are the system's."""

    data: PairedLives
    distribution = "shared-load"

    def __init__(self, data: PairedLives) -> None:
        self.data = data
        self._statistics = statistics = pairs.PairStatistics.of(data.time_1, data.time_2)
        if statistics.shared == 0:
            raise NoEstimateError("no estimate exists: it needs pairs whose first failures differ")
        if statistics.lone == 0:
            raise NoEstimateError("no estimate exists: in every pair both components fail at once")
        self.estimates = dict(
            zip(pairs.PARAMETERS, map(float, statistics.maximum_likelihood()), strict=True)
        )
        self._draws: dict[int, pairs.Parameters] = {}

    @property
    def log_likelihood(self) -> float:
        _, shared, lone = self.estimates.values()
        return float(-self._statistics.pairs * (np.log(shared) + np.log(lone) + 2))

    @property
    def unequal(self) -> dict[str, float]:
        """Each component's own mean lives, without the assumption of symmetry."""
        estimates = pairs.unequal_estimates(self.data.time_1, self.data.time_2)
        return {name: float(value) for name, value in estimates.items()}

    def value(self, quantity: str) -> float:
        return float(pairs.evaluate(quantity, self._statistics.maximum_likelihood()))

    def unbiased(self, quantity: str) -> float:
        """The minimum-variance unbiased estimate, or NaN for a quantile, which has none."""
        if (time := time_in(quantity)) is not None:
            return float(self._statistics.unbiased_reliability(time))
        return (
            np.nan
            if probability_in(quantity)
            else float(pairs.evaluate(quantity, self._statistics.unbiased()))
        )

    def tests(self, *, rng: Random = None) -> list[HypothesisTest]:
        generator = np.random.default_rng(seed_of(rng))
        results = {
            "symmetry": (
                "The two components are alike.",
                pairs.symmetry_test(self.data.time_1, self.data.time_2, generator),
            ),
            "load-sharing": (
                "A failure leaves the other component's rate unchanged.",
                pairs.load_test(self._statistics),
            ),
        }
        return [
            HypothesisTest(name, float(statistic), float(p_value), hypothesis, True)
            for name, (hypothesis, (statistic, p_value)) in results.items()
        ]

    def region(self, level: float = 0.95, *, method: str | None = None, rng: Random = None) -> Any:
        limits = self._statistics.exact_limits(np.sqrt(check_level(level)))
        shared, lone = (
            (float(limits[name][0]), float(limits[name][1])) for name in pairs.PARAMETERS[1:]
        )
        return Rectangle(shared, lone)

    def plot_data(self, level: float, seed: int) -> Plot:
        lives = np.maximum(self.data.time_1, self.data.time_2)
        age, share = plotting_positions(LifeData(lives))
        times = np.linspace(0.5 * self.estimates["guarantee_time"], 1.1 * lives.max(), 60)
        return {
            "points": {"time": age, "share": share},
            "band": self._band(times.clip(1e-100, 1e100), level, seed),
            "region": dict(zip(pairs.PARAMETERS[1:], self.region(level).boundary(), strict=True)),
        }

    def _methods(self, quantity: str) -> dict[str, bool]:
        self.value(quantity)
        return {"exact": True} if quantity in pairs.PARAMETERS else {"generalised-pivot": False}

    def _limits(self, quantity: str, method: str, level: float, seed: int) -> Limits:
        if method == "exact":
            return self._statistics.exact_limits(level)[quantity]
        if seed not in self._draws:
            self._draws[seed] = self._statistics.pivotal_draws(np.random.default_rng(seed), DRAWS)
        return pairs.pivotal_limits(quantity, self._draws[seed], level)

    def _size(self) -> dict[str, int]:
        return {"pairs": self._statistics.pairs}

    def _extras(self, derived: list[str]) -> dict[str, Any]:
        names = [name for name in (*self.estimates, *derived) if not probability_in(name)]
        return {"unbiased": {name: self.unbiased(name) for name in names}, "unequal": self.unequal}

    def _notes(self) -> list[str]:
        return ["The lives and the reliability are those of the system, which needs one component."]

    def _warnings(self) -> list[str]:
        warnings = []
        if ties := int((self.data.time_1 == self.data.time_2).sum()):
            warnings.append(
                f"In {ties} pairs both components fail at once, which the model excludes."
            )
        if self.tests()[0].p_value < 0.01:
            warnings.append(
                "The components seem to differ, so prefer the estimates for unequal ones."
            )
        return warnings
