"""A fit to life data or to a progressive sample."""

from contextlib import suppress
from copy import copy
from functools import cached_property
from typing import Any

import numpy as np

from lifeaudit.analysis.base import DEFAULT_SEED, Fit, HypothesisTest, Interval, Plot, seed_of
from lifeaudit.analysis.life import checks, hypotheses, intervals
from lifeaudit.analysis.life.design import Design
from lifeaudit.data.arrays import Random, check_level
from lifeaudit.data.containers import LifeData, ProgressiveSample
from lifeaudit.data.errors import InputError, NoEstimateError
from lifeaudit.models import modified, rounding, wu
from lifeaudit.models.conditional import Conditional
from lifeaudit.models.estimation import Estimate, maximise_life, maximise_progressive
from lifeaudit.models.families import FAMILIES, WEIBULL, Family
from lifeaudit.models.nonparametric import plotting_positions
from lifeaudit.models.pivots import Pivots
from lifeaudit.models.quantities import Limits, Quantity, quantity_named
from lifeaudit.models.regions import LikelihoodRegion, chi_square_cutoff

_REGIONS = ("pivot", "wu", intervals.PLAIN)


class LifeFit(Fit):
    """The estimates, and what the interval methods and the checks share.

    `timed` says that observation is known to have ended at set times.
    """

    def __init__(
        self,
        data: LifeData | ProgressiveSample,
        family: Family,
        *,
        resolution: float | None = None,
        timed: bool = False,
    ) -> None:
        self.data = self._sample = data
        self.family: Family = family
        self.distribution = family.name
        self.resolution, self._timed = resolution, timed
        self._fits: dict[Family, Estimate] = {}
        self._pivots: dict[tuple[Family, int], Pivots] = {}
        self._profiled: dict[tuple[Quantity, float], tuple[Limits, Limits]] = {}
        self._tested: dict[tuple[Family, int], HypothesisTest | None] = {}
        self.estimate: Estimate = self.fitted(family)
        self.estimates = {name: self.value(name) for name in family.parameters}

    @cached_property
    def _recorded(self) -> LifeData:
        sample = self._sample
        if isinstance(sample, LifeData):
            return sample
        count = np.r_[np.ones(sample.time.size), sample.weight - 1]
        return LifeData(np.tile(sample.time, 2), np.repeat([1, 0], sample.time.size), count)

    @cached_property
    def life(self) -> LifeData:
        """The rows that are fitted."""
        life = self._recorded
        if not self.resolution:
            return life
        bounds = rounding.widen(life.lower, life.upper, life.entry, self.resolution)
        return LifeData.from_intervals(*bounds, life.count, life.entry)

    @cached_property
    def design(self) -> Design:
        stated = self._sample if isinstance(self._sample, ProgressiveSample) else None
        return Design(self.life, stated, self._timed)

    @cached_property
    def _as_written(self) -> Design:
        """The design with the failures at their rounded times, even where that is 0."""
        if not self.resolution:
            return self.design
        life = copy(self._recorded)
        life.upper = np.where(
            (life.lower == 0) & (life.upper == self.resolution / 2), 0, life.upper
        )
        return Design(life, timed=True)

    @property
    def endless_mean(self) -> bool:
        return self.family.mean_needs_shape_above_one and self.estimate.shape[0] <= 1.001

    @property
    def modifiable(self) -> bool:
        return bool(modified.applies(self.estimate)[0])

    @property
    def log_likelihood(self) -> float:
        return float(self.estimate.surface.value[0])

    def value(self, quantity: str) -> float:
        target, fit = quantity_named(quantity, self.family), self.estimate
        if target.kind == "shape" and self.family.known_shape:
            return self.family.known_shape
        return float(target.value(fit.location, fit.shape)[0])

    def interval(
        self, quantity: str, level: float = 0.95, *, method: str | None = None, rng: Random = None
    ) -> Interval:
        found = super().interval(quantity, level, method=method, rng=rng)
        if found.method == intervals.MODIFIED and np.isnan(found.low):  # the correction broke down
            return super().interval(quantity, level, method=intervals.PLAIN)
        return found

    def fitted(self, family: Family) -> Estimate:
        """The same data under any family."""
        if family not in self._fits:
            sample, fit = self._sample, None
            if isinstance(sample, ProgressiveSample) and not self.resolution:
                fit = maximise_progressive(family, np.log(sample.time)[None, :], sample.weight)
            self._fits[family] = (
                fit if fit and fit.converged[0] else maximise_life(family, self.life)
            )
        return self._fits[family]

    def profiled(self, quantity: Quantity, level: float) -> tuple[Limits, Limits]:
        """The plain and the modified likelihood-ratio limits, which one search gives."""
        if (quantity, level) not in self._profiled:
            limits = modified.plain_and_modified(self.estimate, quantity, level)
            self._profiled[quantity, level] = limits
        return self._profiled[quantity, level]

    def pivots(self, family: Family, seed: int) -> Pivots:
        assert self.design.progressive
        if (family, seed) not in self._pivots:
            weight, rng = self.design.progressive.weight, np.random.default_rng(seed)
            self._pivots[family, seed] = Pivots.simulate(family, weight, rng)
        return self._pivots[family, seed]

    @cached_property
    def conditional(self) -> Conditional:
        sample = self.design.progressive
        assert sample
        log_time = np.log(sample.time)[None, :]
        return Conditional(maximise_progressive(WEIBULL, log_time, sample.weight))

    def exact_methods(self, quantity: str) -> list[str]:
        return [name for name, exact in self._methods(quantity).items() if exact]

    def goodness_of_fit(self, family: Family, seed: int = DEFAULT_SEED) -> HypothesisTest | None:
        if (family, seed) not in self._tested:
            test = hypotheses.goodness_of_fit(self._as_written, family, self.fitted, seed)
            self._tested[family, seed] = test
        return self._tested[family, seed]

    def tests(self, *, rng: Random = None) -> list[HypothesisTest]:
        seed = seed_of(rng)
        tests = (
            hypotheses.exponentiality(self, seed),
            hypotheses.given_shape(self),
            self.goodness_of_fit(self.family, seed),
        )
        return [test for test in tests if test]

    def region(self, level: float = 0.95, *, method: str | None = None, rng: Random = None) -> Any:
        if self.family.fixed_shape:
            return super().region()
        shape = "shape" if "shape" in self.estimates else "sigma"
        methods = [name for name in self._methods(shape) if name in _REGIONS]
        if (method := method or methods[0]) not in methods:
            raise InputError(f"{method!r} gives no valid region here; use {', '.join(methods)}")
        if method == "wu" and self.design.progressive:
            return wu.WuRegion(self.design.progressive, level)
        cutoff = chi_square_cutoff(check_level(level))
        if method == "pivot":
            cutoff = self.pivots(self.family, seed_of(rng)).joint_cutoff(level)
        return LikelihoodRegion(self.estimate, cutoff)

    def plot_data(self, level: float, seed: int) -> Plot:
        life, fit = self.life, self.estimate
        age, share = plotting_positions(life)
        if (entry := life.entry[life.count > 0].min()) > 0:
            # Nothing is seen before the first entry, so the model supplies that share.
            unseen = self.family.survival(fit.shape * (np.log(entry) - fit.location))
            share = 1 - (1 - share) * unseen
        first, last = np.log([life.upper[life.count > 0].min(), self.design.longest])
        margin = min(0.3 / fit.shape[0], 2.0)
        times = np.exp(np.linspace(first - margin, last + margin, 15))
        plot = {
            "points": {"time": age, "share": share},
            "band": self._band(times.clip(1e-100, 1e100), level, seed),
        }
        if not self.family.fixed_shape:
            with np.errstate(all="ignore"):
                outline = self.region(level, rng=seed).boundary(120)
            plot["region"] = dict(zip(self.estimates, outline, strict=True))
        return plot

    def _methods(self, quantity: str) -> dict[str, bool]:
        return intervals.offered(self, quantity_named(quantity, self.family))

    def _limits(self, quantity: str, method: str, level: float, seed: int) -> Limits:
        return intervals.LIMITS[method](self, quantity_named(quantity, self.family), level, seed)

    def _rivals(self) -> dict[str, tuple[float, int]]:
        return self._heights

    @cached_property
    def _heights(self) -> dict[str, tuple[float, int]]:
        heights = {}
        for family in [self.family] if self.family.shape_given else FAMILIES.values():
            with suppress(NoEstimateError):
                height = float(self.fitted(family).surface.value[0])
                heights[family.name] = height, 1 if family.fixed_shape else 2
        return heights

    def _size(self) -> dict[str, int]:
        return {"units": self.design.units, "failures": self.design.failures}

    def _notes(self) -> list[str]:
        return [note for remark in checks.NOTES for note in remark(self)]

    def _warnings(self) -> list[str]:
        return list(self._faults)

    @cached_property
    def _faults(self) -> list[str]:
        return [warning for check in checks.CHECKS for warning in check(self)]
