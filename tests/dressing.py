"""A seeded generator of data sets, and of the many ways in which people write one down."""

import csv
import io
from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np
import openpyxl

from lifeaudit import LifeData, WindowData

TIMES = ["time", "Hours", "Life (h)", "TTF", "Betriebsstunden", "Durée", "Horas", "Openings"]
STATUSES = [
    ("Status", "failed", "running"),
    ("event", "1", "0"),
    ("State", "F", "S"),
    ("Censored", "no", "yes"),
    ("Suspended", "FALSE", "TRUE"),
    ("Flag (0 = failed)", "0", "1"),
    ("Zustand", "ausgefallen", "in Betrieb"),
    ("État", "en panne", "en service"),
    ("Estado", "fallo", "funcionando"),
    ("Failure mode", "seal leak", "none"),
    ("Finding", "Failure", "Suspension"),
    ("Censor", "0", "1"),
    ("cens", "1", "0"),
    ("status", "2", "1"),
]
DATES = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d %b %Y"]


@dataclass
class Table:
    """`columns` hold text and numbers by heading, and `truth` is what they say."""

    truth: object
    columns: dict
    options: dict = field(default_factory=dict)
    remarks: list = field(default_factory=list)
    by_unit: bool = True  # or else further columns and a total would mean something else


def pick(rng, options):
    return options[rng.integers(len(options))]


def _lives(rng):
    size = int(rng.integers(8, 30))
    lives = np.round(900 * rng.weibull(1.5, size) + 11, pick(rng, [0, 1, 2]))
    stop = np.round(rng.uniform(400, 1600, size if rng.random() < 0.5 else 1))
    failed = lives < stop
    failed[:2], failed[2:4] = True, False
    return np.where(failed, lives, stop).tolist(), failed


def timed(rng):
    times, failed = _lives(rng)
    heading, yes, no = pick(rng, STATUSES)
    table = Table(None, {pick(rng, TIMES): times, heading: np.where(failed, yes, no).tolist()})
    if rng.random() < 0.15:
        table.columns.popitem()
        table.columns["Status"] = np.where(failed, "0", "1").tolist()
        table.remarks.append("Codes: 0 = failed; 1 = survived")
    count = entry = None
    if rng.random() < 0.3:
        count = np.where(failed, rng.integers(1, 3, failed.size), rng.integers(1, 40, failed.size))
        table.columns[pick(rng, ["Count", "Qty", "Anzahl", "No. of units"])] = count.tolist()
    if rng.random() < 0.2:
        entry = np.floor(np.array(times) * rng.uniform(0, 0.8, failed.size))
        table.columns[pick(rng, ["entry", "Age at entry"])] = entry.tolist()
    table.truth = LifeData(times, failed, count, entry)
    return table


def marked(rng):
    times, failed = _lives(rng)
    unit, form = pick(rng, ["", " h"]), pick(rng, ["{}+", ">{}", "> {}"])
    cells = [
        (time, ("{}" if f else form).format("{}" + unit))
        for time, f in zip(times, failed, strict=True)
    ]
    return Table(LifeData(times, failed), {pick(rng, TIMES[:4]): cells})


def clocked(rng):
    times, failed = _lives(rng)
    minutes = np.round(times).astype(int)
    cells = [f"{each // 60}:{each % 60:02}:00" for each in minutes]
    columns = {"Duration": cells, "Status": np.where(failed, "F", "S").tolist()}
    return Table(LifeData(minutes / 60, failed), columns)


def bounded(rng):
    times, failed = _lives(rng)
    exact = failed & (rng.random(failed.size) < 0.3)
    lower = np.where(exact | ~failed, times, np.floor(np.array(times) / 200) * 200)
    upper = np.where(exact, times, np.where(failed, lower + 200, np.inf))
    first, second = pick(rng, [("Lower", "Upper"), ("left", "right"), ("Start", "End"), ("L", "R")])
    below, above = pick(rng, [(0, ""), ("", "Inf"), ("*", "*"), ("NULL", "NULL"), ("NA", "NA")])
    columns = {
        first: [each or below for each in lower.tolist()],
        second: [above if each == np.inf else each for each in upper.tolist()],
    }
    if rng.random() < 0.4:
        kinds = np.select([exact, ~failed, lower == 0], ["Exact", "Right", "Left"], "Interval")
        columns["Censoring"] = kinds.tolist()
    return Table(LifeData.from_intervals(lower, upper), columns)


def listed(rng):
    times, failed = _lives(rng)
    lists = [np.array(times)[rows].tolist() for rows in (failed, ~failed)]
    headings = pick(rng, [("Failures", "Suspensions"), ("Failure times", "Censored times")])
    height = max(map(len, lists))
    columns = {
        h: each + [""] * (height - len(each)) for h, each in zip(headings, lists, strict=True)
    }
    return Table(LifeData(times, failed), columns, by_unit=False)


def inspected(rng):
    ends = np.cumsum(rng.integers(1, 4, rng.integers(4, 9)) * 250)
    failures, left = rng.integers(2, 12, ends.size), int(rng.integers(1, 30))
    running = (left + failures[::-1].cumsum()[::-1] - failures).tolist()
    survivors = pick(rng, [running, [""] * (ends.size - 1) + [left]])
    columns = {
        pick(rng, ["Inspection (h)", "Readout", "Hours"]): ends.tolist(),
        "Failures": failures.tolist(),
    }
    truth = LifeData.from_intervals([0, *ends], [*ends, np.inf], [*failures, left])
    return Table(truth, columns | {"Survivors": survivors}, by_unit=False)


def dated(rng):
    times, failed = _lives(rng)
    until, form = date(2024, 6, 30), pick(rng, DATES)
    ages = np.round(times).astype(int).tolist()
    spare = np.where(failed, rng.integers(0, 400, failed.size), 0).tolist()
    starts = [until - timedelta(age + more) for age, more in zip(ages, spare, strict=True)]
    ends = [
        f"{s + timedelta(a):{form}}" * bool(f) for s, a, f in zip(starts, ages, failed, strict=True)
    ]
    first, second = pick(rng, [("Installed", "Failed on"), ("Mise en service", "Date de panne")])
    columns = {first: [f"{each:{form}}" for each in starts], second: ends}
    return Table(LifeData(ages, failed), columns, {"until": "2024-06-30"})


def logged(rng):
    rows = []  # unit, previous event, age, failed
    for number in range(int(rng.integers(4, 9))):
        ages = np.cumsum(rng.integers(20, 900, rng.integers(1 + 2 * (number < 3), 6))).tolist()
        steps = zip([0, *ages], ages, strict=False)
        rows += [(f"P{number}", a, b, b < ages[-1]) for a, b in steps]
    units, starts, ages, failed = map(list, zip(*rows, strict=True))
    truth = WindowData(units, starts, ages, np.where(failed, ages, np.nan))
    heading, yes, no = pick(
        rng, [("Event", "Repair", "End"), ("Retirement", "0", "1"), *STATUSES[:4]]
    )
    times = pick(rng, [{"Hours": ages}, {"start": starts, "stop": ages}])
    unit = {pick(rng, ["id", "System", "Pump", "Foo"]): units}
    return Table(truth, unit | times | {heading: np.where(failed, yes, no).tolist()}, by_unit=False)


LAYOUTS = (timed, timed, timed, marked, clocked, bounded, listed, inspected, dated, logged)


def _with_more_columns(rng, columns):
    size = len(next(iter(columns.values())))
    more = {
        "Serial": [f"X{each}" for each in rng.permutation(900)[:size]],
        "No.": list(range(1, size + 1)),
        "Operator": [pick(rng, ["OP1", "OP2"]) for _ in range(size)],
        "T (°C)": np.round(rng.normal(85, 2, size), 1).tolist(),
        "Notes": [pick(rng, ["", "", "new tag", "noisy"]) for _ in range(size)],
    }
    chosen = [name for name in more if rng.random() < 0.3]
    cut = int(rng.integers(len(chosen) + 1))
    return (
        {name: more[name] for name in chosen[:cut]}
        | columns
        | {name: more[name] for name in chosen[cut:]}
    )


def _rows(rng, table, spaced):
    """The table with what people put around and within it."""
    columns = _with_more_columns(rng, table.columns) if table.by_unit else table.columns
    headings, body = list(columns), [list(row) for row in zip(*columns.values(), strict=True)]
    if table.by_unit and not spaced and rng.random() < 0.1:
        return [[line] for line in table.remarks] + [
            [name, *cells] for name, cells in columns.items()
        ]
    if headings[0] in ("Serial", "No.") and rng.random() < 0.5:
        times = [
            each for each in headings if each in TIMES and not isinstance(columns[each][0], tuple)
        ]
        for label, summary in [("Total", np.sum), ("Mean", np.mean), ("n", len)] * bool(times):
            figures = [round(float(summary(columns[h])), 1) if h in times else "" for h in headings]
            body.append([label, *figures[1:]])
    if rng.random() < 0.2:
        body[3:3] = [["Page 1 of 2"], headings]
    if rng.random() < 0.2:
        body.insert(2, [])
    titles = [["Endurance trial 7, rig 2"], ["Exported on 2024-07-01"], []][rng.integers(4) :]
    notes = [[], ["Source: our own records of 2024"]] * (rng.random() < 0.3)
    legend = [[line] for line in table.remarks]
    if rng.random() < 0.5:
        return [*legend, *titles, headings, *body, *notes]
    return [*titles, headings, *body, *notes, *[[]] * bool(legend), *legend]


def _text(cell, mark):
    value, form = cell if isinstance(cell, tuple) else (cell, "{}")
    return value if isinstance(value, str) else form.format(f"{value:.10g}".replace(".", mark))


def dressed(seed, folder):
    """A file, the options that go with it, and the container that it stands for."""
    rng = np.random.default_rng(seed)
    table = pick(rng, LAYOUTS)(rng)
    form = pick(rng, [",", ",", ";", "\t", "aligned", "markdown", "xlsx"])
    rows = _rows(rng, table, spaced=form in ("aligned", "markdown"))
    path = folder / f"{seed}.{'xlsx' if form == 'xlsx' else 'txt'}"
    if form == "xlsx":
        book, (top, left) = openpyxl.Workbook(), rng.integers(1, 5, 2).tolist()
        for row, cells in enumerate(rows, top):
            for column, cell in enumerate(cells, left):
                value = _text(cell, ".") if isinstance(cell, tuple) else cell
                book.active.cell(row, column, None if value == "" else value)
        book.save(path)
        return path, table.options, table.truth
    mark = "," if form == ";" else "."
    rows = [[_text(cell, mark) for cell in row] for row in rows]
    text = io.StringIO()
    if form in ("aligned", "markdown"):
        wide = max(map(len, rows))
        ruled = False
        for row in rows:
            if len(row) < wide or (
                wide == 1 and " " in row[0] and row[0][0].isalpha() and row[0] not in TIMES
            ):
                print(*row, file=text)
            elif form == "aligned":
                print("".join(cell.rjust(20) for cell in row), file=text)
            else:
                print("|", " | ".join(row), "|", file=text)
                print("|---" * wide + "|\n" if not ruled else "", end="", file=text)
                ruled = True
    else:
        csv.writer(text, delimiter=form).writerows(rows)
    path.write_bytes(text.getvalue().encode(pick(rng, ["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
    return path, table.options, table.truth


def same(found, truth):
    """Whether two containers hold the same data, in whatever order."""
    if found.layout != truth.layout:
        return False
    ours, theirs = found.columns(), truth.columns()
    if "unit" in ours and ours.pop("unit").tolist() != theirs.pop("unit").tolist():
        return False
    ours, theirs = (np.nan_to_num(np.array(list(each.values())), nan=-1) for each in (ours, theirs))
    ours, theirs = (each[:, np.lexsort(each.round(6))] for each in (ours, theirs))
    # Hours from h:mm:ss may differ from minutes / 60 in the last digit.
    return ours.shape == theirs.shape and np.allclose(ours, theirs, rtol=1e-12)
