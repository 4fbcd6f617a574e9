"""Fits of many window samples at once, on a lattice of shapes and scales that they share.

The likelihood can have several peaks, because the failures in a window may belong to the first,
second or a later part. A lattice finds the highest, and interpolation then places it.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import interpolate

from lifeaudit.data.arrays import Array
from lifeaudit.models.quantities import Limits
from lifeaudit.models.window.histories import Pieces, simulate_histories
from lifeaudit.models.window.likelihood import WindowLikelihood

SHAPES = (0.2, 10.0)
_QUARTIC = np.linalg.inv(np.vander(np.arange(-2.0, 3.0), increasing=True))


def peak(grid: Array, heights: Array) -> tuple[Array, Array]:
    """The place and height of each row's maximum, from a quartic through five even nodes."""
    rows, best = np.arange(len(heights)), heights.argmax(axis=1)
    middle = np.clip(best, 2, grid.size - 3)
    near = heights[rows[:, None], middle[:, None] + np.arange(-2, 3)]
    top = heights[rows, best]
    c = _QUARTIC @ near.T
    x = start = (best - middle).astype(float)
    for _ in range(4):
        slope = c[1] + x * (2 * c[2] + x * (3 * c[3] + 4 * x * c[4]))
        curvature = np.minimum(2 * c[2] + x * (6 * c[3] + 12 * x * c[4]), -1e-12)
        x = np.clip(x - slope / curvature, np.maximum(start - 1, -2), np.minimum(start + 1, 2))
    height = c[0] + x * (c[1] + x * (c[2] + x * (c[3] + x * c[4])))
    # Next to a cliff a quartic overshoots, and the node itself is the safer answer.
    smooth = (height >= top) & (np.abs(c[4]) <= 0.1 * np.abs(c[2]))
    place = grid[middle] + np.where(smooth, x, start) * (grid[1] - grid[0])
    return place, np.where(smooth, height, top)


@dataclass(frozen=True)
class Profiles:
    """Each sample's profile log-likelihood of the shape, and the log scale that attains it."""

    log_shape: Array
    height: Array  # (samples, shapes); NaN for a sample without failures
    log_scale: Array

    @classmethod
    def of(
        cls, pieces: Pieces, *, equilibrium: bool, shapes: tuple[float, float] = SHAPES
    ) -> "Profiles":
        likelihood = WindowLikelihood(pieces, equilibrium=equilibrium)
        nodes = np.geomspace(*shapes, int(8 * np.log(shapes[1] / shapes[0])) + 2)
        peaks = []
        for shape in nodes:
            grid = likelihood.scale_grid(shape, 0.2)
            peaks.append(peak(grid, likelihood.sketch(shape, grid)))
        log_scale, height = np.transpose(peaks, (1, 2, 0))
        height[pieces.failures == 0] = np.nan
        return cls(np.log(nodes), height, log_scale)

    @cached_property
    def _fine(self) -> tuple[Array, Array]:
        grid = np.linspace(self.log_shape[0], self.log_shape[-1], 8 * self.log_shape.size)
        basis = interpolate.CubicSpline(self.log_shape, np.eye(self.log_shape.size))(grid)
        return grid, self.height @ basis.T

    @cached_property
    def _top(self) -> tuple[Array, Array]:
        return peak(*self._fine)

    @property
    def shape(self) -> Array:
        return np.where(np.isnan(self._top[1]), np.nan, np.exp(self._top[0]))

    @property
    def at_edge(self) -> Array:
        return np.abs(self._top[0][:, None] - self.log_shape[[0, -1]]).min(axis=1) < 1e-6

    def deviance(self, shape: float | Array) -> Array:
        grid, height = self._fine
        return 2 * (self._top[1] - _along_rows(grid, height, np.log(shape) + 0 * height[:, 0]))

    def scale(self, shape: Array) -> Array:
        """The best scale at each sample's given shape, from the nearest node."""
        node = np.abs(np.log(shape)[:, None] - self.log_shape).argmin(axis=1)
        return np.exp(self.log_scale[np.arange(shape.size), node])

    def limits(self, cutoff: float | Array) -> Limits:
        """The outermost shapes within `cutoff` of the peak: 0 or infinity if they are the edge."""
        grid, height = self._fine
        spare = height - (self._top[1] - cutoff / 2)[:, None]
        rows = np.arange(len(spare))

        def first(grid: Array, spare: Array, beyond: float) -> Array:
            node = np.argmax(spare >= 0, axis=1)
            inside, outside = spare[rows, node], spare[rows, node - 1]
            with np.errstate(invalid="ignore", divide="ignore"):
                crossing = grid[node] - (grid[1] - grid[0]) * inside / (inside - outside)
            return np.where(node > 0, np.exp(crossing), np.where(inside >= 0, beyond, np.nan))

        return first(grid, spare, 0.0), first(grid[::-1], spare[:, ::-1], np.inf)


def _along_rows(grid: Array, values: Array, where: Array) -> Array:
    position = np.interp(np.nan_to_num(where), grid, np.arange(grid.size))
    rows, node = np.arange(len(values)), np.minimum(position.astype(int), grid.size - 2)
    return values[rows, node] + (position - node) * (values[rows, node + 1] - values[rows, node])


def calibrated_cutoffs(
    shape: Array,
    scale: Array,
    windows: tuple[Array, Array],
    level: float,
    rng: np.random.Generator,
    *,
    draws: int,
    equilibrium: bool,
    shapes: tuple[float, float] = SHAPES,
) -> Array:
    """The level's quantile of the profile deviance, simulated on the given starts and ends.

    `shape` and `scale` hold the truths to simulate from: in two rows, the plain interval's two
    ends. Those are where the cut-off matters, and the estimate itself may be wild. Each column
    gets the larger of its two quantiles.
    """
    size, units = shape.size * draws, windows[0].size
    histories = simulate_histories(
        np.repeat(shape, draws * units),
        np.repeat(scale, draws * units),
        np.tile(windows[0], size),
        np.tile(windows[1], size),
        rng,
        equilibrium=equilibrium,
    )
    # Only a window that opens at installation shows its part's age.
    histories.age[(histories.start > 0) | equilibrium] = np.nan
    pieces = Pieces.of(histories, size, use_ages=True)
    profiles = Profiles.of(pieces, equilibrium=equilibrium, shapes=shapes)
    deviance = profiles.deviance(np.repeat(shape, draws)).reshape(*shape.shape, draws)
    return np.nanquantile(deviance, level, axis=-1, method="weibull").max(axis=0)
