"""Failure histories seen through windows: simulated, and cut into the likelihood's pieces."""

from dataclasses import dataclass

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.containers import WindowData


@dataclass(frozen=True)
class Histories:
    """Units and their failures, sorted by unit and then by time."""

    start: Array
    end: Array
    failure_unit: Array
    failure_time: Array
    age: Array  # of the part in place at the start; NaN where it is unknown
    overrun: Array  # life left at the end, which only a simulation knows

    @classmethod
    def of(cls, data: WindowData) -> "Histories":
        unknown = np.full(data.start.size, np.nan)
        age = unknown if data.ages_unknown else np.where(data.start == 0, 0.0, np.nan)
        age = age if data.part_age is None else data.part_age
        return cls(data.start, data.end, data.failure_unit, data.failure_time, age, unknown)

    def cut(self) -> tuple[Array, Array, Array, Array, Array]:
        """By unit: whether it failed, the wait for that or for the end, and the time since its
        last failure. Then the whole lives, and the unit of each."""
        unit, time = self.failure_unit, self.failure_time
        first, last = np.diff(unit, prepend=-1) > 0, np.diff(unit, append=self.start.size) > 0
        failed = np.zeros(self.start.size, dtype=bool)
        failed[unit] = True
        wait, tail = self.end - self.start, np.zeros(self.start.size)
        wait[failed] = time[first] - self.start[failed]
        tail[failed] = self.end[failed] - time[last]
        return failed, wait, tail, np.diff(time, prepend=0.0)[~first], unit[~first]


def simulate_histories(
    shape: float | Array,
    scale: float | Array,
    start: Array,
    end: Array,
    rng: np.random.Generator,
    *,
    equilibrium: bool = False,
) -> Histories:
    """Positions that start new at time 0, or that are in equilibrium when their window opens."""
    size = start.size
    shapes, scales = np.broadcast_to(shape, size), np.broadcast_to(scale, size)

    def lives(units: Array) -> Array:
        return scales[units] * rng.standard_exponential(units.size) ** (1 / shapes[units])

    units = np.arange(size)
    if equilibrium:  # the life that spans a given time is length-biased
        life = scales * rng.standard_gamma(1 + 1 / shapes) ** (1 / shapes)
        installed = start - rng.random(size) * life
        due = installed + life
    else:
        installed, due = np.zeros(size), lives(units)
    seen_units, seen_times = [units[:0]], [due[:0]]
    while (units := units[due[units] <= end[units]]).size:
        inside = due[units] > start[units]
        seen_units.append(units[inside])
        seen_times.append(due[units[inside]])
        installed[units[~inside]] = due[units[~inside]]
        # A life too short for the clock to show still has to end after it began.
        due[units] = np.maximum(due[units] + lives(units), np.nextafter(due[units], np.inf))
    unit, time = np.concatenate(seen_units), np.concatenate(seen_times)
    order = np.argsort(unit, kind="stable")
    return Histories(start, end, unit[order], time[order], start - installed, due - end)


@dataclass(frozen=True)
class Openings:
    """Waits, from a window's start, on a part of unknown age."""

    start: Array
    wait: Array
    failed: Array


@dataclass(frozen=True)
class Pieces:
    """Equal-sized samples of units, as parts of known age and as openings."""

    samples: int
    entry: Array
    leave: Array  # the age at failure or censoring
    failed: Array
    sample: Array
    openings: Openings
    opening_sample: Array
    whole_lives: Array  # by sample
    failures: Array  # by sample
    window: Array  # the lengths of one sample's windows

    @classmethod
    def of(cls, histories: Histories, samples: int = 1, *, use_ages: bool = False) -> "Pieces":
        failed, wait, tail, whole, whole_unit = histories.cut()
        units = failed.size // samples
        sample = np.arange(failed.size) // units
        known = np.isfinite(histories.age) & use_ages
        age, running = histories.age[known], tail > 0
        owner = np.r_[sample[known], sample[whole_unit], sample[running]]
        return cls(
            samples,
            np.r_[age, np.zeros(owner.size - age.size)],
            np.r_[age + wait[known], whole, tail[running]],
            np.r_[failed[known], np.ones(whole.size, bool), np.zeros(running.sum(), bool)],
            owner,
            Openings(histories.start[~known], wait[~known], failed[~known]),
            sample[~known],
            np.bincount(sample[whole_unit], minlength=samples)
            + np.bincount(sample[known & failed], minlength=samples),
            np.bincount(sample[histories.failure_unit], minlength=samples),
            (histories.end - histories.start)[:units],
        )
