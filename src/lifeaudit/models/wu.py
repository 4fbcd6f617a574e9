"""Wu's (2002) exact shape interval and joint region for progressive Weibull samples.

With w units leaving at each of m failures t, and n = sum w, two pivots are independent:

    (sum w t^shape - n t_1^shape) / (n (m - 1) t_1^shape)  ~  F(2m - 2, 2)
    2 sum w (t / scale)^shape                              ~  chi-square(2m)
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from lifeaudit.data.arrays import Array, check_level
from lifeaudit.data.containers import ProgressiveSample
from lifeaudit.data.errors import NoEstimateError
from lifeaudit.models.quantities import Limits
from lifeaudit.models.roots import solve_increasing


def shape_limits(log_time: Array, weight: Array, level: float) -> Limits:
    """The exact interval for each row of sorted log times."""
    m = weight.size
    below = log_time - log_time[:, -1:]
    extent = -below[:, 0]

    def limit(share: float) -> Array:
        target = np.log(weight.sum()) + np.log1p((m - 1) * special.fdtri(2 * m - 2, 2, share))

        def excess(log_shape: Array) -> tuple[Array, Array]:
            shape = np.exp(log_shape)
            power = np.exp(shape[:, None] * below)
            total = power @ weight
            slope = shape * (extent + (power * below) @ weight / total)
            return shape * extent + np.log(total) - target, slope

        return np.exp(solve_increasing(excess, np.log(target / extent)))

    return limit((1 - level) / 2), limit((1 + level) / 2)


def scale_limits(log_time: Array, weight: Array, shape: Array, level: float) -> Limits:
    """The exact interval for the scale when the shape is known."""
    top = log_time[:, -1]
    log_total = np.log(np.exp(shape[:, None] * (log_time - top[:, None])) @ weight)
    with np.errstate(over="ignore"):
        low, high = (
            np.exp(top + (log_total - np.log(special.gammaincinv(weight.size, share))) / shape)
            for share in ((1 + level) / 2, (1 - level) / 2)
        )
    return low, high


def corners(log_time: Array, weight: Array, level: float) -> Limits:
    """The region's lowest scale at its lowest shape, and its highest at its highest.

    These are not an interval for the scale: the region reaches well beyond them.
    """
    each = np.sqrt(level)
    low, high = (
        scale_limits(log_time, weight, shape, each)
        for shape in shape_limits(log_time, weight, each)
    )
    return low[0], high[1]


def region_covers(
    log_time: Array, weight: Array, shape: float, scale: float, level: float
) -> Array:
    """Whether each sample's region holds the point. Each pivot gets the level's square root."""
    m, each = weight.size, np.sqrt(level)
    with np.errstate(over="ignore"):
        first = (np.expm1(shape * (log_time - log_time[:, :1])) @ weight) / (weight.sum() * (m - 1))
        second = np.exp(shape * (log_time - np.log(scale))) @ weight
    shares = np.array([special.fdtr(2 * m - 2, 2, first), special.gammainc(m, second)])
    return (np.abs(shares - 0.5) <= each / 2).all(axis=0)


@dataclass(frozen=True)
class WuRegion:
    """The exact joint region: a range of shapes, and a range of scales for each."""

    sample: ProgressiveSample
    level: float = 0.95

    def __post_init__(self) -> None:
        check_level(self.level)
        if self.sample.time[0] == self.sample.time[-1]:
            raise NoEstimateError("the region needs two different failure times")

    @property
    def _design(self) -> tuple[Array, Array]:
        return np.log(self.sample.time)[None, :], self.sample.weight

    @property
    def shape_extent(self) -> tuple[float, float]:
        low, high = shape_limits(*self._design, np.sqrt(self.level))
        return low.item(), high.item()

    @property
    def scale_extent(self) -> tuple[float, float]:
        """The extreme scales, which need not lie at the region's corners."""
        low, high = self.scales_at(np.geomspace(*self.shape_extent, 4001))
        return float(low.min()), float(high.max())

    def scales_at(self, shape: Array) -> Limits:
        return scale_limits(*self._design, shape, np.sqrt(self.level))

    def contains(self, shape: float, scale: float) -> bool:
        valid = shape > 0 and scale > 0
        return valid and bool(region_covers(*self._design, shape, scale, self.level)[0])

    def boundary(self, points: int = 200) -> tuple[Array, Array]:
        """Shapes and scales along the closed outline."""
        shape = np.geomspace(*self.shape_extent, points // 2)
        low, high = self.scales_at(shape)
        return np.r_[shape, shape[::-1], shape[0]], np.r_[low, high[::-1], low[0]]
