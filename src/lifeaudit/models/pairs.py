"""Inference for the shared-load model from pairs of lives, over a leading batch axis.

In the symmetric model three statistics are sufficient and independent: the earliest failure less
the guarantee time is exponential with mean theta / 2n; `shared` is gamma(n - 1) times theta / 2;
and `lone` is gamma(n) times theta'. The tied model assumes theta = 2 theta' beforehand.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from lifeaudit.data.arrays import Array
from lifeaudit.models.freund import symmetric_quantile, symmetric_reliability
from lifeaudit.models.pivots import central_limits, exponential_mean_limits, simulated_p_value
from lifeaudit.models.quantities import Limits, probability_in, time_in, unknown_quantity

PARAMETERS = ("guarantee_time", "shared_mean_life", "lone_mean_life")
Parameters = tuple[Array, Array, Array]
_PLASTIC = 1.324717957244746  # the real root of x^3 = x + 1


@dataclass(frozen=True)
class PairStatistics:
    pairs: int
    earliest: Array  # the first failure of all (z)
    shared: Array  # total time from then to each pair's first failure (D)
    lone: Array  # total time between each pair's failures (T2)

    @classmethod
    def of(cls, time_1: Array, time_2: Array) -> "PairStatistics":
        first = np.minimum(time_1, time_2)
        earliest = first.min(axis=-1)
        shared = (first - earliest[..., None]).sum(axis=-1)
        return cls(first.shape[-1], earliest, shared, np.abs(time_1 - time_2).sum(axis=-1))

    def maximum_likelihood(self, *, tied: bool = False) -> Parameters:
        if tied:
            shared = (self.shared + self.lone) / self.pairs
            return self.earliest, shared, shared / 2
        return self.earliest, 2 * self.shared / self.pairs, self.lone / self.pairs

    def unbiased(self, *, tied: bool = False) -> Parameters:
        """Minimum-variance unbiased estimates (Theorem 3.1)."""
        n = self.pairs
        half = (self.shared + self.lone) / (2 * n - 1) if tied else self.shared / (n - 1)
        return self.earliest - half / n, 2 * half, half if tied else self.lone / n

    def unbiased_reliability(self, time: float, *, tied: bool = False) -> Array:
        """The minimum-variance unbiased estimate (Theorem 3.2, corrected)."""
        n, span = self.pairs, np.maximum(time - self.earliest, 0.0)
        if tied:
            q = np.minimum(span / (self.shared + self.lone), 1.0)
            return (1 - q) ** (2 * n - 3) * (1 - q + 2 * (n - 1) ** 2 / n * q)
        low = np.maximum(span - self.shared, 0.0)
        length = np.maximum(np.minimum(span, self.lone) - low, 0.0)
        integral = np.zeros_like(span)
        # The integrand is a polynomial of degree 2n - 4, so n - 1 nodes are exact.
        for node, weight in zip(*special.roots_sh_legendre(min(n - 1, 2000)), strict=True):
            s = low + length * node
            product = (1 - s / self.lone) * (1 - (span - s) / self.shared)
            integral += weight * np.clip(product, 0.0, 1.0) ** (n - 2)
        untouched = np.maximum(1 - span / self.lone, 0.0) ** (n - 1)
        return untouched + (n - 1) ** 2 / (n * self.lone) * length * integral

    def exact_limits(self, level: float) -> dict[str, Limits]:
        n = self.pairs
        unit = self.shared / (n * (n - 1))
        # The pivot's density only falls, so the shortest interval ends at the earliest failure.
        low = np.maximum(self.earliest - unit * special.fdtri(2, 2 * n - 2, level), 0.0)
        return {
            "guarantee_time": (low, self.earliest),
            "shared_mean_life": exponential_mean_limits(2 * self.shared, n - 1, level),
            "lone_mean_life": exponential_mean_limits(self.lone, n, level),
        }

    def pivotal_draws(self, rng: np.random.Generator, draws: int) -> Parameters:
        """Generalised pivotal quantities (Weerahandi, 1993), along a new last axis."""
        n = self.pairs
        # An evenly spread sequence with a random shift has far less error than random draws.
        steps = [1 / _PLASTIC, 1 / _PLASTIC**2, 1 / draws]
        shares = (np.outer(steps, np.arange(draws)) + rng.random((3, 1))) % 1
        half = np.asarray(self.shared)[..., None] / special.gammaincinv(n - 1, shares[0])
        lone = np.asarray(self.lone)[..., None] / special.gammaincinv(n, shares[1])
        return np.asarray(self.earliest)[..., None] + half / n * np.log(shares[2]), 2 * half, lone


def evaluate(quantity: str, parameters: Parameters) -> Array:
    """A parameter, or the system's mean life, quantile or reliability."""
    if quantity in PARAMETERS:
        return parameters[PARAMETERS.index(quantity)]
    if quantity == "mean_life":
        return parameters[0] + parameters[1] / 2 + parameters[2]
    if (time := time_in(quantity)) is not None:
        return symmetric_reliability(time, *parameters)
    if (probability := probability_in(quantity)) is not None:
        return symmetric_quantile(probability, *parameters)
    raise unknown_quantity(quantity, PARAMETERS)


def pivotal_limits(quantity: str, draws: Parameters, level: float) -> Limits:
    low, high = np.maximum(central_limits(evaluate(quantity, draws), level), 0.0)
    return low, high


def _split(time_1: Array, time_2: Array) -> tuple[Array, Array]:
    """For each component, how often it was left alone and for how long in all.

    A tie counts half to each.
    """
    gap = time_1 - time_2
    outlived = (1 + np.sign(gap)).sum(axis=-1) / 2
    alone = np.array([np.maximum(gap, 0).sum(axis=-1), np.maximum(-gap, 0).sum(axis=-1)])
    return np.array([outlived, gap.shape[-1] - outlived]), alone


def unequal_estimates(time_1: Array, time_2: Array) -> dict[str, Array]:
    """Each component's mean lives by maximum likelihood; not finite where it was never seen so."""
    shared = PairStatistics.of(time_1, time_2).shared
    outlived, alone = _split(time_1, time_2)
    with np.errstate(divide="ignore", invalid="ignore"):
        return {
            "shared_mean_life_1": shared / outlived[1],
            "shared_mean_life_2": shared / outlived[0],
            "lone_mean_life_1": alone[0] / outlived[0],
            "lone_mean_life_2": alone[1] / outlived[1],
        }


def _symmetry_deviance(outlived: Array, alone: Array) -> Array:
    n = outlived.sum(axis=0)
    order = special.xlogy(outlived, 2 * outlived / n)
    share = np.maximum(alone / alone.sum(axis=0), 1e-300)
    return 2 * (order + special.xlogy(outlived, outlived / n / share)).sum(axis=0)


def symmetry_test(time_1: Array, time_2: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """The deviance for equal components, and its exact simulated p-value."""
    n = time_1.shape[-1]
    count = rng.binomial(n, 0.5, 9999)
    null = np.array([count, n - count])
    statistic = _symmetry_deviance(*_split(time_1, time_2))
    return statistic, simulated_p_value(statistic, _symmetry_deviance(null, rng.gamma(null)))


def load_test(statistics: PairStatistics) -> tuple[Array, Array]:
    """The exact two-sided F test that a lone component lasts as long as a sharing one."""
    n = statistics.pairs
    _, shared, lone = statistics.unbiased()
    lower = special.fdtr(2 * n - 2, 2 * n, shared / lone)
    return shared / lone, 2 * np.minimum(lower, special.fdtrc(2 * n - 2, 2 * n, shared / lone))
