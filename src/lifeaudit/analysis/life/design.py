"""How a sample was observed, as far as its rows show. This decides which methods hold."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.containers import LifeData, ProgressiveSample
from lifeaudit.models import rounding

EXACT_UP_TO = 200  # failures; beyond them the likelihood ratio is as good, and much quicker


@dataclass(frozen=True)
class Design:
    """Nothing is worked out before it is asked for, so a point estimate pays for none of it.

    `stated` is the progressive sample that the user gave as one. `timed` says that observation is
    known to have ended at set times.
    """

    life: LifeData
    stated: ProgressiveSample | None = None
    timed: bool = False

    @cached_property
    def units(self) -> int:
        return int(self.life.count.sum())

    @cached_property
    def failures(self) -> int:
        return int(self.life.count @ np.isfinite(self.life.upper))

    @cached_property
    def longest(self) -> float:
        life = self.life
        ends = np.where(np.isfinite(life.upper), life.upper, life.lower)
        return float(ends.max(where=life.count > 0, initial=0.0))

    @cached_property
    def failure_times(self) -> tuple[Array, Array]:
        """The distinct times of exact failures, in order, and the number at each."""
        return self._tally(self.life.lower == self.life.upper)

    @cached_property
    def survivor_times(self) -> tuple[Array, Array]:
        return self._tally(np.isinf(self.life.upper) & (self.life.lower > 0))

    @cached_property
    def late_entry(self) -> bool:
        return bool(self.life.count @ self.life.entry > 0)

    @cached_property
    def inspected(self) -> bool:
        """Whether some failure is known only to lie between two times."""
        life = self.life
        return bool(life.count @ (np.isfinite(life.upper) & (life.lower < life.upper)))

    @property
    def tied(self) -> bool:
        return bool((self.failure_times[1] > 1).any())

    @property
    def mostly_tied(self) -> bool:
        times, count = self.failure_times
        return bool(2 * times.size < count.sum())

    @cached_property
    def resolution(self) -> float:
        """The step on which the exact failure times lie. There must be one such time."""
        return rounding.resolution_of(self.failure_times[0], tied=self.tied)

    @cached_property
    def coarse(self) -> bool:
        """Whether the failure times are rounded enough to mislead."""
        return self.tied and rounding.is_coarse(*self.failure_times, self.resolution)

    @cached_property
    def leaves_at_failures(self) -> bool:
        """Whether the rows have the form of a progressive test, by design or by chance."""
        if self.timed or self.late_entry or self.inspected or self.mostly_tied or not self.failures:
            return False
        if self.stated:
            return True
        times, leaving = self.failure_times[0], self.survivor_times[0]
        if self.tied:  # which of the tied failures a survivor left at is then unknown
            return bool((leaving == times[-1]).all())
        return leaving.size <= times.size and bool(np.isin(leaving, times).all())

    @cached_property
    def exact(self) -> bool:
        """Whether only failures triggered censoring, as the exact methods require."""
        if not self.leaves_at_failures or self.coarse:
            return False
        if self.stated or not self.survivor_times[0].size:
            return True
        # On a coarse grid, a set stopping time often equals the last failure by chance.
        times = self.failure_times[0]
        return bool(0 < 10 * self.resolution * (self.failures - 1) <= times[-1] - times[0])

    @cached_property
    def progressive(self) -> ProgressiveSample | None:
        """The rows as a progressive sample, if they have its form and few enough failures."""
        if self.failures > EXACT_UP_TO or not self.leaves_at_failures:
            return None
        if self.stated:
            return self.stated
        (distinct, count), (leaving, survivors) = self.failure_times, self.survivor_times
        times = np.repeat(distinct, count.astype(int))
        removed = np.zeros(times.size)
        removed[np.searchsorted(times, leaving, "right") - 1] = survivors
        return ProgressiveSample(times, removed)

    def _tally(self, rows: Array) -> tuple[Array, Array]:
        rows = rows & (self.life.count > 0)
        times, which = np.unique(self.life.lower[rows], return_inverse=True)
        return times, np.bincount(which, self.life.count[rows], times.size)
