"""Exponential lives from merged records (Coit and Dey, 1999), and tests of that assumption.

A record stopped at its r-th failure has a total time T that is gamma(r) times the mean life.
Total times may carry a leading batch axis.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from lifeaudit.data.arrays import Array
from lifeaudit.data.errors import InputError
from lifeaudit.models.pivots import exponential_mean_limits, simulated_p_value
from lifeaudit.models.quantities import Limits
from lifeaudit.models.roots import solve_increasing

LEAST_EXPECTED = 5


def poisson_mean_limits(total_time: Array, failures: float | Array, level: float) -> Limits:
    """Garwood's interval, for exposure fixed in advance. It covers at least the level."""
    low, _ = exponential_mean_limits(total_time, failures + 1, level)
    _, high = exponential_mean_limits(total_time, np.maximum(failures, 1), level)
    return low, np.where(np.asarray(failures) > 0, high, np.inf)


def mixture_density(ratio: Array, failures: Array, mean_life: float) -> Array:
    """The density of T / r for a record picked at random (the paper's Eq 3)."""
    r, records = np.unique(failures, return_counts=True)
    x = r * np.asarray(ratio)[..., None] / mean_life
    log_density = special.xlogy(r - 1, x) - x - special.gammaln(r)
    return (np.exp(log_density) * r / mean_life) @ records / failures.size


def mixture_cdf(
    ratio: Array, failures: Array, mean_life: float | Array, normal_above: float = np.inf
) -> Array:
    """Eq 4; or Eq 5, corrected, when records with more failures than `normal_above` are normal."""
    r, records = np.unique(failures, return_counts=True)
    x = (np.asarray(ratio) / mean_life)[..., None]
    each = np.where(
        r > normal_above, special.ndtr(np.sqrt(r) * (x - 1)), special.gammainc(r, r * x)
    )
    return each @ records / failures.size


def _mean(failures: Array, total_time: Array, mean_life: float | None) -> Array:
    estimated = total_time.sum(axis=-1, keepdims=True) / failures.sum()
    return estimated if mean_life is None else np.full_like(estimated, mean_life)


@dataclass(frozen=True)
class ChiSquare:
    cuts: Array
    observed: Array
    expected: Array
    degrees_of_freedom: int

    @property
    def terms(self) -> Array:
        return (self.observed - self.expected) ** 2 / self.expected

    @property
    def statistic(self) -> Array:
        return self.terms.sum(axis=-1)

    @property
    def p_value(self) -> Array:
        """The paper's p-value. With an estimated mean it is too small: prefer a simulated one."""
        return special.chdtrc(self.degrees_of_freedom, self.statistic)


def equiprobable_cuts(failures: Array) -> Array:
    """Cuts, in mean lives, for up to ten equally likely bins that each expect five records."""
    bins = min(failures.size // LEAST_EXPECTED, 10)
    if bins < 3:
        raise InputError(f"choosing bins needs {3 * LEAST_EXPECTED} records, not {failures.size}")
    shares = np.arange(1, bins) / bins
    return solve_increasing(
        lambda x: (mixture_cdf(x, failures, 1.0) - shares, mixture_density(x, failures, 1.0)),
        np.ones(bins - 1),
        step=0.3,
        low=0,
    )


def chi_square(
    failures: Array, total_time: Array, mean_life: float | None = None, cuts: Array | None = None
) -> ChiSquare:
    """The paper's test on the ratios T / r. Without `mean_life`, the mean is estimated."""
    mean = _mean(failures, total_time, mean_life)
    edges = equiprobable_cuts(failures) * mean if cuts is None else np.asarray(cuts, dtype=float)
    freedom = edges.shape[-1] - (mean_life is None)
    if freedom < 1 or not (np.diff(edges, prepend=0) > 0).all():
        raise InputError("the cuts must be positive, rising, and leave a degree of freedom")
    below = ((total_time / failures)[..., None, :] < edges[..., None]).sum(axis=-1)
    observed = np.diff(below, prepend=0, append=failures.size)
    expected = failures.size * np.diff(mixture_cdf(edges, failures, mean), prepend=0, append=1)
    return ChiSquare(edges, observed, expected, freedom)


def _sorted_uniforms(failures: Array, total_time: Array, mean_life: float | None) -> Array:
    share = special.gammainc(failures, total_time / _mean(failures, total_time, mean_life))
    return np.sort(share, axis=-1).clip(1e-300, 1 - 1e-16)


def anderson_darling(failures: Array, total_time: Array, mean_life: float | None) -> Array:
    u, n = _sorted_uniforms(failures, total_time, mean_life), failures.size
    return -n - (np.log(u) + np.log1p(-u[..., ::-1])) @ np.arange(1, 2 * n, 2) / n


def cramer_von_mises(failures: Array, total_time: Array, mean_life: float | None) -> Array:
    u, n = _sorted_uniforms(failures, total_time, mean_life), failures.size
    return 1 / (12 * n) + ((u - np.arange(1, 2 * n, 2) / (2 * n)) ** 2).sum(axis=-1)


def gamma_likelihood_ratio(failures: Array, total_time: Array, mean_life: float | None) -> Array:
    """The deviance for kappa = 1, where T is gamma with shape kappa r and mean r mean lives."""
    x = total_time / (failures * _mean(failures, total_time, mean_life))
    scatter = np.maximum((x - 1 - np.log(x)) @ failures, 1e-9)
    r, records = np.unique(failures, return_counts=True)

    def excess(log_kappa: Array) -> tuple[Array, Array]:
        shape = np.exp(log_kappa)[..., None] * r
        expected = (np.log(shape) - special.digamma(shape)) @ (r * records)
        return np.log(scatter / expected), np.ones_like(expected)  # the slope is 1 to 1.2

    def height(kappa: Array) -> Array:
        shape = kappa[..., None] * r
        return (shape * np.log(shape) - shape - special.gammaln(shape)) @ records - kappa * scatter

    start = np.log(failures.size / (2 * scatter))
    kappa = np.exp(solve_increasing(excess, start, high=np.log(1e8 / r.max()), tolerance=1e-6))
    return np.maximum(2 * (height(kappa) - height(np.ones_like(kappa))), 0.0)


Statistic = Callable[[Array, Array, float | None], Array]
STATISTICS: dict[str, Statistic] = {
    "gamma-likelihood-ratio": gamma_likelihood_ratio,
    "anderson-darling": anderson_darling,
    "cramer-von-mises": cramer_von_mises,
    "chi-square": lambda failures, time, mean: chi_square(failures, time, mean).statistic,
}


def affordable_draws(records: int) -> int:
    """A p-value is exact with any number of draws, so large sets get fewer."""
    return int(np.clip(2_000_000 // records, 200, 10_000)) - 1


def simulated_test(
    name: str,
    failures: Array,
    total_time: Array,
    rng: np.random.Generator,
    mean_life: float | None = None,
) -> tuple[Array, Array]:
    """A statistic and its exact p-value: no null distribution here depends on the mean life."""
    order = np.argsort(failures, kind="stable")  # so that the order of rows cannot matter
    failures, total_time = failures[order], total_time[..., order]
    null = rng.standard_gamma(failures, (affordable_draws(failures.size), failures.size))
    statistic = STATISTICS[name](failures, total_time, mean_life)
    reference = STATISTICS[name](failures, null, None if mean_life is None else 1.0)
    return statistic, simulated_p_value(statistic, reference)


def _dispersion(failures: Array, share: Array) -> Array:
    total = failures.sum(axis=-1)
    return (failures - total[..., None] * share) ** 2 @ (1 / share) / total


def dispersion_test(
    failures: Array, total_time: Array, rng: np.random.Generator, *, simulate: bool = True
) -> tuple[Array, Array]:
    """Pearson's statistic for records stopped by time, and its two-sided p-value.

    Given their sum, the counts are multinomial. Wear-out makes them too even, and early failures
    or unequal rates too uneven. Without simulation the exact mean and variance (Haldane, 1937)
    are matched to a gamma distribution.
    """
    order = np.argsort(total_time, kind="stable")
    share, failures = total_time[order] / total_time.sum(), failures[..., order]
    statistic, totals, n = _dispersion(failures, share), failures.sum(axis=-1), share.size
    if not simulate:
        spread = (2 * (n - 1) + ((1 / share).sum() - n**2 - 2 * n + 2) / totals) / (n - 1)
        lower = special.gammainc((n - 1) / spread, statistic / spread)
        return statistic, 2 * np.minimum(lower, 1 - lower)
    p_value, rows = np.ones(statistic.shape), np.arange(affordable_draws(n))
    counts = rng.multinomial(int(totals.min()), share, rows.size)
    reached = int(totals.min())
    for total in np.unique(totals).astype(int):
        for _ in range(total - reached):  # adding a failure is cheaper than drawing them all anew
            counts[rows, rng.choice(n, rows.size, p=share)] += 1
        null, own, reached = _dispersion(counts, share), totals == total, total
        tails = [simulated_p_value(sign * statistic[own], sign * null) for sign in (1, -1)]
        p_value[own] = np.minimum(2 * np.minimum(*tails), 1.0)
    return statistic, p_value


def simulate_totals(failures: Array, shape: float, size: int, rng: np.random.Generator) -> Array:
    """Total times of records that each sum complete Weibull lives of scale 1."""
    ends = np.cumsum(failures).astype(int)
    return np.add.reduceat(rng.weibull(shape, (size, ends[-1])), np.r_[0, ends[:-1]], axis=1)
