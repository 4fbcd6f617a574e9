"""Goodness of fit from normalised spacings (Lockhart, O'Reilly and Stephens, 1986).

Each gap between log failure times, divided by the gap that the family expects, is nearly
exponential. The statistic is Anderson and Darling's on their running shares. It is free of both
parameters, and holding the numbers at risk makes its simulation free of the censoring law.
"""

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.models.estimation import Estimate
from lifeaudit.models.families import Family
from lifeaudit.models.likelihood import CACHE_SIZED
from lifeaudit.models.pivots import simulated_p_value

LEAST_FAILURES, DRAWS = 5, 1999
SIMULATED_UP_TO = 1000  # failures; the null distribution no longer changes with more


def numbers_at_risk(failures: tuple[Array, Array], survivors: tuple[Array, Array]) -> Array:
    """Just before each failure. Either argument holds sorted times, and the units at each."""
    (times, count), (leaving, left) = failures, survivors
    staying = np.r_[np.cumsum(left[::-1])[::-1], 0][np.searchsorted(leaving, times)]
    return np.repeat(staying, count.astype(int)) + np.arange(count.sum(), 0, -1)


def untie(times: Array, count: Array, resolution: float, longest: float, fit: Estimate) -> Array:
    """Spread each time's failures over the times that round to it, as the fit expects them.

    An even spread would make steps in the density, which a large sample would hold against it.
    """
    repeats = count.astype(int)
    start = np.repeat(np.maximum(times - resolution / 2, 0.0), repeats)
    end = np.repeat(np.minimum(times + resolution / 2, longest), repeats)
    place = np.arange(repeats.sum()) - np.repeat(np.cumsum(repeats) - repeats, repeats)
    share = (place + 0.5) / np.repeat(count, repeats)
    first, last = (
        -fit.family.log_survival(np.maximum(fit.shape * (np.log(time) - fit.location), -700))[0]
        for time in (start, end)
    )
    hazard = first - np.log1p(share * np.expm1(first - last))
    spread = np.exp(fit.location + fit.family.at_hazard(hazard) / fit.shape)
    lost = ~((spread > start) & (spread < end))  # far out in a tail
    return np.sort(np.where(lost, start + share * (end - start), spread))


def anderson_darling(
    family: Family, times: Array, at_risk: Array, rng: np.random.Generator, draws: int = DRAWS
) -> tuple[float, float]:
    """The statistic and its p-value, for sorted and distinct failure times."""
    observed = float(_statistic(family, np.log(times), at_risk))
    stride = -(-at_risk.size // SIMULATED_UP_TO)
    at_risk = at_risk[::stride][: at_risk.size // stride] / stride
    null = []
    for size in map(len, np.array_split(np.empty(draws), 1 + draws * at_risk.size // CACHE_SIZED)):
        hazard = np.cumsum(rng.standard_exponential((size, at_risk.size)) / at_risk, axis=1)
        null.append(_statistic(family, family.at_hazard(hazard), at_risk))
    return observed, float(simulated_p_value(observed, np.concatenate(null)))


def _statistic(family: Family, log_time: Array, at_risk: Array) -> Array:
    expected = family.at_hazard(np.cumsum(1 / at_risk) - 0.5 / at_risk)
    running = np.cumsum(np.diff(log_time) / np.diff(expected), axis=-1)
    share = np.clip(running[..., :-1] / running[..., -1:], 1e-300, 1 - 1e-16)
    size = share.shape[-1]
    weight = 2 * np.arange(1.0, size + 1) - 1
    return -size - (np.log(share) @ weight + np.log(1 - share) @ (2 * size - weight)) / size
