"""Which dates begin and end each life."""

from lifeaudit.data.errors import InputError
from lifeaudit.reading.columns.column import Column
from lifeaudit.reading.headings import LIKELY, SURE
from lifeaudit.reading.roles.pool import Pool
from lifeaudit.reading.roles.status import sure_statuses
from lifeaudit.reading.roles.times import time_candidates

DATED = ("installed", "start", "entry", "lower", "time", "upper", "end")
_LATER = ("failure", "removed", "end")
# In turn: a role, the senses that give a date this role, and those that forbid it.
_HEADINGS = (
    ("lower", ("good", "lower"), ()),
    ("installed", ("installed", "service"), _LATER),
    ("installed", ("start", "entry"), _LATER),
    ("entry", ("start", "entry"), _LATER),
    ("time", ("failure", "upper"), ("survivor", "censor", "end", "removed")),
    ("end", ("end", "removed", "survivor", "censor"), ()),
)


def by_dates(pool: Pool) -> bool:
    """Whether the ages must come from the dates, as no column holds them all."""
    if given := [pool.named[role] for role in DATED if role in pool.named]:
        return any(each.kind == "dates" for each in given)
    columns = [each for each in pool.free if _is_dated(each)]
    if len(columns) < 2 or not any(each.kind == "dates" for each in columns):
        return False
    if pool.options.until is not None:
        return True
    spans = ("lower", "start", "total_time")
    if any(pool.candidates(role, lambda each: each.kind == "numbers", SURE) for role in spans):
        return False
    score, times = time_candidates(pool, *sure_statuses(pool))
    if score < LIKELY or times[0].blank.mean() > 0.1:
        return True
    return times[0].variety <= 3 < len(pool) / 2  # a rating, such as a design life


def _is_dated(column: Column) -> bool:
    """Where nothing has failed, the column of failure dates is blank."""
    unfilled = column.kind in ("nothing", "faults") and column.heading.has("date", *_LATER)
    return column.kind == "dates" or unfilled


def find_dates(pool: Pool) -> dict[str, Column]:
    """By role: installed, time (of failure) or end or both, and perhaps entry and lower."""
    found = {role: pool.choose(role, [pool.named[role]]) for role in DATED if role in pool.named}
    if "start" in found:
        found["entry" if "installed" in found else "installed"] = found.pop("start")
    if "upper" in found:
        found["time"] = found.pop("upper")
    for role, wanted, forbidden in _HEADINGS:
        headed = [c for c in pool.free if c.heading.has(*wanted) and not c.heading.has(*forbidden)]
        if role not in found and (columns := [each for each in headed if _is_dated(each)]):
            found[role] = pool.choose(role, columns)
    _by_values(pool, found)
    if "installed" not in found or not found.keys() & {"time", "end"}:
        raise InputError(
            "ages from dates need the date of installation and that of the failure; name them "
            "with --column installed=HEADING and --column time=HEADING"
        )
    return found


def _by_values(pool: Pool, found: dict[str, Column]) -> None:
    """Every unit has a date of installation, and a survivor has its last date in another column."""
    rest = [each for each in pool.free if each.kind == "dates"]
    if "installed" not in found and rest:
        filled = [each for each in rest if not each.blank.any()]
        first_of_two = len(rest) + len(found.keys() & {"time", "end"}) == 2
        found["installed"] = pool.choose(
            "installed", (filled[:1] if first_of_two else filled) or rest
        )
        rest.remove(found["installed"])
    if not rest or "end" in found:
        return
    if "time" not in found:
        found["time"] = pool.choose("time", rest)
        return
    blank = found["time"].blank
    last = [c for c in rest if (c.blank != blank).all() or c.heading.name.startswith("last")]
    if last:
        found["end"] = pool.choose("end", last)
