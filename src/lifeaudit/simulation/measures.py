"""Performance measures, each a function of means over replicates (Morris et al., 2019)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.data.arrays import Array

Key = tuple[str, str, str]  # method, estimand, measure
Kind = Literal["mean", "proportion", "root", "ratio"]
Measures = dict[Key, "Measure"]


@dataclass(frozen=True)
class Measure:
    """A value for each replicate, NaN where its fit failed.

    The measure is their mean, the root of their mean, or the ratio of their mean to that of
    `below`. With `keep`, the first replicates are stored, as the audit needs for a band.
    """

    values: Array
    kind: Kind = "mean"
    below: Array | None = None
    keep: bool = False

    @property
    def rows(self) -> Array:
        below = np.ones(self.values.size) if self.below is None else self.below
        return np.array([self.values, below], dtype=float)

    def of_studies(self, size: int, used: int | None = None) -> Array:
        """The measure in each run of `size` replicates, from the first `used` of each."""
        rows = self.rows.reshape(2, -1, size)[..., :used]
        above, below = np.where(np.isfinite(rows).all(axis=0), rows, 0.0).sum(axis=-1)
        return np.sqrt(above / below) if self.kind == "root" else above / below


@dataclass(frozen=True)
class Moments:
    """Counts, means and centred cross-products: all that a block has to hand on."""

    counted: float
    failed: float
    mean: Array
    scatter: Array

    @classmethod
    def of(cls, measure: Measure) -> "Moments":
        rows = measure.rows
        fitted = np.isfinite(rows[0] + rows[1])
        good = rows if fitted.all() else rows[:, fitted]
        mean = good.sum(axis=1) / max(good.shape[1], 1)
        centred = good - mean[:, None]
        return cls(good.shape[1], rows.shape[1] - good.shape[1], mean, centred @ centred.T)

    @classmethod
    def unpack(cls, row: Array) -> "Moments":
        return cls(row[0], row[1], row[2:4], row[4:].reshape(2, 2))

    def pack(self) -> Array:
        return np.r_[self.counted, self.failed, self.mean, self.scatter.ravel()]

    def __add__(self, other: "Moments") -> "Moments":
        counted = self.counted + other.counted
        share, gap = other.counted / max(counted, 1), other.mean - self.mean
        scatter = self.scatter + other.scatter + self.counted * share * np.outer(gap, gap)
        return Moments(counted, self.failed + other.failed, self.mean + share * gap, scatter)

    def result(self, kind: Kind) -> tuple[float, float]:
        """The measure and its Monte Carlo standard error."""
        if self.counted < 2 or self.mean[1] == 0:
            return np.nan, np.nan
        value = self.mean[0] / self.mean[1]
        slope = np.array([1, -value]) / self.mean[1]
        error = np.sqrt(max(slope @ self.scatter @ slope, 0) / (self.counted - 1) / self.counted)
        if kind == "root":
            return np.sqrt(value), error / (2 * np.sqrt(value)) if value else 0.0
        return value, error


def share(happened: ArrayLike, fitted: Array | bool = True, *, keep: bool = False) -> Measure:
    """A share needs no replicates for its band, but they sharpen the tests of cells together."""
    return Measure(np.where(fitted, happened, np.nan), "proportion", keep=keep)


def with_failed_fits(measures: Measures, size: int) -> Measures:
    """Measures of the replicates that could be fitted, filled up to `size` with failed ones."""
    return {
        key: Measure(np.r_[each.values, np.full(size - each.values.size, np.nan)], each.kind)
        for key, each in measures.items()
    }


def estimator_measures(
    method: str, estimand: str, estimate: Array, truth: float, *, keep: bool = False
) -> Measures:
    squared = (estimate - truth) ** 2
    return {
        (method, estimand, "mean"): Measure(estimate, keep=keep),
        (method, estimand, "bias"): Measure(estimate - truth, keep=keep),
        (method, estimand, "mse"): Measure(squared, keep=keep),
        (method, estimand, "rmse"): Measure(squared, "root", keep=keep),
    }


def interval_measures(
    method: str,
    estimand: str,
    limits: tuple[Array, Array],
    truth: float,
    *,
    logarithmic: bool = False,
    keep: bool = False,
) -> Measures:
    """Coverage and mean length. An open interval counts as failed for the length alone."""
    low, high = limits
    with np.errstate(divide="ignore", invalid="ignore"):
        length = np.log(high) - np.log(low) if logarithmic else high - low
    fitted = ~(np.isnan(low) | np.isnan(high))
    return {
        (method, estimand, "coverage"): share((low <= truth) & (truth <= high), fitted, keep=keep),
        (method, estimand, "length"): Measure(length, keep=keep),
    }


def tail_measures(
    method: str, estimand: str, limits: tuple[Array, Array], truth: float
) -> Measures:
    """How often the truth lies below the interval, and how often above it."""
    low, high = limits
    fitted = ~(np.isnan(low) | np.isnan(high))
    return {
        (method, estimand, "below"): share(truth < low, fitted),
        (method, estimand, "above"): share(truth > high, fitted),
    }


def rejection_measures(method: str, p_value: Array, *, null: bool) -> Measures:
    """Size or power at 5%."""
    return {
        (method, "test", "size" if null else "power"): share(p_value <= 0.05, ~np.isnan(p_value))
    }
