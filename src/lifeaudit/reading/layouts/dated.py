"""Records with dates, whose ages are the days since installation."""

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.errors import InputError, quoted
from lifeaudit.reading import dates
from lifeaudit.reading.columns import Column
from lifeaudit.reading.finding_statuses import find_status, status_columns
from lifeaudit.reading.finding_times import find_count, time_candidates
from lifeaudit.reading.headings import LIKELY, SURE
from lifeaudit.reading.layouts.records import Records, life_records, window_records
from lifeaudit.reading.layouts.units import Units, by_unit, names_units, repeating, unit_names
from lifeaudit.reading.measures import date_order, days_of
from lifeaudit.reading.options import Answer, Doubt, leave_out, use
from lifeaudit.reading.pool import Pool
from lifeaudit.reading.statuses import BEGIN, FAILED, INTERVAL, LEFT, RIGHT

_DATED = ("installed", "start", "entry", "lower", "time", "upper", "end")


def dated(pool: Pool) -> Records | None:
    if not pool.takes(*_DATED, "event", "censored", "mode", "count", "unit") or not _by_dates(pool):
        return None
    roles = _roles(pool)
    order = date_order([each for each in pool.columns if each.kind == "dates"], pool.options)
    days = {role: days_of(column, order) for role, column in roles.items()}
    origin = days["installed"]
    roles["installed"].refuse(np.isnan(origin), "the value is blank")
    for role, column in roles.items():
        if role != "entry":
            column.refuse(
                days[role] < origin, f"{{}} is before the date in {quoted(roles['installed'].name)}"
            )
    written = f", written with the {dates.ORDERS[order]}" if order else ""
    pool.notes.append(f"Ages are the days since {quoted(roles['installed'].name)}{written}.")
    column = roles.get("time") or roles["end"]
    status, moment = _events(pool, roles, days)
    count = (
        find_count(pool, moment - origin, status == RIGHT)
        if pool.candidates("count", least=SURE)
        else None
    )
    unit = _log_unit(pool, origin, status)
    units = by_unit(unit) if unit else Units(np.arange(len(pool)))
    ends = np.fmax(np.where(status == RIGHT, moment, np.nan), days.get("end", np.nan))
    end = units.greatest(ends)[units.index] if unit else np.where(status == RIGHT, moment, np.inf)
    until = _until(pool, column, np.isnan(end), order, days)
    whole_day = until + 1 - 1e-9 if float(until).is_integer() else until
    if late := int(((status != RIGHT) & (moment > whole_day)).sum()):
        pool.cautions.append(
            f"Failures dated after --until {dates.written(until)}, which count as survivors to "
            f"that date: {late:,}. To count them, give a later date."
        )
    failed = (status != RIGHT) & ~(moment > whole_day)
    entry = np.fmax(days.get("entry", origin) - origin, 0)
    if unborn := int((origin + entry > whole_day).sum()):
        pool.cautions.append(
            f"Rows that begin after --until {dates.written(until)}, which are left out: "
            f"{unborn:,}. To use them, give a later date."
        )
    end = np.fmax(np.fmin(end, until), origin + entry)
    if unit is not None:
        when = np.where(failed, moment - origin, np.nan)
        last = np.fmax(end - origin, units.greatest(when)[units.index])
        column.refuse(failed & (moment > end + 1), "{} is after the unit's end")
        pool.notes.append(
            f"It is a repair log: each {quoted(unit.name)} has a row for each failure."
        )
        sources = {
            "time": column,
            "unit": pool.choose("unit", [unit]),
            "start": roles.get("entry", roles["installed"]),
        }
        records = window_records(
            sources,
            pool.options.ages_unknown,
            unit=unit_names(unit),
            start=entry,
            end=last,
            time=when,
        )
    else:
        lower, upper = _bounds(
            pool, failed, status, moment - origin, days.get("lower", origin * np.nan) - origin
        )
        records = life_records(
            column,
            np.where(failed, lower, end - origin),
            upper,
            count=(count, pool.counts(count)) if count else None,
            entry=(roles["entry"], entry) if "entry" in roles else None,
        )
    return records.take(origin + entry <= whole_day) if unborn else records


def _by_dates(pool: Pool) -> bool:
    """Whether the ages must come from the dates, as no column holds them all."""
    if given := [pool.named[role] for role in _DATED if role in pool.named]:
        return any(each.kind == "dates" for each in given)
    columns = [each for each in pool.free if _is_dated(each)]
    if len(columns) < 2 or not any(each.kind == "dates" for each in columns):
        return False
    if pool.options.until is not None:
        return True
    if any(
        pool.candidates(role, lambda each: each.kind == "numbers", SURE)
        for role in ("lower", "start", "total_time")
    ):
        return False
    score, times = time_candidates(pool, *status_columns(pool)[1])
    return (
        score < LIKELY
        or bool(times[0].blank.mean() > 0.1)
        or (score < SURE and times[0].variety <= 3 < len(pool))
    )


def _is_dated(column: Column) -> bool:
    meaning = column.heading
    unfilled = column.kind in ("nothing", "faults") and meaning.has("date", "failure", "removed")
    return column.kind == "dates" or unfilled


def _roles(pool: Pool) -> dict[str, Column]:
    """The dates by role: installed, time (of failure), end, and perhaps entry and lower."""

    def having(*senses: str, without: tuple[str, ...] = ()) -> list[Column]:
        return [
            c
            for c in pool.free
            if _is_dated(c) and c.heading.has(*senses) and not c.heading.has(*without)
        ]

    given = {role: pool.choose(role, [pool.named[role]]) for role in _DATED if role in pool.named}
    if "start" in given:
        given["entry" if "installed" in given else "installed"] = given.pop("start")
    if "upper" in given:
        given["time"] = given.pop("upper")
    later = ("failure", "removed", "end")
    steps = {
        "lower": lambda: having("good", "lower"),
        "installed": lambda: (
            having("installed", "service", without=later) or having("start", "entry")
        ),
        "entry": lambda: having("start", "entry", without=later),
        "time": lambda: having(
            "failure", "upper", without=("survivor", "censor", "end", "removed")
        ),
        "end": lambda: having("end", "removed", "survivor", "censor"),
    }
    for role, find in steps.items():
        if role not in given and (found := find()):
            given[role] = pool.choose(role, found)
    rest = [each for each in pool.free if each.kind == "dates"]
    if "installed" not in given and rest:
        filled = [each for each in rest if not each.blank.any()]
        first_of_two = len(rest) + len(given.keys() & {"time", "end"}) == 2
        given["installed"] = pool.choose(
            "installed", (filled[:1] if first_of_two else filled) or rest
        )
        rest.remove(given["installed"])
    if not given.keys() & {"time", "end"} and rest:
        given["time"] = pool.choose("time", rest)
    elif "end" not in given and (
        alternate := [
            c
            for c in rest
            if (c.blank | given["time"].blank).all() or c.heading.name.startswith("last")
        ]
    ):
        given["end"] = pool.choose("end", alternate)
    if "installed" not in given or not given.keys() & {"time", "end"}:
        raise InputError(
            "ages from dates need the date of installation and that of the failure; name them "
            "with --column installed=HEADING and --column time=HEADING"
        )
    return given


def _events(pool: Pool, roles: dict[str, Column], days: dict[str, Array]) -> tuple[Array, Array]:
    """Each row's status, and the day of its failure or of its last sight, if it has one."""
    nothing = np.full(len(pool), np.nan)
    failure, end = days.get("time", nothing), days.get("end", nothing)
    column = roles.get("time") or roles["end"]
    sure = "time" in roles and (column.heading.has("failure") or "time" in pool.named)
    status = find_status(pool, needed=not (sure and column.blank.any()))
    if status is None:
        failure = failure if "time" in roles else end
        status = np.where(np.isnan(failure), RIGHT, FAILED)
        if not sure:
            pool.cautions.append(
                f"There is no status column, so every date in {quoted(column.name)} is taken as a "
                "failure. If some units left for another reason, add a status column."
            )
    column.refuse(status == BEGIN, "the row opens a window; give that date a column of its own")
    moment = np.where(
        status == RIGHT,
        np.where(np.isnan(end), failure, end),
        np.where(np.isnan(failure), end, failure),
    )
    column.refuse((status != RIGHT) & np.isnan(moment), "the unit failed, yet the date is blank")
    if "lower" in days:
        moment = np.where(np.isnan(moment), days["lower"], moment)
        roles["lower"].refuse(days["lower"] > moment, "{} is after the unit's failure")
    return status, moment


def _log_unit(pool: Pool, origin: Array, status: Array) -> Column | None:
    """A unit that repeats with one date of installation has been repaired."""
    for column in repeating(pool):
        units = by_unit(column)
        if "unit" in pool.named:
            pool.roles["installed"].refuse(
                origin != origin[units.first], "the unit has another date above"
            )
            return column
        if not units.constant(origin) or units.total(status == RIGHT).max() > 1:
            continue
        if (
            column.heading.has("label")
            or not (units.total(status != RIGHT)[units.sizes > 1] > 0).all()
        ):
            continue
        if names_units(column) or (
            column.kind == "text"
            and units.sizes.size > 4
            and np.unique(origin).size > 0.8 * units.sizes.size
            and (units.sizes == 1).any()
            and not column.heading.senses
            and (units.total(status == RIGHT)[units.sizes > 1] == 0).all()
        ):
            return column
        raise Doubt(
            f"rows with the same {quoted(column.name)} may be one system's failures, or "
            "separate lives",
            [use("a repair log", unit=column.name), leave_out(column.name, "separate lives")],
        )
    return None


def _until(pool: Pool, column: Column, open_: Array, order: str, days: dict[str, Array]) -> float:
    if pool.options.until is not None:
        return dates.last_day(pool.options.until, order)
    if not open_.any():
        return np.inf
    latest = dates.written(np.ceil(max(np.nanmax(each, initial=-np.inf) for each in days.values())))
    raise Doubt(
        f"{column.place(int(np.argmax(open_)))}: the unit is still running, and the file does not "
        "say when observation ended. Give that day with --until",
        [Answer("if it ended on the file's latest date", {"until": latest})],
    )


def _bounds(
    pool: Pool, failed: Array, status: Array, age: Array, good: Array
) -> tuple[Array, Array]:
    upper = np.where(failed, age, np.nan)
    early = np.isin(status, (LEFT, INTERVAL)) | ("lower" in pool.roles)
    lower = np.where(np.isnan(good), np.where(early, 0, age), good)
    if first_day := int((upper == 0).sum()):
        pool.cautions.append(
            f"Failures on the day of installation, taken to lie within the first day: "
            f"{first_day:,}. If those units never started, leave them out."
        )
    return lower, np.where(upper == 0, 1, upper)
