"""The seeded samples that every package is timed on. A sample is its times, and which failed."""

import numpy as np

MANY = 100_000
REMOVED = np.r_[np.zeros(29), 20]
# One of Elhag's designs: 50 groups of 3, with 20 withdrawn at the first of 30 failures.
GROUPS_REMOVED = REMOVED[::-1]


def stopped_at_failure_30():
    """The failure times of tests of 50 units, a row for each."""
    lives = 100 * np.random.default_rng(1).weibull(1.5, (MANY, 50))
    return np.sort(lives, axis=1)[:, :30].copy()


def unit_rows(times):
    return [(np.r_[row, np.full(20, row[-1])], np.arange(50) < 30) for row in times]


def first_failures():
    """Inverse Weibull times, with shape 0.5 and scale 2.25."""
    at_risk = np.cumsum(3 * (REMOVED + 1))[::-1]
    hazard = np.cumsum(np.random.default_rng(2).standard_exponential((MANY, 30)) / at_risk, axis=1)
    return 2.25 / np.log(-np.expm1(-hazard)) ** 2


def randomly_censored(size):
    rng = np.random.default_rng(3)
    lives, stops = 100 * rng.weibull(1.5, size), rng.uniform(1, 200, size)
    return np.minimum(lives, stops), lives < stops


def windows(*, alike):
    """The columns of 1,000 positions, each watched for a fifth of the Weibull scale."""
    rng = np.random.default_rng(4)
    start = np.full(1000, 1e4) if alike else rng.uniform(1e3, 4e4, 1000)
    failures = np.cumsum(2e4 * rng.weibull(1.5, (1000, 20)), axis=1)
    unit, number = np.nonzero((failures > start[:, None]) & (failures < start[:, None] + 4000))
    quiet = np.setdiff1d(np.arange(1000), unit)
    time, unit = np.r_[failures[unit, number], quiet * np.nan], np.r_[unit, quiet]
    return unit, start[unit], start[unit] + 4000, time
