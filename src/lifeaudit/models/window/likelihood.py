"""The likelihood of window-censored Weibull renewals.

Parts installed inside a window contribute as ordinary lives. The part in place when the window
opens contributes the density g, or the survival G, of the remaining life:

    transient     g(z) = f(start + z) + integral of f(start + z - u) dM(u);  G has S for f
    equilibrium   g(z) = S(z) / mean;  G(z) = Q(1 / shape, (z / scale)^shape)
"""

from functools import cached_property

import numpy as np
from scipy import sparse, special

from lifeaudit.data.arrays import Array
from lifeaudit.models.likelihood import CACHE_SIZED
from lifeaudit.models.window.histories import Openings, Pieces
from lifeaudit.models.window.quadrature import tanh_sinh
from lifeaudit.models.window.renewal import WeibullRenewal

_TABLE, _FLOOR = 8192, 1e-300
_STARTS, _WAITS = 8, 25  # the nodes of a sketch


class Remaining:
    """log g and log G for one shape. `horizon` is the latest start, in scales."""

    def __init__(self, shape: float, horizon: float, *, equilibrium: bool) -> None:
        self.shape, self.horizon, self.equilibrium = shape, horizon, equilibrium

    def log_terms(self, openings: Openings, log_scale: Array) -> Array:
        """A row for each scale and a column for each opening."""
        scale = np.exp(log_scale)[:, None]
        if self.equilibrium:
            log_hazard = self.shape * np.log(np.maximum(openings.wait / scale, _FLOOR))
            hazard = np.exp(np.minimum(log_hazard, 100.0))
            # With a large shape the hazard underflows long before the wait is negligible.
            short = np.minimum(openings.wait / scale / special.gamma(1 + 1 / self.shape), 1.0)
            survival = np.where(
                log_hazard < -40, 1 - short, special.gammaincc(1 / self.shape, hazard)
            )
            density = -hazard - special.gammaln(1 + 1 / self.shape) - np.log(scale)
            return np.where(openings.failed, density, np.log(np.maximum(survival, _FLOOR)))
        result = np.empty((scale.size, openings.wait.size))
        length = max(4 * CACHE_SIZED // (scale.size * self._rule[0].size), 16)
        for failed in (True, False):
            chosen = np.flatnonzero(openings.failed == failed)
            for first in range(0, chosen.size, length):
                part = chosen[first : first + length]
                starts, which = np.unique(openings.start[part], return_inverse=True)
                age, weight = (values[:, which] for values in self._ages(starts / scale))
                log_life = np.log(age + (openings.wait[part] / scale)[..., None] + _FLOOR)
                z = np.minimum(self.shape * log_life, 100.0)
                exponent = z - log_life - np.exp(z) if failed else -np.exp(z)
                total = np.vecdot(np.exp(np.maximum(exponent, -700.0)), weight)
                result[:, part] = np.log(total) + failed * np.log(self.shape / scale)
        return result

    def _ages(self, start: Array) -> tuple[Array, Array]:
        node, rest, weight = self._rule
        start = start[..., None]
        oldest = np.minimum(start, 30 ** (1 / self.shape))
        log_installed = np.log(start - oldest + oldest * rest + _FLOOR)
        lowest, step, table = self._log_density
        position = np.minimum((log_installed - lowest) / step, _TABLE - 1)
        cell = np.clip(position, 0, _TABLE - 2).astype(np.intp)
        # Below the table the log density is a straight line, which this extends.
        log_density = table[cell] + (position - cell) * (table[cell + 1] - table[cell])
        weights = oldest * weight * np.exp(np.maximum(log_density, -300.0))
        return np.dstack([oldest * node, start]), np.dstack([weights, np.ones_like(start)])

    @cached_property
    def _rule(self) -> tuple[Array, Array, Array]:
        # The step moves smoothly with the shape, so the likelihood does too.
        return tanh_sinh(1 / np.hypot(7, 2.5 * self.shape), 1e-9 ** max(1 / self.shape, 1))

    @cached_property
    def _log_density(self) -> tuple[float, float, Array]:
        lowest = -22 / self.shape
        log_time, step = np.linspace(lowest, np.log(max(self.horizon, 2.0)), _TABLE, retstep=True)
        density = WeibullRenewal(self.shape, horizon=self.horizon).density(np.exp(log_time))
        return lowest, float(step), np.log(np.maximum(density, 1e-14 * (log_time > 0) + _FLOOR))


class WindowLikelihood:
    """The log-likelihood of a batch of samples that share their windows."""

    def __init__(self, pieces: Pieces, *, equilibrium: bool) -> None:
        self.pieces, self.equilibrium = pieces, equilibrium
        self._remaining: dict[float, Remaining] = {}
        self._reference = np.log(pieces.window.max())
        self._log_leave = np.log(pieces.leave) - self._reference
        self._failures = self._by_sample(pieces.failed)
        self._log_failures = self._by_sample(pieces.failed * self._log_leave)

    def scale_grid(self, shape: float, spacing: float) -> Array:
        """Log scales over every value that could give the failures seen, evenly spaced."""
        pieces = self.pieces
        failures = np.maximum(pieces.failures, 1)
        shortest = min(pieces.window.sum() / failures.max(), np.median(pieces.window)) / 3
        low = np.log(shortest) - special.gammaln(1 + 1 / shape)
        if self.equilibrium:
            centre = np.log(pieces.window.sum() / np.array([failures.max(), failures.min()]))
            low, high = centre - special.gammaln(1 + 1 / shape) + np.array([-2.5, 2.5])
            spacing *= max(shape / 2, 1)  # without a transient the likelihood is smooth
        else:
            latest = np.log(pieces.openings.start.max() + pieces.window.max())
            high = latest + (max(np.log(pieces.window.size / failures.min()), 0) + 2.5) / shape
        step = min(spacing / shape, 4 * spacing)
        return np.linspace(low, high, int(np.clip((high - low) / step, 12, 50 / spacing)))

    def exact(self, shape: float, log_scale: Array) -> Array:
        """The first sample's log-likelihood at each scale."""
        openings, count = self._distinct
        terms = self._for_shape(shape).log_terms(openings, log_scale)
        sums, factors = self._known_ages(shape, log_scale)
        return terms @ count + sums[0] @ factors

    def sketch(self, shape: float, log_scale: Array) -> Array:
        """Every sample's log-likelihood at each scale, with the openings interpolated.

        The cost hardly grows with the samples or the units.
        """
        openings, weights = self._nodes
        terms = self._for_shape(shape).log_terms(openings, log_scale)
        sums, factors = self._known_ages(shape, log_scale)
        return np.hstack([weights, sums]) @ np.vstack([terms.T, factors])

    def _by_sample(self, values: Array) -> Array:
        return np.bincount(self.pieces.sample, values, self.pieces.samples)[:, None]

    def _known_ages(self, shape: float, log_scale: Array) -> tuple[Array, Array]:
        """Sums by sample and factors by scale, whose product is the ordinary lives' share."""
        exposure = np.exp(shape * self._log_leave)
        late = self.pieces.entry > 0
        exposure[late] -= (self.pieces.entry[late] / np.exp(self._reference)) ** shape
        z = shape * (self._reference - log_scale)
        factors = [
            np.log(shape) + z - self._reference,
            np.full(z.size, shape - 1),
            -np.exp(np.minimum(z, 300.0)),
        ]
        return np.hstack([self._failures, self._log_failures, self._by_sample(exposure)]), np.array(
            factors
        )

    def _for_shape(self, shape: float) -> Remaining:
        if shape not in self._remaining:
            latest = np.abs(self.pieces.openings.start).max()
            horizon = latest / np.exp(self.scale_grid(shape, 1.0)[0])
            self._remaining[shape] = Remaining(shape, horizon, equilibrium=self.equilibrium)
        return self._remaining[shape]

    @cached_property
    def _distinct(self) -> tuple[Openings, Array]:
        given = self.pieces.openings
        rows = np.column_stack([given.start * (not self.equilibrium), given.wait, given.failed])
        rows, count = np.unique(rows, axis=0, return_counts=True)
        return Openings(rows[:, 0], rows[:, 1], rows[:, 2] == 1), count

    @cached_property
    def _nodes(self) -> tuple[Openings, Array]:
        """Openings on a small grid, and each sample's weight on each of them."""
        given, pieces = self.pieces.openings, self.pieces
        start = given.start * (not self.equilibrium)
        starts = np.unique(start)
        if starts.size > _STARTS:
            starts = np.unique(np.quantile(start, (np.arange(_STARTS) + 0.5) / _STARTS))
        group = np.searchsorted((starts[1:] + starts[:-1]) / 2, start)
        count = _WAITS if pieces.samples > 1 or starts.size == 1 else 5
        nodes, shares = [], []
        for number, failed in np.ndindex(starts.size, 2):
            chosen = (group == number) & (given.failed == failed)
            if chosen.any():
                wait, sample = given.wait[chosen], pieces.opening_sample[chosen]
                knots = np.unique(np.quantile(wait, np.sin(np.linspace(0, np.pi / 2, count)) ** 2))
                below, part = np.divmod(np.interp(wait, knots, np.arange(knots.size)), 1)
                cells = np.tile(sample, 2), np.r_[below, np.minimum(below + 1, knots.size - 1)]
                size = pieces.samples, knots.size
                shares.append(sparse.coo_array((np.r_[1 - part, part], cells), size).toarray())
                nodes += [(starts[number], knot, failed) for knot in knots]
        rows = np.array(nodes)
        return Openings(rows[:, 0], rows[:, 1], rows[:, 2] == 1), np.hstack(shares)
