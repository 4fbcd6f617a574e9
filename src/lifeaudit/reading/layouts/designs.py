"""The layouts that their headings name: windows, pairs, merged records and progressive tests."""

from functools import partial

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.containers import MergedRecords, PairedLives, ProgressiveSample
from lifeaudit.data.errors import quoted
from lifeaudit.reading.columns import Column
from lifeaudit.reading.finding_statuses import find_status, role_of, status_columns
from lifeaudit.reading.finding_times import UNKNOWN, mostly, ordered, time_candidates
from lifeaudit.reading.headings import LIKELY, POSSIBLE, SURE
from lifeaudit.reading.layouts.records import Records, window_records
from lifeaudit.reading.layouts.units import by_unit, unit_names
from lifeaudit.reading.options import Answer, Doubt, use
from lifeaudit.reading.pool import Pool, is_numeric
from lifeaudit.reading.statuses import RIGHT, statuses


def windows(pool: Pool) -> Records | None:
    """A row for each failure, which repeats its unit's window."""
    if not pool.takes("unit", "start", "end", "time", "part_age", "event", "censored", "mode"):
        return None
    units = pool.candidates("unit", lambda _: True)
    units = [each for each in units if each.heading.name == "unit"] or units
    starts, ends = pool.candidates("start"), pool.candidates("end")
    ages = pool.candidates("part_age")
    if not ends:
        return None
    score, found = time_candidates(pool, *units, *starts, *ends, *ages)
    if score < POSSIBLE:
        found = [c for c in pool.free if c.kind == "nothing" and c.heading.says("time")]
    if not found or not _within(found[0], starts[0] if starts else None, ends[0]):
        return None
    if not units:  # a heading that we do not know
        texts = [c for c in pool.free if c.kind == "text" and not c.heading.senses]
        units = [each for each in texts if by_unit(each).constant(ends[0].values)]
        if not units or not starts:
            return None
    if not starts and not (
        by_unit(units[0]).repeats and by_unit(units[0]).constant(ends[0].values)
    ):
        return None
    unit = pool.choose(
        "unit",
        sorted(units, key=lambda each: -len(each.labels.texts))[:1] if _alike(units) else units,
    )
    columns = {"start": starts, "end": ends, "time": found, "part_age": ages}
    sources = {role: pool.choose(role, each) for role, each in columns.items() if each}
    values = {role: pool.times(column) for role, column in sources.items()}
    values.setdefault("start", np.zeros(len(pool)))
    if (status := find_status(pool, needed=False)) is not None:
        sources["time"].refuse(np.isnan(values["time"]) & (status != RIGHT), "the value is blank")
        values["time"] = np.where(status == RIGHT, np.nan, values["time"])
    else:
        sources["time"].refuse(
            np.isnan(values["time"]) & _shares_window(unit, values),
            "the value is blank, yet the window has other rows",
        )
    values["unit"] = unit_names(unit)
    return window_records(sources | {"unit": unit}, pool.options.ages_unknown, None, **values)


def _alike(units: list[Column]) -> bool:
    """A name and a serial number of the same units."""
    return all(np.array_equal(by_unit(each).first, by_unit(units[0]).first) for each in units)


def _within(time: Column, start: Column | None, end: Column) -> bool:
    """Whether the times lie in the windows, and are not merely their lengths."""
    given = np.isfinite(time.values)
    opens = np.zeros(len(time)) if start is None else start.values
    if not given.any():
        return True
    if given.sum() > 1 and np.allclose((end.values - opens)[given], time.values[given], rtol=1e-3):
        return False
    plain = start is not None and all(
        c.heading.name == n for c, n in ((start, "start"), (time, "time"))
    )
    return plain or mostly(((opens <= time.values) & (time.values <= end.values))[given])


def _shares_window(unit: Column, values: dict[str, Array]) -> Array:
    keys = np.array([unit.labels.codes, values["start"], values["end"]]).T
    _, index, sizes = np.unique(keys, axis=0, return_inverse=True, return_counts=True)
    return np.asarray(sizes[index] > 1)


def members(pool: Pool, member: int) -> list[Column]:
    """The times that are headed as the first or second of two."""
    found = [c for c in pool.free if c.heading.member == member and c.kind == "numbers"]
    return [
        each
        for each in found
        if each.heading.says("time") or each.heading.name.split()[0] in ("t", "component")
    ]


def _member_status(pool: Pool, member: int) -> Column | None:
    if named := pool.named.get(f"event_{member}"):
        return named
    for column in pool.free:
        meaning = column.heading
        worded = meaning.has("status", "outcome", "failure", "survivor", "censor")
        stated = (worded and not meaning.says("time")) or meaning.name[:-2] in ("d", "e")
        if meaning.member == member and column.codes and stated:
            return column
    return None


def pairs(pool: Pool) -> Records | None:
    if not pool.takes("time_1", "time_2", "event_1", "event_2"):
        return None
    times = [
        [pool.named[f"time_{n}"]] if f"time_{n}" in pool.named else members(pool, n) for n in (1, 2)
    ]
    if not all(times):
        return None
    events = {f"event_{n}": each for n in (1, 2) if (each := _member_status(pool, n))}
    first, second = times[0][0], times[1][0]
    if not pool.named and not events and ordered(first, second):
        # R and others name an interval's bounds, or entry and exit, in the same way.
        open_ended = any(not np.isfinite(c.values).all() for c in (first, second))
        if open_ended or (first.values == 0).any() or status_columns(pool)[0] >= LIKELY:
            return None
    sources = {f"time_{n}": pool.choose(f"time_{n}", times[n - 1]) for n in (1, 2)}
    values = {}
    for number, (role, column) in enumerate(sources.items(), 1):
        measured = pool.measured(column)
        values[role] = measured.values
        if set(measured.tags) - {"+", ">"} or measured.high is not None:
            pool.times(column)
        elif measured.tags:
            values[f"event_{number}"] = ~np.any(list(measured.tags.values()), axis=0)
    for role, column in events.items():
        sense = "event" if role in pool.named and role_of(column) != "censored" else role_of(column)
        status = statuses(pool.choose(role, [column]), sense, pool.options, pool.notes)
        column.refuse(status > RIGHT, "{} has no place here: a member failed, or it survived")
        values[role] = values.get(role, True) & (status != RIGHT)
        sources[role] = column
    return Records("pairs", PairedLives, values, sources)


def merged(pool: Pool) -> Records | None:
    def exposure(column: Column) -> bool:
        timed = column.heading.has("time", "clock", "life", "bracket")
        return is_numeric(column) and (timed or column.heading.name == "exposure")

    def counted(column: Column) -> bool:
        return is_numeric(column) and not column.heading.has("cumulative", "status", "flag")

    if not pool.takes("failures", "total_time", "stopped"):
        return None
    failures, totals = pool.candidates("failures", counted), pool.candidates("total_time", exposure)
    if not failures or not totals:
        return None
    named = "total_time" in pool.named
    if not named and failures[0].heading.name in ("event", "dead", "death", "died"):
        return None
    sources = {"failures": pool.choose("failures", failures)}
    sources["total_time"] = pool.choose("total_time", totals)
    values = {"failures": pool.counts(sources["failures"])}
    values["total_time"] = pool.times(sources["total_time"])
    if stopped := pool.optional("stopped", lambda _: True):
        sources["stopped"], values["stopped"] = (
            stopped,
            np.array(stopped.labels.texts)[stopped.labels.codes],
        )
    return Records("merged", MergedRecords, values, sources)


def progressive(pool: Pool) -> Records | None:
    if not pool.takes("time", "removed"):
        return None
    removed = pool.candidates(
        "removed", lambda c: is_numeric(c) and (c.counts or c.heading.says("removed") == SURE)
    )
    score, times = time_candidates(pool, *removed)
    if not removed or score < UNKNOWN:
        return None
    if score == UNKNOWN and removed[0].heading.alone("upper") and times[0].heading.name[:1] != "x":
        return None  # beside an unknown heading, R may as well be a right bound
    rank, status = status_columns(pool)
    status = [each for each in status if each not in removed]
    if rank >= LIKELY and status and "removed" not in pool.named:
        if removed[0].heading.says("removed") < SURE:
            return None
        raise Doubt(
            f"column {quoted(removed[0].name)} belongs to a progressive test, where every row is a "
            f"failure, so {quoted(status[0].name)} has no place beside it",
            [
                Answer("each row is one unit", {"ignore": [removed[0].name]}),
                Answer("a progressive test", {"ignore": [status[0].name]}),
                use("it counts the units of each row", count=removed[0].name),
            ],
        )
    sources = {"time": pool.choose("time", times), "removed": pool.choose("removed", removed)}
    values = {"time": pool.times(sources["time"]), "removed": pool.counts(sources["removed"])}
    make = partial(ProgressiveSample, group_size=pool.options.group_size)
    return Records("progressive", make, values, sources)
