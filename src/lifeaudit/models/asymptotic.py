"""Wald and likelihood-ratio intervals, which hold under any independent censoring."""

import numpy as np
from scipy import special

from lifeaudit.data.arrays import Array
from lifeaudit.models.estimation import Estimate
from lifeaudit.models.likelihood import evaluate
from lifeaudit.models.quantities import Limits, Quantity
from lifeaudit.models.roots import solve_increasing

_NUDGE = 1e-5  # relative step of the central differences
# How far the log shape is followed, as a limit and as a nuisance. With late entry, the profile
# further out is a difference of huge hazards, and rounding error would fake a limit.
_LIMIT_REACH, _SHAPE_REACH = 10.0, 25.0
_SCAN, _SCANNED_UP_TO = np.sinh(np.linspace(-3.5, 3.5, 61)), 1000


def normal_point(level: float) -> float:
    return float(special.ndtri((1 + level) / 2))


def standard_error(estimate: Estimate, quantity: Quantity) -> Array:
    """The delta method's standard error on the quantity's working scale."""
    shape, centre = estimate.shape, estimate.samples.centre

    def working(by_offset: float, by_shape: float) -> Array:
        moved = shape * (1 + by_shape)
        return quantity.working(centre + (estimate.offset + by_offset) / moved, moved)

    with np.errstate(invalid="ignore"):
        first = (working(_NUDGE, 0) - working(-_NUDGE, 0)) / (2 * _NUDGE)
        second = (working(0, _NUDGE) - working(0, -_NUDGE)) / (2 * _NUDGE * shape)
        of_offset, between, of_shape = estimate.covariance
        return np.sqrt(first**2 * of_offset + 2 * first * second * between + second**2 * of_shape)


def log_wald(estimate: Estimate, quantity: Quantity, level: float) -> Limits:
    """A normal interval on the working scale, so it stays in the quantity's range."""
    middle = quantity.working(estimate.location, estimate.shape)
    half = normal_point(level) * standard_error(estimate, quantity)
    return quantity.limits(middle - half, middle + half)


def likelihood_ratio(estimate: Estimate, quantity: Quantity, level: float) -> Limits:
    """Where the profile deviance reaches the chi-square point. A limit may be open."""
    point = normal_point(level)
    with np.errstate(all="ignore"):
        low, high = (_limit(estimate, quantity, side, point) for side in (-1, 1))
    return quantity.limits(low, high)


def _limit(estimate: Estimate, quantity: Quantity, side: int, point: float) -> Array:
    middle = quantity.working(estimate.location, estimate.shape)
    error = standard_error(estimate, quantity)
    reach = _LIMIT_REACH if quantity.kind == "shape" else 1400.0  # the range of a float's log
    if quantity.kind == "reliability":
        reach = 1e9
    profile = _Profile(estimate, quantity)

    def signed_root(distance: Array) -> tuple[Array, Array]:
        height, slope = profile.at(middle + side * distance)
        root = np.sqrt(np.maximum(2 * (estimate.surface.value - height), 0.0))
        return root - point, -side * slope / root

    def crossing(beyond: float, start: Array) -> Array:
        tolerance = 1e-5 * np.minimum(error, 10.0)
        return solve_increasing(
            signed_root, start, step=start, low=beyond, high=reach, tolerance=tolerance
        )

    distance = crossing(0.0, np.minimum(point * error, reach / 20))
    if profile.scans and not profile.concave:  # the region may come in parts: take the outermost
        probes = np.unique(np.minimum(distance * 2.0 ** np.arange(0.5, 9), reach))
        inside = [probe for probe in probes if signed_root(np.array([probe]))[0] < 0]
        distance = crossing(inside[-1], np.array(inside[-1:])) if inside else distance
    if quantity.kind == "mean" and quantity.family.mean_needs_shape_above_one and side == 1:
        shape = Quantity("shape", quantity.family, "shape")
        distance = np.where(_limit(estimate, shape, -1, point) <= 0, reach, distance)
    return np.where(distance >= reach, side * np.inf, middle + side * distance)


class _Profile:
    """The highest log-likelihood among parameters that give a quantity a set value."""

    def __init__(self, estimate: Estimate, quantity: Quantity) -> None:
        self.estimate, self.quantity = estimate, quantity
        self.nuisance = estimate.offset if quantity.kind == "shape" else np.log(estimate.shape)
        self.height = self.slope = estimate.shape
        self._best = self.nuisance
        # Only one small sample is far enough from quadratic to need a scan, and can afford it.
        samples = estimate.samples
        self.scans = samples.centre.size == 1 and samples.width <= _SCANNED_UP_TO
        self.concave = quantity.kind != "mean" and all(t.weight.min() >= 0 for t in samples.terms)

    def at(self, working: Array) -> tuple[Array, Array]:
        """The profile and its slope. A search starts where the last ended, or at a better point."""
        score = self._along_offset if self.quantity.kind == "shape" else self._along_shape
        if self.quantity.family.fixed_shape:
            score(working, self.nuisance)
            return self.height, self.slope
        reach = 1e12 if self.quantity.kind == "shape" else _SHAPE_REACH
        low, high = self._best - reach, self._best + reach
        if self.quantity.kind == "mean" and self.quantity.family.mean_needs_shape_above_one:
            low = np.full_like(low, 4 * _NUDGE)
        if self.scans:
            trials = np.r_[self.nuisance, np.clip(self._best + _SCAN, low, high)]
            score(np.repeat(working, trials.size), trials)
            self.nuisance = trials[[np.nan_to_num(self.height, nan=-np.inf).argmax()]]
        self.nuisance = solve_increasing(
            lambda x: score(working, x),
            self.nuisance,
            step=0.2 if self.scans else 1.0,
            low=low,
            high=high,
            tolerance=1e-6,
        )
        return self.height, self.slope

    def _along_offset(self, log_shape: Array, offset: Array, /) -> tuple[Array, Array]:
        shape = np.exp(log_shape)
        here = evaluate(self.estimate.family, self.estimate.samples, offset, shape)
        self.height, self.slope = here.value, here.by_shape * shape
        return -here.by_offset, -here.offset_offset

    def _along_shape(self, working: Array, log_shape: Array, /) -> tuple[Array, Array]:
        quantity, centre = self.quantity, self.estimate.samples.centre
        shape = np.exp(log_shape)
        if quantity.kind == "reliability":
            lean = quantity.point - centre
            offset, pull = shape * lean - working, -np.ones_like(shape)
        else:
            lean = working - centre
            offset, pull = shape * lean - quantity.lead(shape), shape
        bend = np.zeros_like(shape)
        if quantity.kind == "mean":
            before, now, after = (quantity.lead(shape * (1 + k * _NUDGE)) for k in (-1, 0, 1))
            lean = lean - (after - before) / (2 * _NUDGE * shape)
            bend = (2 * now - before - after) / (_NUDGE * shape) ** 2
        here = evaluate(self.estimate.family, self.estimate.samples, offset, shape)
        self.height, self.slope = here.value, here.by_offset * pull
        curvature = here.offset_offset * lean**2 + 2 * here.offset_shape * lean + here.shape_shape
        curvature = curvature + here.by_offset * bend
        return -(here.by_offset * lean + here.by_shape), -curvature * shape
