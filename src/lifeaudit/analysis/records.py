"""Merged field records."""

import numpy as np
from scipy import special

from lifeaudit.analysis.base import Fit, HypothesisTest, Plot, seed_of
from lifeaudit.data.arrays import Random
from lifeaudit.data.containers import MergedRecords
from lifeaudit.models import merged
from lifeaudit.models.families import EXPONENTIAL
from lifeaudit.models.pivots import exponential_mean_limits
from lifeaudit.models.quantities import Limits, quantity_named

SIMULATED_UP_TO = 10_000  # records
_RECOMMENDED = ("gamma-likelihood-ratio", "poisson-dispersion")
_EXPONENTIAL = "The lives are exponential, with one mean for all records."


class MergedFit(Fit):
    data: MergedRecords
    distribution = "exponential"

    def __init__(self, data: MergedRecords) -> None:
        self.data = data
        self._tested: dict[int, list[HypothesisTest]] = {}
        self._failures, self._time = data.failures.sum(), data.total_time.sum()
        self.estimates = {
            "mean_life": float(self._time / self._failures) if self._failures else np.inf
        }

    @property
    def log_likelihood(self) -> float:
        return float(special.xlogy(self._failures, self._failures / self._time) - self._failures)

    def value(self, quantity: str) -> float:
        location = np.log([self.estimates["mean_life"]])
        return float(quantity_named(quantity, EXPONENTIAL).value(location, np.ones(1))[0])

    def tests(self, *, rng: Random = None) -> list[HypothesisTest]:
        seed = seed_of(rng)
        if seed not in self._tested:
            self._tested[seed] = self._tests(np.random.default_rng(seed))
        return list(self._tested[seed])

    def _tests(self, generator: np.random.Generator) -> list[HypothesisTest]:
        data, tests = self.data, []
        failures, time = data.failures[~data.by_time], data.total_time[~data.by_time]
        if failures.size > SIMULATED_UP_TO:
            deviance = float(merged.gamma_likelihood_ratio(failures, time, None))
            p_value = float(special.chdtrc(1, deviance))
            tests.append(HypothesisTest("gamma-likelihood-ratio", deviance, p_value, _EXPONENTIAL))
        elif failures.size > 1:
            for name in merged.STATISTICS:
                if name != "chi-square" or failures.size >= 3 * merged.LEAST_EXPECTED:
                    result = merged.simulated_test(name, failures, time, generator)
                    tests.append(
                        HypothesisTest(name, float(result[0]), float(result[1]), _EXPONENTIAL, True)
                    )
        failures, time = data.failures[data.by_time], data.total_time[data.by_time]
        if failures.size > 1 and failures.sum() > 1:
            simulate = failures.size <= SIMULATED_UP_TO
            result = merged.dispersion_test(failures, time, generator, simulate=simulate)
            tests.append(
                HypothesisTest(
                    "poisson-dispersion", float(result[0]), float(result[1]), _EXPONENTIAL, simulate
                )
            )
        return tests

    def plot_data(self, level: float, seed: int) -> Plot:
        data, mean = self.data, self.estimates["mean_life"]
        shown = np.argsort(data.total_time)[
            np.unique(np.linspace(0, data.failures.size - 1, 500).astype(int))
        ]
        time = np.linspace(0, 1.05 * data.total_time.max(), 2)
        low, high = self.interval("mean_life", level)
        plot = {
            "records": {"time": data.total_time[shown], "failures": data.failures[shown]},
            "rate": {"time": time, "estimate": time / mean, "low": time / high, "high": time / low},
        }
        if (~data.by_time).sum() > 1:
            failures = data.failures[~data.by_time]
            ratio = np.sort(data.total_time[~data.by_time] / failures)
            rank = np.unique(np.linspace(0, ratio.size - 1, 300).astype(int))
            grid = np.linspace(0, 1.1 * ratio[-1], 100)
            plot["ratios"] = {"time": ratio[rank], "share": (rank + 1) / ratio.size}
            plot["mixture"] = {"time": grid, "share": merged.mixture_cdf(grid, failures, mean)}
        return plot

    def _methods(self, quantity: str) -> dict[str, bool]:
        quantity_named(quantity, EXPONENTIAL)
        by_time = self.data.by_time
        return {"poisson": bool(by_time.all())} if by_time.any() else {"chi-square": True}

    def _limits(self, quantity: str, method: str, level: float, seed: int) -> Limits:
        compute = merged.poisson_mean_limits if method == "poisson" else exponential_mean_limits
        means = compute(self._time, self._failures, level)
        return quantity_named(quantity, EXPONENTIAL).exponential_limits(means)

    def _size(self) -> dict[str, int]:
        return {"records": self.data.failures.size, "failures": int(self._failures)}

    def _notes(self) -> list[str]:
        notes = []
        if self.data.by_time.any():
            notes.append(
                "For records stopped by time, the total time is taken as fixed in advance, as it "
                "is when failed parts are replaced. The Poisson interval then covers at least "
                "its level."
            )
        if self.data.by_time.any() and not self.data.by_time.all():
            notes.append("Records stopped by time and by a failure are tested separately.")
        return notes

    def _warnings(self) -> list[str]:
        data, warnings = self.data, []
        if data.stop_assumed and self._failures:
            warnings.append(
                "Each record with failures is taken to have stopped at its last failure. If the "
                "records cover set periods, add a column 'stopped' that says 'time'."
            )
        if any(test.p_value < 0.01 for test in self.tests() if test.name in _RECOMMENDED):
            warnings.append(
                "The records do not fit one exponential distribution, on which every estimate "
                "and limit here rests."
            )
        if not self._failures:
            warnings.append("No unit failed, so the mean life has no estimate, only a lower limit.")
        elif (~data.by_time).sum() < 2 and min(
            data.by_time.sum(), data.failures[data.by_time].sum()
        ) < 2:
            warnings.append("There are too few records or failures to test exponentiality.")
        return warnings
