"""What the paper's program computes, written anew: ten Newton steps, and early rounding."""

from collections.abc import Mapping

import numpy as np
from scipy import optimize, special

from lifeaudit.authoring import Array
from lifeaudit.data.containers import ProgressiveSample

OUTPUTS = ("gam1", "be", "LCI_S", "UCI_S", "LCI_JS", "UCI_JS", "lci", "uci")
STEPS = 10


def newton_limit(time: Array, weight: Array, f_point: float, start: float = 1.0) -> float:
    """Ten unguarded steps on a form of Wu's equation that is not monotone in the shape."""
    coefficient = weight.astype(float)
    coefficient[0] -= weight.sum() * (1 + f_point * (time.size - 1))
    shape = start
    for _ in range(STEPS):
        terms = coefficient * time**shape
        shape -= terms.sum() / (terms @ np.log(time))
    return float(shape)


def _newton_estimate(time: Array, weight: Array) -> float:
    shape, y = 1.0, np.log(time)
    for _ in range(STEPS):
        share = weight * time**shape / (weight @ time**shape)
        shape += (1 / shape + y.mean() - share @ y) / (shape**-2 + share @ y**2 - (share @ y) ** 2)
    return shape


def _corners(time: Array, weight: Array, shapes: Array) -> list[float]:
    shares = (1 + np.sqrt(0.95) * np.array([1, -1])) / 2
    return [
        (weight @ time**shape / special.gammaincinv(time.size, share)) ** (1 / shape)
        for shape, share in zip(shapes, shares, strict=True)
    ]


def run_listing(time: Array, weight: Array, digits: int = 4) -> dict[str, float]:
    """The eight outputs. Shapes are rounded to `digits` before the scale limits use them."""
    m, each = time.size, np.sqrt(0.95)
    shares = np.array([0.025, 0.975, (1 - each) / 2, (1 + each) / 2])
    points = special.fdtri(2 * m - 2, 2, shares)
    points[:2] = points[:2].round(4)
    shapes = np.round([newton_limit(time, weight, point) for point in points], digits)
    corners = _corners(time, weight, shapes[2:])
    shape = _newton_estimate(time, weight)
    values = np.round([shape, (weight @ time**shape / m) ** (1 / shape), *shapes, *corners], digits)
    return dict(zip(OUTPUTS, values, strict=True))


def untruncated_times(
    sample: ProgressiveSample, step: Array, printed: Mapping[str, float]
) -> Array:
    """Times up to one last digit above the printed ones, fitted to the printed results."""
    target = np.array([printed[name] for name in OUTPUTS])

    def misses(share: Array) -> Array:
        """In units of the fourth decimal."""
        time = sample.time + share * step
        outputs = list(run_listing(time, sample.weight, digits=14).values())
        outputs[-2:] = _corners(time, sample.weight, target[4:6])  # they use the rounded shapes
        return (np.array(outputs) - target) * 1e4

    near = optimize.least_squares(misses, np.full(step.size, 0.5), bounds=(0, 1), diff_step=1e-4)
    # The cube weighs the worst miss, and it is the worst that decides the rounding.
    found = optimize.least_squares(lambda x: misses(x) ** 3, near.x, bounds=(0, 1), diff_step=1e-6)
    return sample.time + found.x * step
