"""Lomnicki's series for the renewal function (the thesis's Eq 10), in plain floating point."""

from functools import cache

import numpy as np
from scipy import special

from lifeaudit.authoring import Array

TERMS = 80  # gamma(2 * TERMS + 1) is near the largest float


@cache
def signed_ratios(shape: float) -> Array:
    """(-1)^(k + s) b_k(s) / gamma(s), with a row for each k."""
    n = np.arange(TERMS + 1)
    gamma = special.gamma(shape * n + 1) / special.gamma(n + 1)
    b = np.zeros((n.size, n.size))
    b[0] = gamma
    for k in n[:-1]:
        for s in n[k + 1 :]:
            b[k + 1, s] = b[k, k:s] @ gamma[s - k : 0 : -1]
    return (-1.0) ** np.add.outer(n, n) * b / gamma


@cache
def coefficients(shape: float) -> Array:
    """c(1), c(2), ... by Eq 10."""
    n = np.arange(TERMS + 1)
    a = signed_ratios(shape) @ special.comb(n, n[:, None])
    tails = np.cumsum(a[::-1], axis=0)[::-1]
    return np.diff(tails[1:].sum(axis=0))


def renewal_function(hazard: Array, shape: float) -> Array:
    """M at the times whose cumulative hazard t^shape is given."""
    return special.gammainc(np.arange(1, TERMS + 1), hazard[:, None]) @ coefficients(shape)


def renewal_density(time: float, shape: float) -> float:
    """Eq 18."""
    k, hazard = np.arange(TERMS), time**shape
    poisson = np.exp(special.xlogy(k, hazard) - hazard - special.gammaln(k + 1))
    return float(shape * time ** (shape - 1) * poisson @ coefficients(shape))
