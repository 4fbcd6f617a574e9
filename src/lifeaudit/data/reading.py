"""`read`: a file as people save it, to a validated container."""

import os
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from lifeaudit.data import containers
from lifeaudit.data.cells import decimal_mark, to_failures, to_numbers
from lifeaudit.data.containers import Data
from lifeaudit.data.errors import CellError, InputError, NoHeadingsError
from lifeaudit.data.headings import NEEDED, Assignment, assign, known_headings
from lifeaudit.data.sheets import Sheet, frame_sheet, load_sheet, quoted

_NOT_NUMBERS = ("event", "censored", "stopped", "unit")


def read(
    source: Any,
    *,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Sequence[str] = (),
    failure_code: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    group_size: int = 1,
    ages_unknown: bool = False,
) -> Data:
    """Read a CSV, TSV or xlsx file, or a data frame. Its columns decide the layout.

    Parameters
    ----------
    sheet : the workbook's sheet, where several hold a table.
    columns : headings by role, such as ``{"time": "Laufzeit"}``.
    ignore : headings of columns to leave out.
    failure_code : the status that means failed; every other one means still running.
    decimal : "." or ",", where the numbers do not show which it is.
    encoding : a text file's encoding, where it is not detected.
    group_size : the units in each group of a first-failure test.
    ages_unknown : a window's times are not counted from installation.

    Returns
    -------
    The layout's container, whose `reading` says how the source was understood.

    Raises
    ------
    InputError : with the file, and the row and column where there is one.
    """
    is_file = isinstance(source, str | os.PathLike)
    if not is_file and not hasattr(source, "iloc"):
        raise InputError(f"expected a path or a data frame, not {type(source).__name__}")
    named, ignore = dict(columns or {}), [ignore] if isinstance(ignore, str) else ignore
    try:
        try:
            if is_file:
                score = partial(known_headings, named=named.values())
                table = load_sheet(Path(source), score, sheet=sheet, encoding=encoding)
            else:
                table = frame_sheet(source.to_frame() if source.ndim == 1 else source)
            assignment = assign(table, named, ignore)
        except NoHeadingsError as error:
            raise InputError(f"{error}; {NEEDED}") from None
        values = _values(
            table, assignment, decimal, None if failure_code is None else str(failure_code)
        )
        try:
            data = _build(assignment.layout, values, group_size, ages_unknown)
        except CellError as error:
            raise table.error(
                error.index, assignment.columns[error.column], error.problem
            ) from None
    except InputError as error:
        raise InputError(f"{source}: {error}" if is_file else str(error)) from None
    data.reading = (*table.notes, *data.reading)
    data.cautions = (*assignment.cautions, *data.cautions)
    return data


def _values(
    table: Sheet, assignment: Assignment, decimal: str | None, failure_code: str | None
) -> dict[str, Any]:
    columns = assignment.columns
    uses = ", ".join(f"{role} from {quoted(column.heading)}" for role, column in columns.items())
    table.notes.append(f"The {assignment.layout} layout: {uses}.")
    if assignment.unused:
        table.notes.append(
            f"Not used: {', '.join(quoted(c.heading) for c in assignment.unused[:30])}."
        )
    numeric = {role: column for role, column in columns.items() if role not in _NOT_NUMBERS}
    mark = decimal_mark(table, list(numeric.values()), decimal)
    table.notes.append(f"The decimal mark is a {'point' if mark == '.' else 'comma'}.")
    values: dict[str, Any] = {
        role: to_numbers(table, column, mark, endless=role == "upper")
        for role, column in numeric.items()
    }
    values |= {role: columns[role].text.tolist() for role in ("stopped", "unit") if role in columns}

    statuses = [role for role in ("event", "censored") if role in columns]
    if failure_code is not None and not statuses:
        raise InputError(
            "--failure-code needs a status column; name it with --column event=HEADING"
        )
    for role in statuses:
        own_code = failure_code if role == statuses[0] else None
        failed, note = to_failures(
            table, columns[role], reverse=role == "censored", failure_code=own_code
        )
        table.notes.append(note)
        if (differs := failed != values.setdefault("event", failed)).any():
            other = quoted(columns["event"].heading)
            raise table.error(
                int(np.argmax(differs)), columns[role], f"it contradicts column {other}"
            )
    if assignment.layout == "life" and "time" in columns and not statuses:
        table.notes.append("There is no status column, so every row is a failure.")
    if "count" in values and (empty := int((values["count"] == 0).sum())):
        table.notes.append(f"Rows with a count of 0, which add nothing: {empty:,}.")
    return values


def _build(layout: str, values: dict[str, Any], group_size: int, ages_unknown: bool) -> Data:
    if group_size != 1 and layout != "progressive":
        raise InputError(
            f"--group-size is for the columns time and removed, not the {layout} layout"
        )
    if ages_unknown and layout != "window":
        raise InputError(f"--ages-unknown is for the window layout, not the {layout} layout")
    if layout == "progressive":
        return containers.ProgressiveSample(**values, group_size=group_size)
    if layout == "window":
        return containers.WindowData(**values, ages_unknown=ages_unknown)
    if layout == "merged":
        return containers.MergedRecords(**values)
    if layout == "pairs":
        return containers.PairedLives(**values)
    return (
        containers.LifeData.from_intervals(**values)
        if "lower" in values
        else containers.LifeData(**values)
    )
