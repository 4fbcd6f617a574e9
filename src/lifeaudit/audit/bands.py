"""How far a published simulation may lie from ours by chance.

Each kind of band takes the published study's number of replications and the probability allowed
in each tail, and includes the error of our own simulation.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol

import numpy as np
from scipy import special

from lifeaudit.data.arrays import Array

FAMILY_ERROR = 0.05  # an honest paper's chance of any discrepant cell
_GRID = 2**15


def tail_probability(simulated_figures: int) -> float:
    """Bonferroni's share, which holds however the figures are correlated."""
    return FAMILY_ERROR / (2 * max(simulated_figures, 1))


class Sampling(Protocol):
    """The sampling distribution of a simulated figure."""

    @property
    def rule(self) -> str: ...

    @property
    def deviation(self) -> float:
        """The standard deviation of one replicate's contribution."""
        ...

    def band(self, replications: int, tail: float) -> tuple[float, float]: ...


@dataclass(frozen=True)
class Normal:
    value: float
    mc_se: float
    replications: int
    rule = "normal band"

    @property
    def deviation(self) -> float:
        return self.mc_se * self.replications**0.5

    def band(self, replications: int, tail: float) -> tuple[float, float]:
        half = _student(self.replications - 1, tail) * self.mc_se
        half *= (1 + self.replications / replications) ** 0.5
        return self.value - half, self.value + half


@dataclass(frozen=True)
class Binomial:
    """`replications` is None for a probability that is known exactly."""

    value: float
    replications: int | None
    rule = "binomial band"

    @property
    def deviation(self) -> float:
        extra = 0.5 / self.replications if self.replications else 0.0
        share = (self.value + extra) / (1 + 2 * extra)
        return (share * (1 - share)) ** 0.5

    def band(self, replications: int, tail: float) -> tuple[float, float]:
        return _count_band(self.value, self.replications, replications, tail)


@lru_cache(maxsize=1024)
def _student(freedom: float, tail: float) -> float:
    return float(-special.stdtrit(max(freedom, 1), tail))


@lru_cache(maxsize=2**16)
def _count_band(share: float, ours: int | None, theirs: int, tail: float) -> tuple[float, float]:
    """Quantiles of the beta-binomial count that Jeffreys's prior predicts."""
    ours = ours or 10**15
    a, b = share * ours + 0.5, (1 - share) * ours + 0.5
    mean = theirs * a / (a + b)
    deviation = (mean * b / (a + b) * (a + b + theirs) / (a + b + 1)) ** 0.5
    reach = 8 * deviation + 25 * (1 + theirs / ours)
    k = np.arange(max(int(mean - reach), 0), min(int(mean + reach), theirs) + 1.0)
    before = k[:-1]
    log_ratio = np.log(
        (theirs - before) * (before + a) / ((before + 1) * (theirs - before - 1 + b))
    )
    log_mass = np.concatenate([[0.0], log_ratio.cumsum()])
    cdf = np.exp(log_mass - log_mass.max()).cumsum()
    low, high = k[cdf.searchsorted((tail * cdf[-1], (1 - tail) * cdf[-1]))] / theirs
    return float(low), float(high)


@dataclass(frozen=True)
class Resampled:
    """The studies of the paper's size that can be drawn from our replicates.

    `rows` holds a sample of them, and a second row of denominators for a ratio. The figure is
    their `kind`: a mean, the root of a mean, or a ratio of means.
    """

    value: float
    mc_se: float
    replications: int
    rows: Array
    kind: str = "mean"
    support: tuple[float, float] = (-np.inf, np.inf)  # the values that a replicate can take
    rule = "band of simulated studies"

    @property
    def deviation(self) -> float:
        return self.mc_se * self.replications**0.5

    def band(self, replications: int, tail: float) -> tuple[float, float]:
        rows = self.rows[:, np.isfinite(self.rows).all(axis=0)].astype(float)
        if self.kind == "ratio":  # the log of a ratio of means is nearly a mean
            values = rows[0] / rows[0].mean() - rows[1] / rows[1].mean()
        else:
            values = rows[0]
        support = self.support if self.kind != "ratio" else (-np.inf, np.inf)
        # The tails are estimated, so a share of the allowance is held back for their error.
        ends = mean_error_quantiles(values, replications, self.replications, 0.7 * tail, support)
        if self.kind == "ratio":
            low, high = self.value * np.exp(ends)
        elif self.kind == "root":
            low, high = np.sqrt(np.maximum(self.value**2 + ends, 0.0))
        else:
            low, high = np.clip(self.value + ends, *self.support)
        return float(low), float(high)


def mean_error_quantiles(
    values: Array,
    theirs: int,
    ours: int,
    tail: float,
    support: tuple[float, float] = (-np.inf, np.inf),
) -> Array:
    """Both tail points of (a mean of `theirs` replicates) - (our mean of `ours`).

    The sum's distribution comes from a convolution, which gives every possible resample at once.
    """
    centred = np.sort(values - values.mean())
    deviation = centred.std()
    if deviation == 0:
        return np.zeros(2)
    points, mass = _with_tails(centred, tail / theirs)
    points = np.clip(points, *(np.array(support) - values.mean()))
    spread = deviation * np.sqrt(theirs * (1 + theirs / ours))
    # One replicate can carry the sum to the band's end; rarer ones lie beyond it whatever else.
    rarer = np.array([np.cumsum(mass), np.cumsum(mass[::-1])[::-1]]) * theirs > tail / 2
    far = 1.5 * np.abs(points[rarer.all(axis=0)]).max() + 8 * spread
    step = 6 * far / _GRID
    cell, part = np.divmod(np.clip(points, -far, far) / step, 1)
    cells = np.r_[cell, cell + 1].astype(int) % _GRID
    one = np.bincount(cells, np.r_[mass * (1 - part), mass * part], _GRID)
    ours_blur = np.exp(-2 * (np.pi * np.fft.rfftfreq(_GRID, step) * theirs * deviation) ** 2 / ours)
    total = np.fft.fftshift(np.fft.irfft(np.fft.rfft(one) ** theirs * ours_blur))
    ends = (np.searchsorted(np.cumsum(total), [tail, 1 - tail]) - _GRID // 2 + [-0.5, 0.5]) * step
    # The deviation is itself estimated, and poorly so when the kurtosis is high.
    kurtosis = np.mean((centred / deviation) ** 4)
    freedom = max(2 * values.size / max(kurtosis - 1, 2), min(values.size - 1, 30))
    return ends / theirs * _student(freedom, tail) / -special.ndtri(tail)


def _with_tails(ordered: Array, rarest: float) -> tuple[Array, Array]:
    """The replicates and their probabilities, with a power law in place of each far tail.

    An honest study can hold a value beyond all of ours, which plain resampling would never draw.
    """
    size = ordered.size
    count = min(int(np.sqrt(size) / 2), 100)
    if count < 3:
        return ordered, np.full(size, 1 / size)
    edges = np.geomspace(1, min(rarest * size / count, 1) / 1000, 200)
    share = -np.diff(edges) / (1 - edges[-1]) * count / size

    def upper(values: Array) -> Array:
        middle = values[size // 2]
        threshold = values[-count - 1] - middle
        if threshold <= 0:
            return np.full(share.size, values[-count:].mean())
        index = np.log((values[-count:] - middle) / threshold).mean()  # Hill's estimator
        return middle + threshold * np.sqrt(edges[1:] * edges[:-1]) ** -min(index, 1.0)

    points = np.r_[-upper(-ordered[::-1])[::-1], ordered[count:-count], upper(ordered)]
    return points, np.r_[share[::-1], np.full(size - 2 * count, 1 / size), share]
