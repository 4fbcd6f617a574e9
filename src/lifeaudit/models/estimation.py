"""Maximum likelihood for a batch of censored samples."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.containers import LifeData
from lifeaudit.data.errors import NoEstimateError
from lifeaudit.models.families import WEIBULL, Family
from lifeaudit.models.likelihood import (
    CACHE_SIZED,
    Samples,
    Surface,
    evaluate,
    score_products,
    weighted_sum,
)
from lifeaudit.models.roots import solve_increasing

# Newton's method squares its error, so a last step of this size leaves about 1e-12.
_LAST_STEP = 1e-6


@dataclass(frozen=True)
class Estimate:
    """The maximum of each sample's likelihood, NaN where there is none."""

    family: Family
    samples: Samples
    offset: Array
    shape: Array

    @property
    def converged(self) -> Array:
        return np.isfinite(self.offset + self.shape)

    @property
    def location(self) -> Array:
        """The log of the scale."""
        return self.samples.centre + self.offset / self.shape

    @cached_property
    def surface(self) -> Surface:
        return evaluate(self.family, self.samples, self.offset, self.shape)

    @cached_property
    def score_covariance(self) -> Array:
        """The sum over the units of their scores' outer products, of shape (2, 2, samples)."""
        top = self.offset, self.shape
        return score_products(self.family, self.samples, top, top)[1:]

    def take(self, rows: Array) -> "Estimate":
        """These samples' estimates. A batch of one stands for any number."""
        if self.shape.size == 1:
            return self
        part = Estimate(self.family, self.samples.take(rows), self.offset[rows], self.shape[rows])
        vars(part)["surface"] = Surface(*(values[rows] for values in self.surface))
        if "score_covariance" in vars(self):
            vars(part)["score_covariance"] = self.score_covariance[..., rows]
        return part

    @property
    def covariance(self) -> tuple[Array, Array, Array]:
        """The inverse observed information: variance of offset, covariance, variance of shape."""
        top = self.surface
        if self.family.fixed_shape:
            return -1 / top.offset_offset, 0 * self.shape, 0 * self.shape
        determinant = top.offset_offset * top.shape_shape - top.offset_shape**2
        return (
            -top.shape_shape / determinant,
            top.offset_shape / determinant,
            -top.offset_offset / determinant,
        )

    def deviance(self, location: float | Array, shape: float | Array) -> Array:
        """Twice the log-likelihood ratio against the given parameters."""
        offset = shape * (location - self.samples.centre)
        there = evaluate(self.family, self.samples, offset, np.broadcast_to(shape, offset.shape))
        return 2 * (self.surface.value - there.value)


def maximise(family: Family, samples: Samples, start: Array | None = None) -> Estimate:
    """Fit every sample. `start` holds first guesses of the offsets and shapes, as two rows."""
    size = samples.centre.size
    found = np.empty((2, size))
    length = max(CACHE_SIZED // samples.width, 1)
    simple = family is WEIBULL and not samples.late_entry
    simple &= {term.kind for term in samples.terms} <= {"exact", "right"}
    with np.errstate(all="ignore"):
        for first in range(0, size, length):
            rows = slice(first, first + length)
            part = samples.take(rows)
            guess = _cautious_start(family, part) if start is None else start[:, rows]
            found[:, rows] = _weibull(part, guess[1]) if simple else _newton(family, part, guess)
    return Estimate(family, samples, *found)


def maximise_progressive(family: Family, log_time: Array, weight: Array) -> Estimate:
    """Fit progressive samples, starting from a line through their probability plot."""
    samples = Samples.progressive(log_time, weight)
    at_risk = np.cumsum(weight[::-1])[::-1]
    expected = family.at_hazard(np.cumsum(1 / at_risk) - 0.5 / at_risk)
    middle = expected.mean()
    with np.errstate(all="ignore"):
        slope = expected.var() * weight.size / (samples.terms[0].log_time @ (expected - middle))
    start = np.array([np.full(slope.size, -middle), slope])
    # Rows that are tied at both ends or out of order give no usable line.
    if (odd := ~(log_time[:, -1] > log_time[:, 0]) | ~(slope > 0)).any():
        extent = np.ptp(log_time[odd], axis=1)
        start[1, odd] = 2 / np.where(extent > 0, extent, np.nan)
    return maximise(family, samples, None if family.fixed_shape else start)


def maximise_life(family: Family, data: LifeData) -> Estimate:
    """Fit one sample, or say why no estimate exists."""
    _check_existence(family, data)
    estimate = maximise(family, Samples.of(data))
    if _is_peak(estimate):
        return estimate
    if data.entry.any():  # late entry spoils concavity, so another start may succeed
        unadjusted = LifeData.from_intervals(
            np.maximum(data.lower, data.entry), data.upper, data.count
        )
        near = maximise(family, Samples.of(unadjusted))
        estimate = maximise(family, estimate.samples, np.array([near.offset, near.shape]))
        if _is_peak(estimate):
            return estimate
    raise NoEstimateError(
        f"no estimate exists: the {family.name} likelihood keeps rising towards the edge of the "
        "parameter range. This happens when the share failed does not grow with age, or when "
        "failures follow late entry too closely"
    )


def _is_peak(estimate: Estimate) -> bool:
    """With late entry, Newton's method can come to rest on a plateau that runs off to scale 0."""
    if not estimate.converged[0] or not estimate.samples.late_entry:
        return bool(estimate.converged[0])
    with np.errstate(all="ignore"):
        return bool(
            estimate.deviance(estimate.location - 1 / estimate.shape, estimate.shape)[0] > 1e-7
        )


def _check_existence(family: Family, data: LifeData) -> None:
    used = data.count > 0
    earliest = data.upper.min(where=used, initial=np.inf)
    if np.isinf(earliest):
        raise NoEstimateError(
            "no estimate exists: no unit failed. If you know the Weibull shape, --shape gives "
            "lower limits; --shape 1 is the exponential"
        )
    if not (used & (data.lower > data.entry)).any():
        raise NoEstimateError("no estimate exists: no unit is known to have run for any time")
    if not family.fixed_shape and data.lower.max(where=used, initial=0.0) <= earliest:
        raise NoEstimateError(
            f"no estimate exists: no unit is known to outlast the first failure (by {earliest:g}), "
            "so the likelihood keeps rising as the lives are made more alike. The exponential "
            "distribution can still be fitted, or a Weibull whose shape you give with --shape"
        )


def _cautious_start(family: Family, samples: Samples) -> Array:
    """A start at which no observation is far out in a tail."""
    ends = [
        y for t in samples.terms for y in (t.log_time, t.log_upper, t.log_entry) if y is not None
    ]
    top = np.max([y.max(axis=1) for y in ends], axis=0)
    if shape := family.known_shape:
        return np.array([shape * top, np.full(top.size, shape)])
    extent = top - np.min([y.min(axis=1) for y in ends], axis=0)
    return np.array([np.zeros(top.size), 2 / extent])


def _weibull(samples: Samples, start: Array) -> Array:
    """The right-censored Weibull, whose profile equation in the shape has at most one root."""
    exact, *rest = samples.terms
    failures = exact.weight.sum(axis=-1)
    top = np.max([np.where(t.weight > 0, t.log_time, -np.inf).max(1) for t in samples.terms], 0)
    if rest and rest[0].log_time.shape == exact.log_time.shape:
        shared = np.array_equal(rest[0].log_time, exact.log_time)
    else:
        shared = False
    groups = [(t.log_time, t.weight) for t in samples.terms]
    if shared:
        groups = [(exact.log_time, exact.weight + rest[0].weight)]
    groups = [(np.minimum(y - top[:, None], 0.0), weight) for y, weight in groups]

    def moments(shape: Array, count: int) -> Array:
        sums = np.zeros((count, shape.size))
        for below, weight in groups:
            power = shape[:, None] * below
            np.exp(power, out=power)
            for row in sums:
                row += weighted_sum(power, weight)
                power *= below
        return sums

    def equation(log_shape: Array) -> tuple[Array, Array]:
        shape = np.exp(log_shape)
        total, first, second = moments(shape, 3)
        mean = first / total
        return top + mean - 1 / shape, shape * (second / total - mean**2) + 1 / shape

    # The centre is the mean log failure time, so a root exists only if some unit outlasts it.
    guess = np.where(top > 1e-14, np.log(np.maximum(start, 1 / top)), np.nan)
    shape = np.exp(solve_increasing(equation, guess, tolerance=_LAST_STEP))
    return np.array([shape * top + np.log(moments(shape, 1)[0] / failures), shape])


def _newton(family: Family, samples: Samples, start: Array) -> Array:
    point = start.copy()
    here = np.array(evaluate(family, samples, *point))
    active = np.isfinite(here[0])
    done = np.zeros(active.size, dtype=bool)
    length = np.ones(active.size)
    for _ in range(400):
        step, concave = _direction(Surface(*here), family.fixed_shape)
        small = (np.abs(step[0]) <= _LAST_STEP * (1 + np.abs(point[0]))) & (
            np.abs(step[1]) <= _LAST_STEP * point[1]
        )
        arrived = active & small & concave
        point = np.where(arrived, point + step, point)
        done |= arrived
        active &= ~arrived & (length > 1e-20)
        if not active.any():
            break
        length = np.minimum(length, np.where(step[1] < 0, -0.75 * point[1] / step[1], 1.0))
        trial = np.where(active, point + length * step, point)
        there = np.array(evaluate(family, samples, *trial))
        # Close to the top a gain can be smaller than the sum's rounding error.
        better = active & (there[0] >= here[0] - 1e-10 * (1 + np.abs(here[0])))
        point, here = np.where(better, trial, point), np.where(better, there, here)
        length = np.where(better, np.minimum(4 * length, 1.0), length / 4)
    return np.where(done, point, np.nan)


def _direction(here: Surface, fixed_shape: bool) -> tuple[Array, Array]:
    """Newton's step, turned uphill where the surface is not concave."""
    first = np.abs(here.offset_offset) + 1e-300
    if fixed_shape:
        return np.array([here.by_offset / first, 0 * first]), here.offset_offset < 0
    lean = here.offset_shape / first
    second = -here.shape_shape - lean * here.offset_shape
    by_shape = (here.by_shape + lean * here.by_offset) / np.abs(second)
    step = np.array([here.by_offset / first + lean * by_shape, by_shape])
    # A ridge too flat to tell from rounding error is no maximum.
    return step, (here.offset_offset < 0) & (second > -1e-12 * here.shape_shape)
