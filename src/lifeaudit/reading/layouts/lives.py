"""A row for each life, or for each count of like lives: a time, or two bounds."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.errors import InputError, quoted
from lifeaudit.reading.columns import Column
from lifeaudit.reading.finding_statuses import find_status, status_columns
from lifeaudit.reading.finding_times import (
    NEVER,
    OTHER,
    UNKNOWN,
    find_count,
    find_entry,
    is_opaque,
    mostly,
    ordered,
    time_candidates,
)
from lifeaudit.reading.headings import LIKELY, SURE
from lifeaudit.reading.layouts import logs
from lifeaudit.reading.layouts.bounds import from_bounds, from_time
from lifeaudit.reading.layouts.designs import members
from lifeaudit.reading.layouts.records import Records, life_records
from lifeaudit.reading.options import Answer, Doubt, leave_out, use
from lifeaudit.reading.pool import Pool, is_numeric
from lifeaudit.reading.statuses import BEGIN, FAILED, INTERVAL, LEFT, RIGHT, worded
from lifeaudit.reading.vocabulary import listed

_ROLES = ("time", "lower", "upper", "start", "end", "installed", "event", "censored", "mode")


class Pair(NamedTuple):
    """Two columns of times. With `bounds`, their headings say that a failure lies between them."""

    first: Column
    second: Column
    bounds: bool


def lives(pool: Pool) -> Records | None:
    if not pool.takes(*_ROLES, "count", "entry", "unit"):
        return None
    _check_truncation(pool)
    if pair := find_pair(pool):
        return _between(pool, pair) if pair.bounds else _from_start_to_end(pool, pair)
    time = _find_time(pool)
    measured = pool.measured(time)
    told = bool(measured.tags) or measured.high is not None
    status = find_status(pool, needed=not told)
    if status is None and not told:
        status = _status_by_date(pool)
    if status is None and not told:
        pool.notes.append("There is no status column, so every row is a failure.")
        _mind_unknown_words(pool, time)
    ages = measured.values
    if origin := pool.named.get("installed"):
        ages = ages - pool.times(pool.choose("installed", [origin]))
        origin.refuse(ages < 0, "{} is after the unit's own time")
        pool.notes.append(f"Each life is {quoted(time.name)} less {quoted(origin.name)}.")
    lower, upper, status = from_time(pool, time, measured._replace(values=ages), status)
    entry = find_entry(pool, time)
    count = _counted(pool, ages, status == RIGHT)
    exact = measured.high is None and not np.isin(status, (LEFT, INTERVAL)).any()
    may_be_log = exact or "unit" in pool.options.columns
    if may_be_log and (log := logs.cumulative_log(pool, time, ages, status, count and count[1])):
        return log
    time.refuse(
        status == BEGIN, "a window opens at {}; name the systems with --column unit=HEADING"
    )
    return life_records(time, lower, upper, count=count, entry=_entered(pool, entry))


def _counted(pool: Pool, times: Array, survived: Array) -> tuple[Column, Array] | None:
    if (column := find_count(pool, times, survived)) is None:
        return None
    values = pool.counts(column)
    if empty := int((values == 0).sum()):
        pool.notes.append(f"Rows with a count of 0, which add nothing: {empty:,}.")
    return column, values


def _entered(pool: Pool, column: Column | None) -> tuple[Column, Array] | None:
    if column is None:
        return None
    values = pool.times(column)
    if (blank := np.isnan(values)).sum() > 1 and not (values == 0).any():
        pool.notes.append(
            f"A blank in {quoted(column.name)} means that the unit was watched from new."
        )
        values = np.where(blank, 0, values)
    return column, values


def _check_truncation(pool: Pool) -> None:
    """Only late entry is modelled, so a column that names another kind is not passed over."""
    for column in pool.free:
        if column.heading.has("entry") and column.kind == "text" and column.codes:
            said = {code: sense for code, sense in worded(column).items() if len(code) > 3}
            others = [code for code, sense in said.items() if sense in ("right", "interval")]
            codes, texts = column.labels
            rows = np.array([text.casefold() in others for text in texts])[codes]
            column.refuse(rows, "{} truncation is not modelled, only late entry (left truncation)")
        elif (
            (column.heading.has("entry") and column.heading.has("upper"))
            or column.heading.name == "tr"
        ) and column.kind == "numbers":
            column.refuse(np.isfinite(column.values), "right truncation is not modelled")


def _find_time(pool: Pool) -> Column:
    rank, status = status_columns(pool)
    status = status if rank >= LIKELY else []
    counts = pool.candidates("count", least=SURE) + pool.candidates("entry", least=SURE)
    score, found = time_candidates(pool, *status, *counts)
    unread = [c for c in pool.free if c.kind != "numbers" and c.heading.says("time") == SURE]
    if score < LIKELY and (unread := [each for each in unread if each not in status]):
        return pool.choose("time", unread[:1])  # and so its first cell is refused
    names = listed([each.name for each in pool.columns], 12)
    priced = any(each.heading.has("foreign") for each in pool.free) and not status
    found = [each for each in found if not each.numbers_rows] or found
    if score == OTHER and len(pool.free) > 1:
        found = [each for each in found if each.heading.has("other")]
    if score == NEVER or not found or (score == OTHER and priced):
        raise InputError(
            f"no column holds lifetimes: the columns are {names}. If one does, name it with "
            "--column time=HEADING"
        )
    if len(found) == 1 and score <= UNKNOWN:
        alone = sum(each.kind == "numbers" and not each.numbers_rows for each in pool.free) <= 1
        if priced or (not status and not alone and (score == OTHER or len(pool.free) > 4)):
            name = found[0].name
            raise Doubt(
                f"no heading names a time: the columns are {names}",
                [use(f"{quoted(name)} holds the lifetimes", time=name)],
            )
    return pool.choose("time", found)


def _status_by_date(pool: Pool) -> Array | None:
    """Beside the times, a date of failure that is blank for the survivors."""
    for column in pool.free:
        if column.kind == "dates" and column.heading.has("failure") and column.blank.any():
            pool.notes.append(
                f"A unit with a date in {quoted(column.name)} failed; the others survived."
            )
            return np.where(pool.choose("event", [column]).blank, RIGHT, FAILED)
    return None


def _mind_unknown_words(pool: Pool, time: Column) -> None:
    """Two words that we do not know may be a status in another language."""
    for column in pool.free:
        codes = set(column.codes or ())
        if column.kind != "text" or len(codes) != 2 or column in pool.labels:
            continue
        longest = time.values == np.nanmax(time.values)
        for label in (0, 1):
            rows = column.labels.codes == label
            if rows.sum() > 1 and longest[rows].all():
                raise Doubt(
                    f"column {quoted(column.name)} looks like a status: one of its two values "
                    "stands only at the longest time",
                    [
                        use("it is the status", event=column.name),
                        leave_out(column.name, "every unit failed"),
                    ],
                )
        if not column.heading.senses and all(code.isalpha() and len(code) > 2 for code in codes):
            pool.cautions.append(
                f"Column {quoted(column.name)} could be a status, and was not used. Name its role "
                "with --column, or silence this with --ignore."
            )


def find_pair(pool: Pool) -> Pair | None:
    named = pool.named
    if (
        named.keys() & {"entry", "installed"}
        and "time" in named
        and not named.keys() & {"lower", "upper"}
    ):
        return None
    lowers, uppers = pool.candidates("lower"), pool.candidates("upper")
    starts = pool.candidates("start") or members(pool, 1)
    ends = pool.candidates("end") or members(pool, 2)
    taken = [*lowers, *uppers, *starts, *ends, *pool.candidates("entry", least=SURE)]
    score, times = time_candidates(pool, *taken)
    plain = any(each.heading.says("lower") == SURE for each in lowers) and uppers
    time = times[:1] if score >= (SURE if plain else LIKELY) else []
    options = [
        (lowers, uppers, True),
        (starts, ends, False),
        (starts or time, uppers, True),
        (lowers, ends or time, True),
        (time, [each for each in ends if each.heading.member], True),
        ([each for each in starts if each.heading.says("start") == SURE], time, False),
    ]
    for firsts, seconds, bounds in options:
        if not firsts or not seconds or firsts[0] is seconds[0]:
            continue
        pair = Pair(firsts[0], seconds[0], bounds)
        given = any(each in named.values() for each in pair[:2] if each is not named.get("time"))
        if not given and named.keys() & {"lower", "upper", "start", "end"}:
            continue
        sure = firsts is lowers and seconds is uppers and not time
        if not (given or sure or ordered(pair.first, pair.second)):
            continue
        if not (given or sure or _on_one_scale(pair)):
            continue
        if time and time[0] not in pair[:2] and not given and _time_suffices(pool, pair, time[0]):
            return None
        for role, columns in (("lower", firsts), ("upper", seconds)):
            if len(columns) > 1:
                pool.choose(role, columns)
        return pair
    return _pair_by_values(pool, score, times)


def _on_one_scale(pair: Pair) -> bool:
    """A heading such as `High` or `Initial crack` may stand above something else."""
    units = {each.heading.unit for each in pair[:2]} - {""}
    coded = any(
        each.codes and set(each.codes) <= {"0", "1"} and len(each.codes) > 1 for each in pair[:2]
    )
    stems = {each.heading.unknown for each in pair[:2]}
    return not coded and (len(stems) == 1 or len(units) == 1)


def _time_suffices(pool: Pool, pair: Pair, time: Column) -> bool:
    first, second, times = pair.first.values, pair.second.values, time.values
    if (
        not pair.bounds
        and logs.chained_by(pool, pair.first, pair.second)
        and "time" not in pool.named
    ):
        return False
    if time.blank.any() and (time.blank != (pair.first.blank & pair.second.blank)).all():
        pool.choose("time", [time])  # the exact failures have a column of their own
        return False
    inside = ~((times < first) | (times > second))
    if "time" in pool.named or not mostly(inside) or np.allclose(second - first, times, rtol=1e-3):
        return True
    raise Doubt(
        f"the lives may be the times in {quoted(time.name)}, or lie between "
        f"{quoted(pair.first.name)} and {quoted(pair.second.name)}",
        [
            Answer("between the bounds", {"ignore": [time.name]}),
            Answer("at the times", {"ignore": [pair.first.name, pair.second.name]}),
        ],
    )


def _pair_by_values(pool: Pool, score: int, times: list[Column]) -> Pair | None:
    """Neighbouring columns without telling headings, of which the first is never the greater."""
    unknown = [
        c for c in pool.free if is_numeric(c) and not c.heading.senses and not c.numbers_rows
    ]
    if score >= LIKELY:  # only a status that speaks of intervals calls for a second time
        spoken = any("interval" in worded(each).values() for each in status_columns(pool)[1])
        later = [c for c in unknown if spoken and c.blank.any() and ordered(times[0], c)]
        return Pair(times[0], later[0], True) if len(later) == 1 else None
    for first, second in pairwise(unknown):
        if not (is_opaque(first) and is_opaque(second)) or (first.values > second.values).any():
            continue
        if min(first.variety, second.variety) < 3 or (first.blank & second.blank).any():
            continue
        open_ended = not np.isfinite(first.values + second.values).all()
        return Pair(first, second, open_ended) if open_ended or len(unknown) <= 3 else None
    return None


def _between(pool: Pool, pair: Pair) -> Records:
    first, second = pool.choose("lower", [pair.first]), pool.choose("upper", [pair.second])
    if pool.named.get("time") in pair[:2]:
        pool.roles["time"] = pool.named["time"]
    for role in ("start", "end"):
        if pool.named.get(role) in pair[:2]:
            pool.roles[role] = pool.named[role]
    open_ended = not np.isfinite(first.values + second.values).all()
    status = find_status(
        pool,
        bounded=True,
        needed=open_ended and first.heading.says("lower") == 0 and first.heading.says("time") > 0,
    )
    lower, upper = from_bounds(pool, first, second, status)
    entry = pool.optional("entry", least=SURE)
    count = _counted(pool, lower + np.nan_to_num(upper, posinf=0) * np.pi, ~np.isfinite(upper))
    if count is None and (failures := pool.candidates("failures", lambda each: each.counts)):
        count = pool.choose("count", failures), pool.counts(failures[0])
    return life_records(
        first, lower, upper, count=count, entry=_entered(pool, entry), upper=(second, upper)
    )


def _from_start_to_end(pool: Pool, pair: Pair) -> Records:
    """The two may be a failure's bounds, a unit's entry and exit, or readings of a meter."""
    start, end = pair[:2]
    rank, status_in = status_columns(pool)
    status_in = status_in if rank >= LIKELY else []
    open_ended = not np.isfinite(start.values + end.values).all()
    spoken = any({"left", "interval"} & set(worded(each).values()) for each in status_in)
    if spoken or (open_ended and "unit" not in pool.named):
        return _between(pool, pair)
    if (status_in or "unit" in pool.named) and (unit := logs.chained_by(pool, start, end)):
        pool.free = [each for each in pool.free if each not in pair[:2]]
        status = find_status(pool)
        status = np.full(len(pool), FAILED) if status is None else status
        return logs.start_stop(pool, unit, start, end, status)
    exact = (start.values == end.values).mean() > 0.1
    gridded = np.isin(end.values, start.values).mean() > 0.5 or start.heading.name == "from"
    if exact or (gridded and not status_in):
        return _between(pool, pair)
    late = use("units entered at the start", entry=start.name, time=end.name)
    answers = [
        late,
        use("each life is the end less the start", installed=start.name, time=end.name),
        use("each failure lies between the two", lower=start.name, upper=end.name),
    ]
    conventional = end.heading.name in ("stop", "tstop", "exit") or (start.values == 0).mean() > 0.3
    if status_in and conventional:
        pool.named = {r: c for r, c in pool.named.items() if r not in ("start", "end")}
        pool.named |= {"entry": start, "time": end}
        pool.free = [each for each in pool.free if each not in pair[:2]]
        return lives(pool) or _between(pool, pair)
    raise Doubt(
        f"{quoted(start.name)} and {quoted(end.name)} can be read in several ways",
        answers if status_in else answers[::-1],
    )
