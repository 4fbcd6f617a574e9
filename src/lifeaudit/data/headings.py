"""What each column is, and which layout the columns make."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from lifeaudit.data.cells import FAILED, MISSING, NO, RUNNING, YES, code
from lifeaudit.data.errors import InputError, NoHeadingsError
from lifeaudit.data.sheets import Column, Row, Sheet, quoted

_UNITS = {
    "hours": "h hr hrs hour hours",
    "minutes": "min mins minutes",
    "seconds": "s sec secs seconds",
    "days": "d day days",
    "weeks": "week weeks",
    "months": "month months",
    "years": "y yr yrs year years",
    "cycles": "cycles",
    "miles": "mi miles",
    "km": "km kilometres kilometers",
}
UNITS = {word: unit for unit, words in _UNITS.items() for word in words.split()}

# Before the bar, headings that are surely meant. After it, ones that serve if nothing else does.
_SYNONYMS = {
    "time": "times, duration, life, lifetime, life time, ttf, time to failure, failure time, "
    "hours, hrs, cycles, operating time, operating hours, run time, runtime, running time, "
    "running hours, run hours, survival time, time to event, hours to failure, cycles to "
    "failure, days to failure, age at failure, time in service, service hours | t, age, days, "
    "weeks, months, years, minutes, seconds, miles, km, mileage, distance",
    "event": "status, failed, failure, is failed, has failed, event observed, event indicator, "
    "failure indicator, failure flag, failure status | state, outcome, result, fail, dead, delta",
    "censored": "is censored, right censored, suspended, is suspended | suspension, survived",
    "count": "counts, qty, quantity, frequency, freq, number of units, number in state | n",
    "entry": "entry time, entry age, age at entry, late entry, left truncation, truncation |",
    "lower": "lower bound, lower limit, lower time, time lower, interval start | left, from, low",
    "upper": "upper bound, upper limit, upper time, time upper, interval end | right, to, high",
    "removed": "removals, withdrawn, withdrawals, number removed, units removed | r, ri",
    "failures": "number of failures, no of failures, failure count, n failures | r",
    "total_time": "total hours, total operating time, total operating hours, cumulative time, "
    "cumulative hours, total duration, total time on test | exposure",
    "stopped": "stopped by, stopped at, stop rule, terminated |",
    "time_1": "hours 1, life 1, lifetime 1, duration 1, component 1 | t 1",
    "time_2": "hours 2, life 2, lifetime 2, duration 2, component 2 | t 2",
    "unit": "| unit, unit id, position, id, serial, serial number, asset, system, machine",
    "start": "window start, start time | from",
    "end": "window end, end time | stop, to",
    "part_age": "age at start, initial age |",
}
ROLES = tuple(_SYNONYMS)
_SURE = {
    name.strip(): role
    for role, names in _SYNONYMS.items()
    for name in [*names.split("|")[0].split(","), role.replace("_", " ")]
    if name.strip() and role != "unit"
}
_POSSIBLE = {
    role: [n.strip() for n in names.split("|")[1].split(",") if n]
    for role, names in _SYNONYMS.items()
}

# Each layout's needed and optional columns, most specific first.
LAYOUTS = (
    ("window", ("unit", "start", "end", "time"), ("part_age",)),
    ("pairs", ("time_1", "time_2"), ()),
    ("merged", ("failures", "total_time"), ("stopped",)),
    ("progressive", ("time", "removed"), ()),
    ("life", ("lower", "upper"), ("count", "entry")),
    ("life", ("time",), ("event", "censored", "count", "entry")),
)
DURATIONS = ("time", "entry", "lower", "upper", "time_1", "time_2", "start", "end", "part_age")
NEEDED = (
    "the columns must include time; lower and upper; time and removed; failures and total_time; "
    "time_1 and time_2; or unit, start, end and time. Name others with --column ROLE=HEADING"
)
_TOTALS = ("total", "totals", "grand total", "sum", "mean", "average")
_STATUS_HEADING = re.compile(r"cens|status|\bfail(ed|ure)?$|suspen|\bevent|surviv|broken")


def words(heading: str) -> tuple[str, str]:
    """A heading's name, and the unit of time that it gives, if any."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[A-Za-z])(?=\d)", " ", heading[:200])
    text = unicodedata.normalize("NFKC", text).casefold()
    bracket = r"[(\[{]([^)\]}]*)[)\]}]"
    inside = [word.strip(" .") for word in re.findall(bracket, text)]
    tokens = re.findall(r"[^\W_]+", re.sub(bracket, " ", text))
    unit = next((UNITS[word] for word in inside if word in UNITS), "")
    if len(tokens) > 1 and tokens[-1] in UNITS and " ".join(tokens) not in _SURE:
        unit = UNITS[tokens.pop()]
        tokens = tokens[:-1] if tokens[-1] == "in" else tokens
    return " ".join(tokens), unit


def same(first: str, second: str) -> bool:
    return first.casefold().split() == second.casefold().split()


def known_headings(row: Row, named: Collection[str] = ()) -> int:
    """A score for a row as the headings: 2 for each sure one, and 1 for a possible one."""
    total = 0
    for cell in set(row[:2000]):
        name = words(cell)[0]
        if name in _SURE or any(same(cell, heading) for heading in named):
            total += 2
        elif any(name in names for names in _POSSIBLE.values()):
            total += 1
    return total


@dataclass
class Assignment:
    layout: str
    columns: dict[str, Column]
    unused: list[Column]
    cautions: list[str] = field(default_factory=list)


def assign(sheet: Sheet, named: Mapping[str, str], ignore: Sequence[str]) -> Assignment:
    """Give each column its role. `named` and `ignore` are the user's word, and come first."""
    if unknown := set(named) - set(ROLES):
        raise InputError(
            f"--column knows no role {quoted(min(unknown))}; choose from {', '.join(ROLES)}"
        )
    sure = {role: [_find(sheet, heading, "--column")] for role, heading in named.items()}
    taken = [columns[0] for columns in sure.values()]
    taken += [_find(sheet, heading, "--ignore") for heading in ignore]
    free = [column for column in sheet.columns if not any(column is other for other in taken)]
    for column in free:
        role = _SURE.get(words(column.heading)[0])
        if role and role not in named:
            sure.setdefault(role, []).append(column)
    counted = _is(sure.get("event", []), "failed", "failure") and "event" not in named
    if counted and "total_time" in sure and "failures" not in sure:
        sure["failures"] = sure.pop("event")
    possible = {
        role: sure.get(role) or [c for c in free if words(c.heading)[0] in names]
        for role, names in _POSSIBLE.items()
    }
    possible["unit"].sort(key=lambda column: words(column.heading)[0] != "unit")
    possible["unit"] = possible["unit"][:1] if _is(possible["unit"], "unit") else possible["unit"]
    if "event" in sure or "censored" in sure:
        possible |= {role: sure.get(role, []) for role in ("event", "censored")}

    if possible["time"] and not (possible["event"] or possible["censored"]):
        possible["event"] = [column for column in free if _says_its_status(column)]

    fitting = [layout for layout in LAYOUTS if all(possible[role] for role in layout[1])]
    if not fitting:
        found = ", ".join(quoted(column.heading) for column in sheet.columns[:12])
        raise NoHeadingsError(f"the headings are {found}")
    layout, needed, optional = min(fitting, key=lambda each: len(set(sure) - {*each[1], *each[2]}))
    for role in sure:
        if role not in (*needed, *optional):
            raise _misfit(sure[role][0], role, layout, possible)
    chosen = {role: _only(role, possible[role]) for role in (*needed, *optional) if possible[role]}
    unused = [c for c in sheet.columns if not any(c is other for other in chosen.values())]
    assignment = Assignment(layout, chosen, unused)
    _check_units(chosen)
    if "count" in chosen and "count" not in sure and _numbers_rows(chosen["count"]):
        raise _doubt(chosen["count"], "may count units or number the rows", "count")
    for column in free:
        if code(column.text[-1]).rstrip(":") in _TOTALS:
            raise sheet.error(-1, column, "this looks like a row of totals; remove it")
        if any(column is other for other in unused):
            _check_unused(column, assignment)
    return assignment


def _is(columns: list[Column], *names: str) -> bool:
    return bool(columns) and words(columns[0].heading)[0] in names


def _says_its_status(column: Column) -> bool:
    """Whether the cells leave no doubt, as F and S or failed and running do, under any heading."""
    if not all(code(cell) in FAILED | RUNNING for cell in column.text[:20].tolist()):
        return False
    values = {code(cell) for cell in set(column.text.tolist())}
    return values <= FAILED | RUNNING and bool(values & FAILED) and bool(values & RUNNING)


def _find(sheet: Sheet, heading: str, option: str) -> Column:
    found = [c for c in sheet.columns if same(c.heading, heading)]
    found = found or [c for c in sheet.columns if words(c.heading)[0] == words(heading)[0]]
    if len(found) != 1:
        headings = ", ".join(quoted(column.heading) for column in sheet.columns[:12])
        raise InputError(
            f"{option} {quoted(heading)} must name exactly one of the columns {headings}"
        )
    return found[0]


def _only(role: str, columns: list[Column]) -> Column:
    if len(columns) > 1:
        headings = " and ".join(quoted(column.heading) for column in columns[:5])
        raise InputError(
            f"{headings} could each be the {role} column; choose with --column {role}=HEADING"
        )
    return columns[0]


def _doubt(column: Column, reason: str, role: str) -> InputError:
    return InputError(
        f"column {quoted(column.heading)} {reason}; use it with --column "
        f"{quoted(f'{role}={column.heading}')}, or leave it out with --ignore "
        f"{quoted(column.heading)}"
    )


def _misfit(
    column: Column, role: str, layout: str, possible: Mapping[str, list[Column]]
) -> InputError:
    if role == "failures" and possible["time"]:
        total = quoted(f"total_time={possible['time'][0].heading}")
        return InputError(
            f"column {quoted(column.heading)} may count the failures at each time, or within a "
            f"total time; settle it with --column {quoted(f'count={column.heading}')} (or event=) "
            f"for life data, or --column {total} for merged records"
        )
    wanted = next(needed for _, needed, optional in LAYOUTS if role in (*needed, *optional))
    return InputError(
        f"column {quoted(column.heading)} has no place in the {layout} layout: it goes with "
        f"{', '.join(wanted)}. Give it another role with --column ROLE=HEADING, or leave it out "
        f"with --ignore {quoted(column.heading)}"
    )


def _check_units(chosen: Mapping[str, Column]) -> None:
    given = {}
    for role, column in chosen.items():
        name, unit = words(column.heading)
        if role in DURATIONS and (unit := unit or UNITS.get(name, "")):
            given[unit] = quoted(column.heading)
    if len(given) > 1:
        raise InputError(f"columns {' and '.join(given.values())} are in different units of time")


def _numbers_rows(column: Column) -> bool:
    return column.text.size > 3 and len(set(column.text.tolist())) == column.text.size


def _check_unused(column: Column, assignment: Assignment) -> None:
    """Leaving out a status or a count would change the answer in silence."""
    name, roles = words(column.heading)[0], assignment.columns
    cells = set(column.text.tolist())
    uncounted = assignment.layout == "life" and "count" not in roles
    numbers = name in ("number", "units", "num") and np.strings.isdigit(column.text).all()
    if uncounted and numbers and not _numbers_rows(column):
        raise _doubt(column, "may count the units of each row", "count")
    values = {code(cell) for cell in cells} - set(MISSING) if len(cells) <= 12 else set()
    if not 0 < len(values) <= 4:
        return
    worded = any(len(value) > 2 and value in FAILED | RUNNING for value in values)
    named = worded or _STATUS_HEADING.search(name) is not None
    coded = values <= FAILED | RUNNING | YES | NO | {"2", "-1", "x", "+"}
    alone = (
        "time" in roles and assignment.layout == "life" and not {"event", "censored"} & set(roles)
    )
    if alone and (named or coded):
        raise _doubt(column, "looks like a status (for the reverse sense, say censored=)", "event")
    if named or (alone and len(values) == 2) or (coded and assignment.layout == "pairs"):
        assignment.cautions.append(
            f"Column {quoted(column.heading)} could be a status, and was not used. Name its role "
            "with --column, or silence this with --ignore."
        )
