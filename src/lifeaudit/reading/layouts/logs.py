"""Repair logs: several rows for each system, at its cumulative ages or from start to stop."""

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.errors import InputError, quoted
from lifeaudit.reading.columns import Column
from lifeaudit.reading.layouts.records import Records, life_records, window_records
from lifeaudit.reading.layouts.units import Units, by_unit, names_units, repeating, unit_names
from lifeaudit.reading.options import EVERY, Doubt, leave_out, use
from lifeaudit.reading.pool import Pool
from lifeaudit.reading.statuses import BEGIN, FAILED, RIGHT, worded


def cumulative_log(
    pool: Pool, time: Column, ages: Array, status: Array, count: Array | None
) -> Records | None:
    """The log, if the rows are one. Read as lives, its ages would be taken for lifetimes."""
    if "unit" in pool.every:
        return _log(pool, time, ages, status, count, None, Units(np.zeros(ages.size, dtype=int)))
    if "unit" in pool.named:
        unit = pool.named["unit"]
        return _log(
            pool, time, ages, status, count, unit, _units_of_log(pool, unit, ages, status, count)
        )
    words = set(worded(pool.roles["event"]).values()) if "event" in pool.roles else set()
    logged = bool(words & {"repair", "begin"}) and "end" in words
    candidates = repeating(pool)
    for unit in candidates:
        units = _units_of_log(pool, unit, ages, status, count)
        closed, several = _closed(units, ages, status, count), units.sizes.size > 1
        if (closed.all() or "begin" in words) and (logged or (names_units(unit) and several)):
            return _log(pool, time, ages, status, count, unit, units)
        failing = units.total(status == FAILED) > 0
        mostly_closed = closed[failing].sum() > max(failing.sum() / 2, 1)
        if (
            (logged and names_units(unit))
            or mostly_closed
            or (names_units(unit) and _rises(units, ages, status))
        ):
            raise Doubt(
                f"rows with the same {quoted(unit.name)} may be one system's failures at its "
                "cumulative ages, or separate lives",
                [use("a repair log", unit=unit.name), leave_out(unit.name, "separate lives")],
            )
        if names_units(unit):
            pool.notes.append(
                f"Values of {quoted(unit.name)} repeat. Each row is taken as a life of its own."
            )
    alone = Units(np.zeros(ages.size, dtype=int))
    hinted = logged or time.heading.has("cumulative")
    if hinted and not pool.ignored and "time" not in pool.named and _rises(alone, ages, status):
        if logged and _closed(alone, ages, status, count).all():
            return _log(pool, time, ages, status, count, None, alone)
        if time.heading.has("cumulative") and (status == RIGHT).sum() <= 1:
            raise Doubt(
                f"the times in {quoted(time.name)} may be one system's failures at its cumulative "
                "ages, or separate lives",
                [use("a repair log", unit=EVERY), use("separate lives", time=time.name)],
            )
    return None


def _units_of_log(
    pool: Pool, unit: Column, ages: Array, status: Array, count: Array | None
) -> Units:
    """Systems may be numbered afresh within each site or fleet."""
    units = by_unit(unit)
    if names_units(unit) and (units.total(status == RIGHT) > 1).any():
        for other in pool.free:
            if other is not unit and other.codes and 1 < len(other.codes) <= 20:
                joint = units.index * len(other.codes) + other.labels.codes
                finer = Units(np.unique(joint, return_inverse=True)[1])
                if finer.repeats and _closed(finer, ages, status, count).all():
                    return finer
    return units


def _closed(units: Units, ages: Array, status: Array, count: Array | None) -> Array:
    """Which units have exactly one row that is no failure, at their greatest age."""
    ends = status == RIGHT
    closed = units.total(ends) == 1
    if closed.any():
        closed &= units.greatest(np.where(ends, ages, np.nan)) == units.greatest(ages)
    if count is not None:
        closed &= units.total(ends & (count > 1)) == 0
    return np.asarray(closed)


def _rises(units: Units, ages: Array, status: Array) -> bool:
    """Whether ages rise within the units, as a log's do, and more than a slip could explain."""
    order, follows = units.in_order(np.arange(ages.size))
    if follows.sum() < max(0.15 * ages.size, 2) or (np.diff(ages[order])[follows[1:]] < 0).any():
        return False
    after_failure = follows[1:] & (status[order][:-1] == FAILED)
    return bool(units.total(status == RIGHT).max() <= 1 or not after_failure.any())


def _log(
    pool: Pool,
    time: Column,
    ages: Array,
    status: Array,
    count: Array | None,
    unit: Column | None,
    units: Units,
) -> Records:
    time.refuse(np.isnan(ages), "the value is blank")
    time.refuse(
        ~np.isin(status, (FAILED, RIGHT, BEGIN)), "a repair log needs the time of each failure"
    )
    failed = status == FAILED
    if count is not None:
        failed &= count != 0
        if extra := int((count[failed & (count > 1)] - 1).sum()):
            pool.cautions.append(
                f"Column {quoted(pool.roles['count'].name)} counts several failures at one time, "
                f"which count once: {extra:,} fewer. If they are of different parts, give each "
                "part its own unit."
            )
    if (status == BEGIN).any():
        start, end = _windows(time, ages, status, units)
    else:
        entry = pool.roles.get("entry")
        start = -units.greatest(-pool.times(entry))[units.index] if entry else np.zeros(ages.size)
        end = units.greatest(ages)[units.index]
        if unended := int((units.total(status == RIGHT) == 0).sum()):
            pool.cautions.append(
                f"Systems without an end row, taken as watched until their last failure: "
                f"{unended:,}. If they ran on, add a row for each with its last age."
            )
    names = np.full(ages.size, "1", dtype=object)
    if unit is not None:
        names = unit_names(pool.choose("unit", [unit]), units)
        if units.sizes.size > by_unit(unit).sizes.size:
            pool.notes.append(f"The values of {quoted(unit.name)} start afresh in each group.")
            names = np.array(
                [f"{name} ({at + 1})" for name, at in zip(names, units.index, strict=True)],
                dtype=object,
            )
    pool.notes.append("It is a repair log: each row is at its system's cumulative age.")
    sources = {"time": time} | ({"unit": unit} if unit else {})
    when = np.where(failed, ages, np.nan)
    return window_records(
        sources, pool.options.ages_unknown, unit=names, start=start, end=end, time=when
    )


def _windows(time: Column, ages: Array, status: Array, units: Units) -> tuple[Array, Array]:
    """Each row's window, where rows open and close them."""
    order, follows = units.in_order(ages, status)  # at one age: failure, end, start
    opens = (status[order] == BEGIN) | ~follows
    window = Units(np.empty(ages.size, dtype=np.intp))
    window.index[order] = np.cumsum(opens) - 1
    start = np.nan_to_num(window.greatest(np.where(status == BEGIN, ages, np.nan)))
    end = window.greatest(np.where(status == RIGHT, ages, np.nan))[window.index]
    time.refuse(np.isnan(end) & (status == BEGIN), "the window that opens at {} has no end")
    time.refuse(window.total(status == RIGHT)[window.index] > 1, "the window of {} has two ends")
    time.refuse(~(ages <= end), "{} is outside the unit's windows")
    return start[window.index], end


def chained_by(pool: Pool, start: Column, stop: Column) -> Column | None:
    """The column whose units' rows follow one another from start to stop."""
    for unit in repeating(pool):
        order, follows = by_unit(unit).in_order(start.values, stop.values)
        gaps = (start.values[order][1:] - stop.values[order][:-1])[follows[1:]]
        if "unit" in pool.named or not gaps.size:
            return unit
        if (gaps == 0).mean() > 0.5 and ((gaps >= 0).all() or names_units(unit)):
            return unit
        if names_units(unit) and (gaps >= 0).all():
            return unit
    return None


def start_stop(pool: Pool, unit: Column, start: Column, stop: Column, status: Array) -> Records:
    """A log if a row follows its unit's failure, and otherwise single lives in several pieces."""
    units = by_unit(pool.choose("unit", [unit]))
    opens, closes = (
        pool.times(pool.choose("start", [start])),
        pool.times(pool.choose("end", [stop])),
    )
    for column, values in ((start, opens), (stop, closes)):
        column.refuse(np.isnan(values), "the value is blank")
    stop.refuse(closes < opens, "{} is before the row's start")
    stop.refuse(status > RIGHT, "start and stop rows need the time of each failure")
    order, follows = units.in_order(opens, closes)
    failed = status == FAILED
    if (follows[1:] & failed[order][:-1]).any():
        pool.notes.append(
            "It is a repair log: each row runs from one event of its system to the next."
        )
        when = np.where(failed, closes, np.nan)
        sources = {"unit": unit, "start": start, "end": stop, "time": stop}
        return window_records(
            sources,
            pool.options.ages_unknown,
            unit=unit_names(unit),
            start=opens,
            end=closes,
            time=when,
        )
    gaps = opens[order] - np.roll(closes[order], 1)
    if (overlaps := follows & (gaps < 0)).any():
        row = int(order[np.argmax(overlaps)])
        raise InputError(f"{start.place(row)}: it overlaps another row of the unit")
    joined = follows & (gaps == 0)
    firsts, lasts = order[~joined], order[~np.roll(joined, -1)]
    pool.notes.append(f"Rows that continue a unit's life are joined to it: {joined.sum():,}.")
    if resumed := int((follows & ~joined).sum()):
        pool.notes.append(
            f"Lives that resume after a gap, and so count as a late entry: {resumed:,}."
        )
    upper = np.where(failed, closes, np.nan)[lasts]
    return life_records(stop, closes[lasts], upper, lasts, entry=(start, opens[firsts]))
