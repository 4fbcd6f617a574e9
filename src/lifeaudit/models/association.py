"""Whether a column goes with life: log-rank tests, by permutation where failures are few.

Each row has an observed number of failures O and an expected number E. For labels the statistic
is Σ (ΣO − ΣE)² / ΣE over the labels, and for numbers (Σ x (O − E))² / Σ E x², where x is the
rank less its mean under the weights E.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from lifeaudit.data.arrays import Array

PERMUTED = 1000  # the most rows of failures, and of survivors, that are permuted
_ENOUGH = 25  # rows of failures that a label must expect, for the chi-square law to hold far out


def cumulative_hazard(time: Array, failures: Array, count: Array, entry: Array) -> Array:
    """Nelson and Aalen's estimate, from each row's entry to its time."""
    ages, place = np.unique(time, return_inverse=True)
    at_risk = np.bincount(place, count)[::-1].cumsum()[::-1]
    joins = np.searchsorted(ages, entry, "right") if entry.any() else np.zeros_like(place)
    joins = np.minimum(joins, place)  # a unit that fails on entering is at risk then
    at_risk -= count.sum() - np.bincount(joins, count, ages.size).cumsum()
    hazard = np.r_[0.0, np.cumsum(np.bincount(place, failures) / at_risk)]
    return hazard[place + 1] - hazard[joins]


def hazard_within(lower: Array, upper: Array) -> Array:
    """The mean cumulative hazard at a failure between two, beyond which it is exponential."""
    return lower + 1 - 1 / special.exprel(np.minimum(upper - lower, 700))


def ranks(values: Array) -> Array:
    _, place, ties = np.unique(values, return_inverse=True, return_counts=True)
    return (np.cumsum(ties) - ties / 2)[place]


@dataclass(frozen=True)
class Comparison:
    """`values` are integer codes from 0 if `labelled`, and otherwise ranks."""

    values: Array
    labelled: bool
    observed: Array
    expected: Array

    def rejects(self, risk: float, rng: np.random.Generator) -> bool:
        failed = self.observed > 0
        if np.count_nonzero(failed) <= PERMUTED:
            return self._thinned(rng)._permuted(risk, rng)
        if not self.labelled:
            return self._trend_p_value() <= risk
        expected = np.bincount(self.values, self.expected)
        common = expected * failed.sum() >= _ENOUGH * expected.sum()
        if 2 * expected[common].sum() >= expected.sum():
            return self._label_p_value(common) <= risk
        # Many small groups: take some, whole.
        order = rng.permutation(expected.size)
        rows = np.cumsum(np.bincount(self.values)[order])
        chosen = np.isin(self.values, order[: max(np.searchsorted(rows, 2 * PERMUTED), 2)])
        return self._rows(chosen, 1.0)._thinned(rng)._permuted(risk, rng)

    def _rows(self, rows: Array, weight: Array | float) -> "Comparison":
        values = self.values[rows]
        values = np.unique(values, return_inverse=True)[1] if self.labelled else values
        observed, expected = self.observed[rows] * weight, self.expected[rows] * weight
        expected = expected * (observed.sum() / max(expected.sum(), 1e-300))
        return Comparison(values, self.labelled, observed, expected)

    def _thinned(self, rng: np.random.Generator) -> "Comparison":
        """A weighted sample of the rows. It is blind to the column, so the test stays exact."""
        kinds = [np.flatnonzero(self.observed > 0), np.flatnonzero(self.observed == 0)]
        rows = [rng.choice(k, PERMUTED, replace=False) if k.size > PERMUTED else k for k in kinds]
        weights = [
            np.full(r.size, max(k.size / PERMUTED, 1)) for r, k in zip(rows, kinds, strict=True)
        ]
        return self._rows(np.concatenate(rows), np.concatenate(weights))

    def statistics(self, values: Array) -> Array:
        """For each row of `values`, which is an order of the column."""
        excess, expected = self.observed - self.expected, self.expected
        if self.labelled:
            labels, draws = int(self.values.max()) + 1, len(values)
            bins = (values + labels * np.arange(draws)[:, None]).ravel()
            surplus, due = (
                np.bincount(bins, np.tile(each, draws), labels * draws).reshape(draws, labels)
                for each in (excess, expected)
            )
            return (surplus**2 / np.maximum(due, 1e-9)).sum(axis=1)
        centred = values - (values @ expected / max(expected.sum(), 1e-300))[:, None]
        return (centred @ excess) ** 2 / np.maximum(centred**2 @ expected, 1e-9)

    def _permuted(self, risk: float, rng: np.random.Generator) -> bool:
        """Drawing stops once the answer is sure to be no, which for most columns is at once."""
        draws = min(int(np.ceil(20 / risk)) - 1, 99_999)
        allowed = risk * (draws + 1) - 1
        seen = self.statistics(self.values[None, :])[0] * (1 - 1e-9)
        done, beyond, batch = 0, 0, 64
        while done < draws and beyond <= allowed:
            batch = min(batch, draws - done, max(2**17 // self.values.size, 1))
            orders = rng.permuted(np.tile(self.values, (batch, 1)), axis=1)
            beyond += int(np.count_nonzero(self.statistics(orders) >= seen))
            done, batch = done + batch, 2 * batch
        return beyond <= allowed

    # Rows that stand for many units may vary more than E says, so the larger variance is taken.

    def _trend_p_value(self) -> float:
        excess = self.observed - self.expected
        centred = self.values - np.average(self.values, weights=self.expected)
        odd = self.values != np.median(self.values)
        if (
            self.expected[odd].sum() * np.count_nonzero(self.observed)
            < _ENOUGH * self.expected.sum()
        ):
            return 1.0  # nearly all rows have one value
        variance = max(centred**2 @ self.expected, centred**2 @ excess**2)
        return float(special.chdtrc(1, (centred @ excess) ** 2 / variance))

    def _label_p_value(self, common: Array) -> float:
        """Rare labels count as one, or if that is rare too, with the least of the others."""
        sizes = np.bincount(self.values, self.expected)
        least = np.flatnonzero(common)[sizes[common].argmin()]
        rest = sizes[~common].sum() >= _ENOUGH * sizes.sum() / np.count_nonzero(self.observed)
        merged = np.where(common, np.arange(common.size), common.size if rest else least)
        labels, excess = merged[self.values], self.observed - self.expected
        surplus, due, spread = (np.bincount(labels, w) for w in (excess, self.expected, excess**2))
        used = due > 0
        if used.sum() < 2:
            return 1.0
        statistic = (surplus[used] ** 2 / np.maximum(due, spread)[used]).sum()
        return float(special.chdtrc(used.sum() - 1, statistic))
