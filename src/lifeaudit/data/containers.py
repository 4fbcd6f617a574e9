"""One validated container for each layout of data."""

from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from lifeaudit.data.arrays import Array, check_group_size, counts, flags, numbers, refuse, times

AT_ZERO = "a failure at time 0 has no likelihood; give the interval in which it happened"


class Data:
    """What the layouts share. `reading` and `cautions` are filled in by `read`."""

    layout: ClassVar[str]
    reading: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()

    def columns(self) -> dict[str, Array]:
        """The data under the layout's standard headings."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(next(iter(self.columns().values())))} rows>"


class LifeData(Data):
    """Lives that are exact, or censored on the right, on the left or to an interval.

    Parameters
    ----------
    time : age at failure, or when the unit was last seen running.
    event : 1 for a failure and 0 for a survivor. Without it, every unit failed.
    count : the number of units that each row stands for.
    entry : the age at which each unit came under observation.
    """

    layout = "life"

    def __init__(
        self,
        time: ArrayLike,
        event: ArrayLike | None = None,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> None:
        lower = times(time, "time")
        failed = flags(1 if event is None else event, "event", lower.size)
        refuse(failed & (lower == 0), "time", AT_ZERO)
        self._store(lower, np.where(failed, lower, np.inf), count, entry)

    @classmethod
    def from_intervals(
        cls,
        lower: ArrayLike,
        upper: ArrayLike,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> "LifeData":
        """Failures between `lower` and `upper`; an `upper` of NaN or infinity is a survivor."""
        start = times(lower, "lower")
        end = numbers(upper, "upper", start.size)
        end = times(np.where(end == np.inf, np.nan, end), "upper", blank=True)
        refuse(end < start, "upper", "{} is below the lower bound", end)
        refuse(end == 0, "upper", AT_ZERO)
        data = cls.__new__(cls)
        data._store(start, np.where(np.isnan(end), np.inf, end), count, entry)
        return data

    def _store(
        self, lower: Array, upper: Array, count: ArrayLike | None, entry: ArrayLike | None
    ) -> None:
        self.lower, self.upper = lower, upper
        self.count = np.ones(lower.size) if count is None else counts(count, "count", lower.size)
        self.entry = np.zeros(lower.size)
        if entry is not None:
            self.entry = times(entry, "entry", lower.size)
            early = (lower == 0) & np.isfinite(upper)  # failed between entry and upper
            late = np.where(early, self.entry >= upper, self.entry > lower)
            refuse(late, "entry", "the unit enters at {}, after its own time", self.entry)

    def columns(self) -> dict[str, Array]:
        upper = np.where(np.isinf(self.upper), np.nan, self.upper)
        return {"lower": self.lower, "upper": upper, "count": self.count, "entry": self.entry}


class ProgressiveSample(Data):
    """A progressively censored test: `removed` survivors leave at each failure.

    With a `group_size` above 1 it is a first-failure test, and `removed` counts groups.
    """

    layout = "progressive"

    def __init__(self, time: ArrayLike, removed: ArrayLike, group_size: int = 1) -> None:
        failure_times = times(time, "time")
        refuse(failure_times == 0, "time", AT_ZERO)
        withdrawn = counts(removed, "removed", failure_times.size)
        order = np.lexsort((withdrawn, failure_times))
        self.time, self.removed = failure_times[order], withdrawn[order]
        self.group_size = check_group_size(group_size)

    @property
    def weight(self) -> Array:
        """Units that leave the test at each failure, the failed one included."""
        return self.group_size * (self.removed + 1)

    def columns(self) -> dict[str, Array]:
        return {"time": self.time, "removed": self.removed}


class MergedRecords(Data):
    """Field records that give only a number of failures and a total operating time.

    `stopped` says what ended each record: "failure" (the default) or "time".
    A record without failures was stopped by time.
    """

    layout = "merged"

    def __init__(self, failures: ArrayLike, total_time: ArrayLike, stopped: Any = None) -> None:
        self.failures = counts(failures, "failures")
        self.total_time = times(total_time, "total_time", self.failures.size)
        refuse(self.total_time == 0, "total_time", "a record needs a total time above 0")
        self.stop_assumed = stopped is None
        self.by_time = self.failures == 0
        if stopped is not None:
            words = np.strings.lower(np.strings.strip(np.asarray(stopped).astype(str)))
            known = (words == "time") | (words == "failure")
            refuse(np.atleast_1d(~known), "stopped", "the value must be 'failure' or 'time'")
            by_time = flags(words == "time", "stopped", self.failures.size)
            refuse(
                self.by_time & ~by_time, "stopped", "a record without failures cannot stop at one"
            )
            self.by_time = by_time

    def columns(self) -> dict[str, Array]:
        columns = {"failures": self.failures, "total_time": self.total_time}
        if not self.stop_assumed:
            columns["stopped"] = np.where(self.by_time, "time", "failure")
        return columns


class PairedLives(Data):
    """The lives of two components that share a load, a row for each system."""

    layout = "pairs"

    def __init__(self, time_1: ArrayLike, time_2: ArrayLike) -> None:
        self.time_1 = times(time_1, "time_1")
        self.time_2 = times(time_2, "time_2", self.time_1.size)
        refuse(self.time_1 == 0, "time_1", "a life must be above 0")
        refuse(self.time_2 == 0, "time_2", "a life must be above 0")

    def columns(self) -> dict[str, Array]:
        return {"time_1": self.time_1, "time_2": self.time_2}


class WindowData(Data):
    """Failures of positions whose part is replaced, each watched from `start` to `end`.

    There is a row for each failure, and one with a NaN `time` for a unit without any. Times run
    from the position's first installation, or on any clock if `ages_unknown`. `part_age` is the
    age at `start` of the part then in place.
    """

    layout = "window"

    def __init__(
        self,
        unit: Any,
        start: ArrayLike,
        end: ArrayLike,
        time: ArrayLike,
        part_age: ArrayLike | None = None,
        *,
        ages_unknown: bool = False,
    ) -> None:
        self.ages_unknown = ages_unknown
        when = times(time, "time", blank=True, signed=ages_unknown)
        opens = times(start, "start", when.size, signed=ages_unknown)
        closes = times(end, "end", when.size, signed=ages_unknown)
        refuse(closes <= opens, "end", "the window ends at {}, not after its start", closes)
        refuse((when < opens) | (when > closes), "time", "{} is outside the unit's window", when)

        labels = np.array([str(label) for label in unit], dtype=object)
        blank = np.array([label.strip() in ("", "nan", "None", "<NA>") for label in labels])
        refuse(flags(blank, "unit", when.size), "unit", "the value is blank")
        self.names, first, index = np.unique(labels, return_index=True, return_inverse=True)
        self.start, self.end = opens[first], closes[first]
        for column, values in (("start", opens), ("end", closes)):
            refuse(values != values[first][index], column, "the unit has another window above")
        lone = np.bincount(index)[index] == 1
        refuse(np.isnan(when) & ~lone, "time", "the value is blank, yet the unit has other rows")

        self.part_age = None if part_age is None else self._part_ages(part_age, index)
        age = self.part_age if self.part_age is not None else None if ages_unknown else self.start
        if age is not None:
            refuse((when == opens) & (age[index] == 0), "time", "a new part fails at age 0")

        order = np.lexsort((when, index))
        repeated = np.zeros(when.size, dtype=bool)
        repeated[order[1:]] = (np.diff(index[order]) == 0) & (np.diff(when[order]) == 0)
        refuse(repeated, "time", "the unit fails twice at {}, which is a life of 0", when)
        order = order[~np.isnan(when[order])]
        self.failure_unit, self.failure_time = index[order], when[order]

    def _part_ages(self, part_age: ArrayLike, index: Array) -> Array:
        given = times(part_age, "part_age", index.size, blank=True)
        ages = np.full(self.start.size, np.nan)
        np.fmax.at(ages, index, given)  # one row of a unit is enough
        refuse(np.isnan(ages[index]), "part_age", "the value is blank")
        refuse(given < ages[index], "part_age", "the unit has two different ages")
        if not self.ages_unknown:
            refuse(given > self.start[index], "part_age", "{} is older than the position", given)
        return ages

    def columns(self) -> dict[str, Array]:
        quiet = np.setdiff1d(np.arange(self.start.size), self.failure_unit)
        unit = np.concatenate([self.failure_unit, quiet])
        time = np.concatenate([self.failure_time, np.full(quiet.size, np.nan)])
        order = np.argsort(unit, kind="stable")
        unit = unit[order]
        columns = {"unit": self.names[unit], "start": self.start[unit], "end": self.end[unit]}
        columns["time"] = time[order]
        if self.part_age is not None:
            columns["part_age"] = self.part_age[unit]
        return columns
