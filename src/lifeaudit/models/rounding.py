"""Failure times that were rounded: finding the step, judging it, and allowing for it."""

import numpy as np

from lifeaudit.data.arrays import Array


def resolution_of(distinct: Array, *, tied: bool) -> float:
    """The step on which these sorted failure times lie."""
    gaps = np.diff(distinct)
    if tied and distinct.size >= 4:  # a converted unit, or an offset, hides the common divisor
        steps = gaps / gaps.min()
        if np.abs(steps - np.round(steps)).max() <= 0.05:
            return float(f"{gaps.min():.6g}")
    unit = 10.0 ** (np.floor(np.log10(distinct[-1])) - 11)
    return float(f"{np.gcd.reduce(np.round(distinct / unit).astype(np.int64)) * unit:.12g}")


def is_coarse(distinct: Array, count: Array, resolution: float) -> bool:
    """Whether the step exceeds the mean's standard error, or blurs the earliest failures."""
    failures = count.sum()
    if failures == distinct.size:
        return False
    variance = count @ (distinct - count @ distinct / failures) ** 2 / (failures - 1)
    early = count[distinct <= 1.05 * resolution].sum()
    return bool(resolution**2 > variance / failures or early >= 2)


def widen(lower: Array, upper: Array, entry: Array, resolution: float) -> tuple[Array, Array]:
    """The bounds with each exact failure spread over the times that round to it."""
    exact = lower == upper
    return (
        np.where(exact, np.maximum(lower - resolution / 2, entry), lower),
        np.where(exact, upper + resolution / 2, upper),
    )
