"""What the paper's program computes, written anew: ten Newton steps, and early rounding."""

from collections.abc import Mapping

import numpy as np
from scipy import optimize, special

from lifeaudit.data.arrays import Array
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


def run_listing(time: Array, weight: Array, digits: int = 4) -> dict[str, float]:
    """The eight outputs. Shapes are rounded to `digits` before the scale limits use them."""
    m, each = time.size, np.sqrt(0.95)
    shares = np.array([0.025, 0.975, (1 - each) / 2, (1 + each) / 2])
    points = special.fdtri(2 * m - 2, 2, shares)
    points[:2] = points[:2].round(4)
    shapes = np.round([newton_limit(time, weight, point) for point in points], digits)
    corners = [
        (weight @ time**shape / special.gammaincinv(m, share)) ** (1 / shape)
        for shape, share in zip(shapes[2:], shares[:1:-1], strict=True)
    ]
    shape = _newton_estimate(time, weight)
    values = np.round([shape, (weight @ time**shape / m) ** (1 / shape), *shapes, *corners], digits)
    return dict(zip(OUTPUTS, values, strict=True))


def untruncated_times(
    sample: ProgressiveSample, step: Array, printed: Mapping[str, float]
) -> Array:
    """Times up to one last digit above the printed ones, fitted to the printed results."""
    target = np.array([printed[name] for name in OUTPUTS])

    def misses(share: Array) -> Array:
        outputs = run_listing(sample.time + share * step, sample.weight, digits=14)
        return (np.array(list(outputs.values())) - target) * 1e4

    found = optimize.least_squares(misses, np.full(step.size, 0.5), bounds=(0, 1), diff_step=1e-4)
    return sample.time + found.x * step
