"""Finding each table of a grid, and accounting for every row that is not its data."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.errors import InputError, quoted
from lifeaudit.reading.grid import Cells, Grid
from lifeaudit.reading.headings import heading
from lifeaudit.reading.kinds import BLANK, TEXT, VALUE, kind_of, kinds_of
from lifeaudit.reading.tables.body import Pattern, is_note
from lifeaudit.reading.tables.heading_rows import Headings, headings_above, repeats_of
from lifeaudit.reading.tables.sheet import Sheet, prepared
from lifeaudit.reading.tables.stacking import compact, stacked
from lifeaudit.reading.tables.summaries import ends_in_sum, summary_rows
from lifeaudit.reading.tables.table import Field, Table, ranges
from lifeaudit.reading.vocabulary import fold, listed, senses

_MOST_TABLES = 60
_MOST_ODD_ROWS = 2_000  # more than these are faults in the data, not titles
_LONGEST_TAIL = 30


def find_tables(grid: Grid, rows: str | None = None) -> list[Table]:
    """The tables from top to bottom, or the one whose data are in `rows`, such as 5-40."""
    sheet = prepared(grid)
    if rows is not None:
        return [_chosen(sheet, rows)]
    tables: list[Table] = []
    floor = 0
    while sheet.valued[floor:].any():
        if len(tables) == _MOST_TABLES:
            raise InputError(f"there are over {_MOST_TABLES} tables; name one with --rows")
        first, pattern = _first_run(sheet, floor)
        headings = headings_above(sheet, pattern, floor, first)
        stop = len(sheet.filled) if grid.kind == "frame" else _end(sheet, pattern, headings)
        tables.append(_table(sheet, headings, stop, named=False))
        floor = int(np.flatnonzero(sheet.valued[:stop])[-1]) + 1
    return tables


def _chosen(sheet: Sheet, rows: str) -> Table:
    if not (found := re.fullmatch(r"\s*(\d{1,9})\s*[-:]\s*(\d{1,9})?\s*", rows)):
        raise InputError(f"--rows {quoted(rows)} must give the first and last row, as in 5-40")
    lines = sheet.grid.lines
    inside = np.flatnonzero((lines >= int(found[1])) & (lines <= int(found[2] or 10**9)))
    if not (valued := inside[sheet.valued[inside]]).size:
        raise InputError(f"--rows {rows} holds no number")
    pattern = Pattern(sheet, valued)
    above = np.flatnonzero(sheet.filled[: valued[0]] & ~sheet.valued[: valued[0]])
    headings = headings_above(sheet, pattern, 0, above[-1] + 1 if above.size else 0)
    first = max(inside[0], min(headings.first, valued[0]), *(row + 1 for row in headings.rows))
    return _table(sheet, headings._replace(first=int(first)), inside[-1] + 1, named=True)


def _first_run(sheet: Sheet, floor: int) -> tuple[int, Pattern]:
    """Where the next rows with numbers start, and what they look like."""
    first = floor + int(np.argmax(sheet.valued[floor:]))
    rows = first + np.flatnonzero(sheet.filled[first : first + 500])
    run = rows[np.logical_and.accumulate(sheet.valued[rows])]
    if run.size > 1:
        below = Pattern(sheet, run[1:])
        worded = (sheet.kinds[:, first] == TEXT) & below.numeric
        texts = np.array(sheet.texts(first))[worded]
        if any(heading(text).says("time") for text in texts) or worded.sum() > 1:
            return int(run[1]), below  # headings, one of which is a number
    return first, Pattern(sheet, run)


def _end(sheet: Sheet, pattern: Pattern, headings: Headings) -> int:
    """The row at which another table's headings stand, or the sheet's end."""
    if sheet.valued[headings.first :].all():
        return len(sheet.filled)
    rows = headings.first + np.flatnonzero(sheet.filled[headings.first :])
    valued = sheet.valued[rows]
    lowest = ~valued[:-1] & valued[1:] & ~repeats_of(sheet, headings.rows)[rows[:-1]]
    width = pattern.used.sum()
    for place in np.flatnonzero(lowest)[:_MOST_ODD_ROWS]:
        row, before = rows[place], rows[:place][valued[:place]]
        texts = [text for text in sheet.texts(row) if text]
        if (
            not before.size
            or not (sheet.kinds[:, row] == TEXT)[sheet.kinds[:, rows[place + 1]] == VALUE].any()
        ):
            continue
        wider = (sheet.kinds[:, rows[place + 1]] != BLANK).sum() > 1
        if (len(texts) < 2 and width > 1 and wider) or (width == 1 and _starts_list(texts[0])):
            continue
        parted = not sheet.filled[before[-1] : row].all()
        known = len(texts) > 1 and any(heading(text).says("time") for text in texts)
        new = known or (parted and not is_note(texts[0]))
        if not headings.rows or (new and not pattern.resembles(row)):
            return int(row)
    return len(sheet.filled)


def _starts_list(text: str) -> bool:
    return len(text) > 3 and senses("statuses").get(fold(text).rstrip(":")) in ("failed", "right")


def _table(sheet: Sheet, headings: Headings, stop: int, *, named: bool) -> Table:
    grid = sheet.grid
    keep = np.zeros(len(sheet.filled), dtype=bool)
    keep[headings.first : stop] = sheet.filled[headings.first : stop] | (grid.kind == "frame")
    aside: dict[str, Array] = {}
    sections: list[int] = []
    if grid.kind != "frame":
        aside["repeated headings"] = np.flatnonzero(keep & repeats_of(sheet, headings.rows))
        keep[aside["repeated headings"]] = False
        notes, sections = _notes_and_sections(sheet, np.flatnonzero(keep), named=named)
        aside["notes"], aside["the names of sections"] = np.array(notes), np.array(sections)
        keep[notes + sections] = False
    summaries, cautions = summary_rows(sheet, np.flatnonzero(keep), proven_only=named)
    aside["summaries"] = np.array(summaries)
    keep[summaries] = False
    body = np.flatnonzero(keep)
    if not body.size:
        body = headings.first + np.flatnonzero(sheet.filled[headings.first : stop])
    if grid.kind == "delimited" and grid.separator == "," and headings.rows:
        _refuse_split_numbers(sheet, headings.texts, body)

    outside = sheet.filled & ~keep
    outside[headings.rows] = False
    table = Table(
        _fields(sheet, headings, body) + _section_field(sheet, headings, sections, body),
        grid.lines[body],
        grid.kind,
        grid.separator,
        grid.name,
        sheet.transposed,
        sheet.remarks + sheet.lines_of(np.flatnonzero(outside)),
        [*grid.notes, *sheet.notes, *_account(sheet, headings, body, aside, stop)],
        cautions + _hidden(sheet, body),
        not named and ends_in_sum(sheet, body),
    )
    lowest = zip(sheet.places, sheet.texts(headings.rows[-1]), strict=True) if headings.rows else ()
    return stacked(table, dict(lowest))


def _notes_and_sections(sheet: Sheet, rows: Array, *, named: bool) -> tuple[list[int], list[int]]:
    """The rows among and below the data that are prose. A faulty unit is neither."""
    valued = sheet.valued[rows]
    filled = rows if valued.all() else rows[valued]
    pattern = Pattern(sheet, filled if filled.size else rows)
    tail = rows[:0] if named else _tail(sheet, rows)
    wordy = (sheet.kinds[pattern.numeric] == TEXT).any(axis=0)
    odd = rows[~valued | wordy.take(rows)]
    notes, sections = tail.tolist(), []
    last = np.setdiff1d(filled[-_LONGEST_TAIL - 1 :], tail).max(initial=-1)
    for row in np.setdiff1d(odd, tail)[:_MOST_ODD_ROWS].tolist():
        kinds, texts = sheet.kinds[:, row], [text for text in sheet.texts(row) if text]
        place = int(np.argmax(kinds != BLANK))
        if kinds[place] != TEXT or pattern.resembles(row):
            continue
        if is_note(texts[0]) and (pattern.numeric[place] or not sheet.valued[row]):
            notes.append(row)
        elif sheet.valued[row]:
            continue
        elif pattern.used.sum() == 1:  # here a word stands where a time might
            parted = not sheet.filled[row - 1] or row - 1 in notes
            if row < last and _starts_list(texts[0]):
                sections.append(row)
            elif row > last and (parted or len(texts[0].split()) > 3 or fold(texts[0]) == "end"):
                notes.append(row)
        elif row > last and (len(texts) == 1 or not sheet.filled[last:row].all()):
            notes.append(row)
        elif _tells_a_fate(texts[0]):
            continue  # a row that could not be divided
        elif len(set(texts)) == 1 and (pattern.numeric[place] or pattern.always.sum() > 2):
            sections.append(row)
        elif len(texts[0].split()) > 3:
            notes.append(row)
    return notes, sections


def _tells_a_fate(text: str) -> bool:
    parts = text.split()
    stated = any(senses("statuses").get(fold(part)) in ("failed", "right") for part in parts)
    return stated and any(kind_of(part) == VALUE for part in parts)


def _tail(sheet: Sheet, rows: Array) -> Array:
    """Labelled figures below a blank row, which are unlike the data above it."""
    end = rows[-_LONGEST_TAIL - 1 :]
    for place in np.flatnonzero(np.diff(end) > 1):
        tail, head = end[place + 1 :], rows[rows <= end[place]]
        if not sheet.valued[head].any() or sheet.filled[end[place] : tail[0]].all():
            continue
        pattern = Pattern(sheet, head[sheet.valued[head]])
        kinds = sheet.kinds[:, tail]
        labels = kinds[np.argmax(kinds != BLANK, axis=0), np.arange(tail.size)]
        unlike = (kinds[pattern.numeric] == TEXT).any(axis=0)
        unlike |= (kinds[pattern.always] == BLANK).any(axis=0)
        shaped = any(all("9" in each for each in shapes) for shapes in pattern.shapes if shapes)
        titled = not sheet.valued[tail[0]] and is_note(sheet.line(tail[0]))
        if titled and not any(
            pattern.resembles(row) and not odd for row, odd in zip(tail, unlike, strict=True)
        ):
            return tail
        foreign = not any(pattern.shares_a_label(row) for row in tail)
        if (labels == TEXT).all() and foreign and (unlike.all() or shaped):
            return tail
    return rows[:0]


def _refuse_split_numbers(sheet: Sheet, headings: list[str], body: Array) -> None:
    """`152,5,1` under two headings would otherwise be read as 152 and 5."""
    width = max(place for place, text in enumerate(headings) if text) + 1
    if width == len(headings) or sheet.places[width] != sheet.places[width - 1] + 1:
        return
    numeric = Pattern(sheet, body).numeric[:width]
    worded = np.array([not heading(text).says("time") for text in headings[:width]]) & ~numeric
    for row in body[sheet.kinds[width, body] != BLANK][:_MOST_ODD_ROWS]:
        kinds, texts = sheet.kinds[: width + 1, row], sheet.texts(row)[: width + 1]
        shifted = kinds[-1] == VALUE or (kinds[:-1][worded] == VALUE).any()
        shifted |= fold(texts[-1]) in senses("statuses") and kinds[-2] == VALUE
        if shifted and re.search(r"(^|,)\d+,\d+(\.\d+)?(,|$)", ",".join(texts)):
            raise InputError(
                f"row {sheet.grid.lines[row]} has {width + 1} cells under {width} headings; give "
                "every column a heading, and put quotation marks round a cell that holds a comma"
            )


def _fields(sheet: Sheet, headings: Headings, body: Array) -> list[Field]:
    rows = slice(body[0], body[-1] + 1) if body[-1] - body[0] == body.size - 1 else body
    repeats = Counter(map(fold, headings.texts))
    fields = []
    for cells, kinds, text, place in zip(
        sheet.columns, sheet.kinds, headings.texts, sheet.places, strict=True
    ):
        if text or (kinds[rows] != BLANK).any():
            name = text if text and repeats[fold(text)] == 1 else f"column {place + 1}"
            fields.append(Field(text, name, compact(cells.take(rows)), kinds[rows], place))
    return fields


def _section_field(sheet: Sheet, headings: Headings, rows: list[int], body: Array) -> list[Field]:
    """The names of sections, as a column: they may be statuses, or groups that differ."""
    if not rows:
        return []
    above = np.flatnonzero(sheet.filled[: body[0]])
    titles = above[~np.isin(above, headings.rows)]
    opening = above if len(sheet.columns) == 1 else titles
    first = sheet.line(opening[-1]) if opening.size else ""
    names = Cells.of([text.rstrip(":") for text in (first, *map(sheet.line, rows))])
    cells = compact(replace(names, codes=names.codes[np.searchsorted(rows, body)]))
    return [Field("section", "section", cells, kinds_of(cells), -1)]


def _account(
    sheet: Sheet, headings: Headings, body: Array, aside: dict[str, Array], stop: int
) -> list[str]:
    """Sentences that say what became of every row."""
    lines = sheet.grid.lines
    size = f"{body.size:,} row{'s' * (body.size > 1)} of data"
    if sheet.grid.kind == "frame" or sheet.transposed:
        notes = [f"There {'are' if body.size > 1 else 'is'} {size}."]
    elif headings.rows:
        notes = [f"Headings in {ranges(lines[headings.rows])}, and {size}."]
    else:
        notes = [f"No headings, and {size}."]
    above = np.setdiff1d(np.flatnonzero(sheet.filled[: headings.first]), headings.rows)
    below = stop + np.flatnonzero(sheet.filled[stop:])
    for what, rows in {"standing above the table": above, **aside, "another table": below}.items():
        if rows.size:
            rows = np.sort(rows)
            examples = listed([sheet.line(row) for row in rows[:3]])
            notes.append(f"Set aside as {what}: {ranges(lines[rows])} ({examples}).")
    if sheet.grid.kind != "frame" and (blank := (~sheet.filled[body[0] : body[-1]]).sum()):
        notes.append(f"Blank rows skipped: {blank:,}.")
    return notes


def _hidden(sheet: Sheet, body: Array) -> list[str]:
    if not (hidden := body[np.isin(body, list(sheet.grid.hidden_rows))]).size:
        return []
    return [
        f"The sheet has hidden or filtered rows, and they are used like the others: "
        f"{ranges(sheet.grid.lines[hidden])}. To fit some rows only, use --where."
    ]
