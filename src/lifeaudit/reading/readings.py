"""One reading of a table: its layout, its groups, and an account of every column."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.containers import Data, Unused
from lifeaudit.data.errors import InputError, quoted
from lifeaudit.data.groups import MOST_GROUPS, Groups
from lifeaudit.reading.columns import Column, key
from lifeaudit.reading.finding_statuses import status_rank
from lifeaudit.reading.headings import LIKELY, SURE
from lifeaudit.reading.layouts import LAYOUTS, Records
from lifeaudit.reading.layouts.units import names_units
from lifeaudit.reading.legends import sense_of
from lifeaudit.reading.options import Answer, Doubt, Options, leave_out, use
from lifeaudit.reading.pool import Pool, named
from lifeaudit.reading.vocabulary import listed

_DECISIVE = ("count", "entry", "removed", "failures", "survivors", "total_time")
_BLANK_LABEL = "(blank)"


def reading(columns: Sequence[Column], options: Options) -> Data:
    """Raises a Doubt where the table can be read in more than one way."""
    table = columns[0].table
    if table.ends_in_sum:
        first, last = table.lines[0], table.lines[-1]
        raise Doubt(
            f"row {last} has no label, and equals the sum of the rows above",
            [
                Answer("it is their total", {"rows": f"{first}-{last - 1}"}),
                Answer("it is a unit", {"rows": table.extent}),
            ],
        )
    kept, selected = _selected(columns, options)
    pool = Pool(kept, options)
    records = next(filter(None, (layout(pool) for layout in LAYOUTS)), None)
    misplaced = [
        role
        for role in pool.named
        if pool.named[role] not in pool.roles.values() and role != "mode"
    ]
    if records is None or misplaced:
        raise InputError(
            f"the role {quoted((misplaced or list(options.columns))[0])} has no place beside the "
            f"other columns, {listed([each.name for each in kept], 12)}; name those that go with "
            "it with --column ROLE=HEADING"
        )
    _check_options(pool, records)
    _check_unused(pool, records)
    if options.resolution and records.layout == "life":
        upper = records.values["upper"]
        records.values["upper"] = np.where(upper == 0, options.resolution / 2, upper)
    data = _built(pool, records) if pool.by is None else _grouped(pool, records, pool.by)
    data.reading = (*table.notes, *selected, *_account(pool, records), *pool.notes, *data.reading)
    data.cautions = (*table.cautions, *pool.cautions, *data.cautions)
    return data


def _selected(columns: Sequence[Column], options: Options) -> tuple[list[Column], list[str]]:
    """The rows that `--where` keeps. Several values of one column are alternatives."""
    keep = np.ones(len(columns[0]), dtype=bool)
    for name, values in options.where.items():
        column = named(columns, name, "--where")
        codes, texts = column.labels
        keys = [key(text) for text in texts]
        for value in values:
            if key(value) not in keys:
                raise InputError(
                    f"--where {quoted(f'{name}={value}')} matches no row; the column holds "
                    f"{listed(texts, 12)}"
                )
        keep &= np.isin(keys, [key(value) for value in values])[codes]
    if not keep.any():
        raise InputError("no row meets every --where")
    if not options.where:
        return list(columns), []
    rows = np.flatnonzero(keep)
    return [each.take(rows) for each in columns], [f"--where keeps {rows.size:,} of the rows."]


def _check_options(pool: Pool, records: Records) -> None:
    options, layout = pool.options, records.layout
    if options.group_size != 1 and layout != "progressive":
        raise InputError(
            f"--group-size is for the columns time and removed, not the {layout} layout"
        )
    if options.ages_unknown and layout != "window":
        raise InputError(f"--ages-unknown is for the window layout, not the {layout} layout")
    if options.until is not None and not any(c.kind == "dates" for c in pool.roles.values()):
        raise InputError("--until is for records with dates of installation and failure")
    for column in pool.labels[: len(options.where)]:
        fate = column in [pool.roles.get(role) for role in ("event", "censored", "mode")]
        if fate or (column.heading.says("mode") and column.heading.has("failure")):
            pool.cautions.append(
                f"--where selects by {quoted(column.name)}, and so by how each life ended, which "
                "biases the fit. For each failure mode's own life, use --by."
            )


def _check_unused(pool: Pool, records: Records) -> None:
    """Leaving out a count, an entry or a status would change the answer in silence."""
    for column in pool.free:
        if column in pool.labels or column.blank.mean() > 0.5 or column.numbers_rows:
            continue
        role = next((r for r in _DECISIVE if column.heading.says(r) == SURE), "")
        derived = column.heading.has("cumulative", "remaining", "total") or "failures" in pool.roles
        if (role == "entry" and column.heading.has("age", "date")) or column.kind == "dates":
            continue
        numeric = role and column.kind == "numbers" and not derived and not status_rank(column)
        if role in ("removed", "failures", "survivors") and not column.counts:
            numeric = False
        coded = records.layout in ("pairs", "progressive") and status_rank(column) >= LIKELY
        if (numeric and not (role == "count" and (column.sample == 1).all())) or coded:
            answers = [leave_out(column.name)]
            if column.counts and records.layout == "life" and "count" not in pool.roles:
                answers.append(use("it counts the units of each row", count=column.name))
            raise Doubt(
                f"column {quoted(column.name)} could change the fit, and has no place beside "
                f"{listed([each.name for each in pool.roles.values()])}",
                answers,
            )
        if records.layout == "pairs" and status_rank(column):
            pool.cautions.append(
                f"Column {quoted(column.name)} could be a status, and was not used. Name it with "
                "--column event_1=HEADING, or silence this with --ignore."
            )


def _account(pool: Pool, records: Records) -> list[str]:
    uses = {column: role for role, column in reversed(pool.roles.items())}
    said = ", ".join(f"{uses[c]} from {quoted(c.name)}" for c in pool.columns if c in uses)
    notes = [f"The {records.layout} layout{': ' * bool(said)}{said}."]
    unused = [each.name for each in pool.free + pool.ignored if each not in pool.labels]
    return notes + [f"Not used: {listed(unused, 30)}."] * bool(unused)


def _built(pool: Pool, records: Records) -> Data:
    data = records.build()
    if records.layout == "life":
        roles = pool.named | pool.roles
        modes = [roles["mode"]] if "mode" in roles else []
        modes += [roles["event"]] if "event" in roles and _names_modes(roles["event"]) else []
        data.unused = {
            column.name: replace(
                unused, values=records.of_rows(unused.values), mode=unused.mode or column in modes
            )
            for column in pool.free + modes
            if column is not pool.by and (unused := _unused(column))
        }
    return data


def _names_modes(column: Column) -> bool:
    """Whether a status column holds words that we took for ways to fail."""
    codes = [code for code in column.codes or () if len(code) > 2 and not sense_of(code)]
    return len(codes) > 1


def _unused(column: Column) -> Unused | None:
    meaning = column.heading
    flags = {
        "identifier": names_units(column) or meaning.has("index"),
        "mode": bool(meaning.says("mode")),
    }
    if column.kind == "numbers" and not flags["mode"]:
        return Unused(column.values, "numbers", **flags)
    if (
        column.kind not in ("text", "numbers")
        or meaning.has("note")
        or (status_rank(column) >= LIKELY and not flags["mode"])
    ):
        return None
    if len(column.cells.shown) > max(len(column.whole) / 2, 1000):
        return None
    codes = np.where(column.blank, -1, column.labels.codes)
    return Unused(codes, "labels", **flags)


def _grouped(pool: Pool, records: Records, by: Column) -> Groups:
    codes, texts = by.labels
    if len(texts) > MOST_GROUPS:
        raise InputError(
            f"--by {quoted(by.name)} has {len(texts):,} values, more than the limit of "
            f"{MOST_GROUPS}; choose some with --where"
        )
    codes, failed = records.of_rows(codes), records.failed
    modes = failed is not None and _are_modes(pool, by, codes, failed)
    records.build()  # bad input in any group is an error of the file
    groups: dict[str, Data | InputError] = {}
    for code in dict.fromkeys((codes[failed] if modes else codes).tolist()):
        part = records.failing_only(codes == code) if modes else records.take(codes == code)
        try:
            groups[texts[code] or _BLANK_LABEL] = _built(pool, part)
        except InputError as error:
            groups[texts[code] or _BLANK_LABEL] = error
    if records.layout == "window" and not modes:
        _refuse_split_windows(by, records, codes)
    return Groups(by.name, groups, modes)


def _are_modes(pool: Pool, by: Column, codes: Array, failed: Array) -> bool:
    """A failure mode is known only for the failures, where a group is known for every unit."""
    if by is pool.named.get("mode"):
        return True
    texts = by.labels.texts
    survivors, failures = (set(np.unique(codes[rows]).tolist()) for rows in (~failed, failed))
    if not survivors:
        return bool(by.heading.says("mode")) and by.heading.name not in (
            "operating mode",
            "test mode",
        )
    unnamed = all(
        sense_of(key(texts[code])) in ("right", "end", "no") or not texts[code]
        for code in survivors
    )
    if by.heading.says("mode"):
        return unnamed or by.heading.has("failure") or not survivors & failures
    return unnamed and (not survivors & failures or by in pool.roles.values())


def _refuse_split_windows(by: Column, records: Records, codes: Array) -> None:
    seen: dict[tuple[str, float], int] = {}
    windows = zip(records.values["unit"].tolist(), records.values["start"].tolist(), strict=True)
    for place, (window, code) in enumerate(zip(windows, codes.tolist(), strict=True)):
        if seen.setdefault(window, code) != code:
            row = place if records.rows is None else int(records.rows[place])
            raise InputError(
                f"{by.place(row)}: the group changes within a system. If it is a failure mode, "
                f"add --column {quoted('mode=' + by.name)}"
            )
