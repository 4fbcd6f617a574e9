"""Life data and progressive samples."""

from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from lifeaudit.analysis.base import Fit, HypothesisTest, Plot, seed_of
from lifeaudit.data.arrays import Array, Random, check_level
from lifeaudit.data.containers import LifeData, ProgressiveSample
from lifeaudit.data.errors import InputError, NoEstimateError
from lifeaudit.models import asymptotic, pivots, wu
from lifeaudit.models.conditional import Conditional
from lifeaudit.models.estimation import Estimate, maximise_life, maximise_progressive
from lifeaudit.models.families import EXPONENTIAL, FAMILIES, WEIBULL, Family
from lifeaudit.models.nonparametric import plotting_positions
from lifeaudit.models.quantities import Limits, quantity_named
from lifeaudit.models.regions import LikelihoodRegion, chi_square_cutoff

EXACT_UP_TO = 200  # failures; beyond them the likelihood ratio is as good, and much quicker
CONSTANT_HAZARD = "The hazard is constant, against a Weibull alternative."


class LifeFit(Fit):
    def __init__(self, data: LifeData | ProgressiveSample, family: Family) -> None:
        self.data = self._sample = data
        self.family, self.distribution = family, family.name
        self._fits: dict[str, Estimate] = {}
        self._simulated: dict[tuple[str, int], pivots.Pivots] = {}
        self._estimate = self._fitted(family)
        self.estimates = {name: self.value(name) for name in family.parameters}

    @property
    def log_likelihood(self) -> float:
        return float(self._estimate.surface.value[0])

    def value(self, quantity: str) -> float:
        fit = self._estimate
        return float(quantity_named(quantity, self.family).value(fit.location, fit.shape)[0])

    def tests(self, *, rng: Random = None) -> list[HypothesisTest]:
        rivals = self._rivals()
        if not {"weibull", "exponential"} <= set(rivals):
            return []
        deviance = max(2 * (rivals["weibull"][0] - rivals["exponential"][0]), 0.0)
        p_value = special.chdtrc(1, deviance)
        if self._design:
            null = pivots.exponentiality_deviance(self._pivots(WEIBULL, seed_of(rng)).standard)
            p_value = pivots.simulated_p_value(deviance, null)
        exact = self._design is not None
        return [HypothesisTest("exponentiality", deviance, float(p_value), CONSTANT_HAZARD, exact)]

    def region(self, level: float = 0.95, *, method: str | None = None, rng: Random = None) -> Any:
        if self.family.fixed_shape:
            return super().region()
        methods = [name for name in self._methods(self._shape_name) if name in _REGIONS]
        if (method := method or methods[0]) not in methods:
            raise InputError(f"{method!r} gives no valid region here; use {', '.join(methods)}")
        if method == "wu" and self._design:
            return wu.WuRegion(self._design, level)
        cutoff = chi_square_cutoff(check_level(level))
        if method == "pivot":
            cutoff = self._pivots(self.family, seed_of(rng)).joint_cutoff(level)
        return LikelihoodRegion(self._estimate, cutoff)

    def plot_data(self, level: float, seed: int) -> Plot:
        age, share = plotting_positions(self._life)
        if (entry := self._life.entry[self._life.count > 0].min()) > 0:
            # Nothing is seen before the first entry, so the model supplies that share.
            fit = self._estimate
            share = 1 - (1 - share) * self.family.survival(
                fit.shape * (np.log(entry) - fit.location)
            )
        ends = np.log(self._life.upper[np.isfinite(self._life.upper)])
        margin = min(0.3 / self._estimate.shape[0], 2.0)
        times = np.exp(np.linspace(ends.min() - margin, np.log(self._longest) + margin, 15))
        plot = {
            "points": {"time": age, "share": share},
            "band": self._band(times.clip(1e-100, 1e100), level, seed),
        }
        if not self.family.fixed_shape:
            with np.errstate(all="ignore"):
                outline = self.region(level, rng=seed).boundary(120)
            plot["region"] = dict(zip(self.estimates, outline, strict=True))
        return plot

    @property
    def _shape_name(self) -> str:
        return "shape" if "shape" in self.estimates else "sigma"

    @cached_property
    def _life(self) -> LifeData:
        sample = self._sample
        if isinstance(sample, LifeData):
            return sample
        failed = np.repeat([1, 0], sample.time.size)
        count = np.r_[np.ones(sample.time.size), sample.weight - 1]
        return LifeData(np.tile(sample.time, 2), failed, count)

    @cached_property
    def _failures(self) -> int:
        return int(self._life.count @ np.isfinite(self._life.upper))

    @cached_property
    def _longest(self) -> float:
        life = self._life
        return float(
            np.where(np.isfinite(life.upper), life.upper, life.lower)[life.count > 0].max()
        )

    @cached_property
    def _stopped_by_failures(self) -> bool:
        """Whether only failures triggered censoring, as the exact methods require."""
        life, used = self._life, self._life.count > 0
        lower, upper = life.lower[used], life.upper[used]
        failed = np.isfinite(upper)
        if isinstance(self._sample, LifeData) and (
            life.entry[used].any() or (lower != np.where(failed, upper, upper[failed].max())).any()
        ):
            return False
        # Coarse rounding breaks the assumption of continuous times.
        return 2 * np.unique(upper[failed]).size >= self._failures

    @cached_property
    def _design(self) -> ProgressiveSample | None:
        """The data as a progressive sample, if they are one and are few enough to simulate."""
        if self._failures > EXACT_UP_TO or not self._stopped_by_failures:
            return None
        if isinstance(self._sample, ProgressiveSample):
            return self._sample
        life, failed = self._life, np.isfinite(self._life.upper)
        removed = np.zeros(self._failures)
        removed[-1] = life.count[~failed].sum()
        return ProgressiveSample(
            np.sort(np.repeat(life.upper[failed], life.count[failed].astype(int))), removed
        )

    def _fitted(self, family: Family) -> Estimate:
        if family.name not in self._fits:
            sample, fit = self._sample, None
            if isinstance(sample, ProgressiveSample):
                fit = maximise_progressive(family, np.log(sample.time)[None, :], sample.weight)
            self._fits[family.name] = (
                fit if fit and fit.converged[0] else maximise_life(family, self._life)
            )
        return self._fits[family.name]

    def _pivots(self, family: Family, seed: int) -> pivots.Pivots:
        assert self._design
        if (family.name, seed) not in self._simulated:
            rng = np.random.default_rng(seed)
            self._simulated[family.name, seed] = pivots.Pivots.simulate(
                family, self._design.weight, rng
            )
        return self._simulated[family.name, seed]

    @cached_property
    def _conditional(self) -> Conditional:
        assert self._design
        log_time = np.log(self._design.time)[None, :]
        return Conditional(maximise_progressive(WEIBULL, log_time, self._design.weight))

    def _methods(self, quantity: str) -> dict[str, bool]:
        kind = quantity_named(quantity, self.family).kind
        if kind == "mean" and self._endless_mean:
            return {}
        methods = {}
        if self.family.fixed_shape:
            methods = {"chi-square": True} if self._stopped_by_failures else {}
        elif self._design:
            names = ["conditional", "pivot"] if self.family is WEIBULL else ["pivot"]
            names += ["wu"] * (self.family is WEIBULL and kind == "shape")
            methods = dict.fromkeys(names, kind != "mean")
        return methods | {"likelihood-ratio": False, "log-wald": False}

    @property
    def _endless_mean(self) -> bool:
        return self.family.mean_needs_shape_above_one and self._estimate.shape[0] <= 1.001

    def _limits(self, quantity: str, method: str, level: float, seed: int) -> Limits:
        fit, target = self._estimate, quantity_named(quantity, self.family)
        if method == "conditional":
            return self._conditional.interval(target, level)
        if method == "pivot":
            return self._pivots(self.family, seed).interval(fit, target, level)
        if method == "wu" and self._design:
            return wu.shape_limits(np.log(self._design.time)[None, :], self._design.weight, level)
        if method == "chi-square":
            total = np.exp(fit.location) * self._failures
            return target.exponential_limits(
                pivots.exponential_mean_limits(total, self._failures, level)
            )
        compute = asymptotic.log_wald if method == "log-wald" else asymptotic.likelihood_ratio
        return compute(fit, target, level)

    def _rivals(self) -> dict[str, tuple[float, int]]:
        rivals = {}
        for name, family in FAMILIES.items():
            with suppress(NoEstimateError):
                rivals[name] = float(self._fitted(family).surface.value[0]), len(family.parameters)
        return rivals

    def _size(self) -> dict[str, int]:
        return {"units": int(self._life.count.sum()), "failures": self._failures}

    def _notes(self) -> list[str]:
        sample = self._sample
        if isinstance(sample, ProgressiveSample):
            grouped = f"A first-failure test, in groups of {sample.group_size}."
            return [grouped] * (sample.group_size > 1)
        if self._stopped_by_failures and self._size()["units"] > self._failures:
            return [
                "Every survivor stops at the last failure, so the test is taken to have ended at "
                "that failure. If it ended at a set time, use the likelihood-ratio intervals."
            ]
        return []

    def _warnings(self) -> list[str]:
        life, warnings = self._life, []
        exact = next(iter(self._methods("b10").values()))
        if self._failures < 10:
            few = f"With only {self._failures} failure{'s' * (self._failures > 1)}"
            caveat = "" if exact else ", and the intervals may cover less often than their level"
            warnings.append(f"{few}, the choice of distribution cannot be checked{caveat}.")
        names = [
            name for name in ("scale", *self._derived) if name != "scale" or name in self.estimates
        ]
        if beyond := [name for name in names if 2 * self._longest < self.value(name) < np.inf]:
            warnings.append(
                f"Extrapolation far beyond the longest time seen ({self._longest:g}), resting on "
                f"the distribution's form alone: {', '.join(beyond)}."
            )
        if self._endless_mean:
            warnings.append(
                "With a shape of about 1 or less, this distribution has no usable mean."
            )
        times = life.upper[(life.lower == life.upper) & (life.count > 0)]
        if exact and np.unique(times).size < self._failures:
            warnings.append("Some failure times are tied. Exact intervals assume no rounding.")
        if (outlier := _outlier(times)) is not None:
            warnings.append(
                f"The failure at {outlier:g} lies far from the others, and sways the fit."
            )
        if self.family is not EXPONENTIAL and not set(FAMILIES) <= set(self._rivals()):
            missing = ", ".join(name for name in FAMILIES if name not in self._rivals())
            warnings.append(
                f"These distributions have no estimate here, and are not ranked: {missing}."
            )
        return warnings


_REGIONS = ("pivot", "wu", "likelihood-ratio")


def _outlier(times: Array) -> float | None:
    if times.size < 5:
        return None
    logs = np.log(times)
    lower, middle, upper = np.quantile(logs, [0.25, 0.5, 0.75])
    furthest = np.abs(logs - middle).argmax()
    # The extreme of a Weibull sample grows like log n, in quartile ranges.
    far = abs(logs[furthest] - middle) > (5 + np.log(times.size)) * (upper - lower) > 0
    return float(times[furthest]) if far else None
