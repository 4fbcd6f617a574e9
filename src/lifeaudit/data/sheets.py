"""From a text file, a workbook or a data frame to columns of text under their headings."""

import codecs
import csv
import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, zip_longest
from pathlib import Path
from typing import Any

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.errors import InputError, NoHeadingsError

MOST_ROWS = 10_000_000
MOST_BYTES = 2**30
MOST_CELLS = 100_000_000
TITLE_ROWS = 100  # how far down the headings are looked for
_END = "\0"  # no text holds this, so it marks the end
TEXT = np.dtypes.StringDType()
SEPARATORS = {"\x1f": "one column", ",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}

Row = Sequence[str]
Score = Callable[[Row], int]  # how many of a row's cells are headings that we know


@dataclass
class Column:
    heading: str
    text: Array
    native: Array  # cells that were stored as numbers, whose decimal mark is not in doubt


@dataclass
class Sheet:
    columns: list[Column]
    rows: Array  # each data row's number, as a spreadsheet shows it
    separator: str = ""
    notes: list[str] = field(default_factory=list)

    def error(self, index: int, column: Column, problem: str) -> InputError:
        return InputError(f"row {self.rows[index]}, column {quoted(column.heading)}: {problem}")


class Number(str):
    """The text of a cell that a workbook stores as a number."""

    __slots__ = ()


def quoted(text: str) -> str:
    """Users' text for a message: short, and with control characters made visible."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def load_sheet(
    path: Path,
    score: Score,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    as_shown: bool = False,
) -> Sheet:
    """Read a file by its content, whatever its suffix. `as_shown` keeps a cell's decimals."""
    try:
        if not path.is_file():
            raise InputError("it is not a file" if path.exists() else "there is no such file")
        if path.stat().st_size > MOST_BYTES:
            raise InputError("the file is larger than the limit of 1 GiB")
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"the file cannot be read: {error.strerror}") from None
    if content.startswith(b"PK\x03\x04"):
        from lifeaudit.data.workbooks import load_workbook  # openpyxl is slow to import

        return load_workbook(content, score, sheet, as_shown=as_shown)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls or a protected workbook; save it as .xlsx or CSV")
    if sheet is not None:
        raise InputError("--sheet is for workbooks, and this is a text file")
    text, encoding = _decode(content, encoding)
    if max(text.count("\n"), text.count("\r")) > MOST_ROWS + TITLE_ROWS:
        raise _too_long()
    separator = max(SEPARATORS, key=lambda mark: _separator_merit(text, mark, score))
    found = collect(_records(text, separator, strict=True), score)
    found.separator = separator
    found.notes.insert(0, f"Read as {encoding} text: {SEPARATORS[separator]}.")
    return found


def frame_sheet(frame: Any) -> Sheet:
    columns = []
    for heading, values in frame.items():
        text = np.where(values.isna(), "", values.to_numpy(dtype=object)).astype(TEXT)
        native = np.full(text.size, values.dtype.kind in "iuf")
        if values.dtype == object:
            native = np.array([isinstance(value, int | float) for value in values], dtype=bool)
        columns.append(Column(str(heading), np.strings.strip(text), native))
    if not columns or not len(frame):
        raise InputError("the data frame is empty")
    return Sheet(columns, np.arange(len(frame)) + 1, notes=["Read from a data frame."])


def _too_long() -> InputError:
    return InputError(f"the file has more rows than the limit of {MOST_ROWS:,}")


def _decode(content: bytes, encoding: str | None) -> tuple[str, str]:
    start = content[:400]
    if encoding is not None:
        candidates = [encoding]
    elif start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        candidates = ["UTF-32"]
    elif start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        candidates = ["UTF-16"]
    elif start.count(0) > len(start) / 4:
        candidates = ["UTF-16-LE" if start[1::2].count(0) > start[::2].count(0) else "UTF-16-BE"]
    else:  # digits are the same in every legacy code page, so only labels could be misspelt
        candidates = ["UTF-8", "Windows-1252", "Latin-1"]
    for name in candidates:
        try:
            text = content.decode(name)
        except UnicodeError:
            continue
        except LookupError:
            raise InputError(f"--encoding {quoted(name)} is not a known text encoding") from None
        if "\0" in text:
            raise InputError("this is not a text file or an xlsx workbook")
        return text.lstrip("\ufeff").rstrip("\x1a"), name
    raise InputError(f"this is not a text file in {candidates[0]}; try --encoding")


def _records(text: str, separator: str, *, strict: bool) -> Iterator[Row]:
    """The rows. A stray quotation mark would swallow those after it, so `strict` refuses one."""
    # A text stream over bytes holds one buffer at a time, where StringIO would copy it all.
    lines = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), "utf-8", newline="")
    reader = csv.reader(chain(lines, [_END]), delimiter=separator, skipinitialspace=True)
    line = 0
    try:
        for row in reader:
            if strict and reader.line_num > line + 1:
                inner = [part for cell in row for part in cell.splitlines()[1:]]
                rowlike = any(part.count(separator) >= max(len(row) - 1, 1) for part in inner)
                if rowlike or row[-1].endswith(_END):
                    raise csv.Error("a quotation mark is not closed on its line")
            line = reader.line_num
            if row != [_END]:
                yield row
    except csv.Error as error:
        if strict:
            raise InputError(f"line {line + 1}: {error}") from None


def _separator_merit(text: str, separator: str, score: Score) -> tuple[int, int]:
    rows = list(islice(_records(text[:200_000], separator, strict=False), TITLE_ROWS))
    return max(((score(row), len(row)) for row in rows), default=(0, 0))


def heading_row(rows: Sequence[Row], score: Score) -> int | None:
    """The row with most known headings; among equals, the first that has numbers below it."""
    filled = [index for index, row in enumerate(rows) if any(cell.strip() for cell in row)]

    def merit(place: int) -> tuple[int, bool]:
        below = rows[filled[place + 1]] if place + 1 < len(filled) else ()
        return score(rows[filled[place]]), any(cell.strip()[:1].isdigit() for cell in below)

    best = max(range(len(filled)), key=merit, default=None)
    return None if best is None or merit(best)[0] == 0 else filled[best]


def collect(records: Iterable[Row], score: Score, *, typed: bool = False) -> Sheet:
    """Find the headings, and gather what is below them. `typed` rows may hold `Number` cells."""
    records = iter(records)
    top = list(islice(records, TITLE_ROWS))
    if (place := heading_row(top, score)) is None:
        first = next(([c for c in row if c.strip()] for row in top if "".join(row).strip()), None)
        if first is None:
            raise InputError("the file is empty")
        shown = ", ".join(map(quoted, first[:8]))
        raise NoHeadingsError(f"no row of known headings was found; the first row is {shown}")
    headings = [cell.strip() for cell in top[place]]
    parts, blank, number = [], 0, place + 2
    chunk = top[place + 1 :] or list(islice(records, 1))
    while chunk:
        cells, native = _grid(chunk, len(headings), number, typed)
        filled = (cells != "").any(axis=0)
        parts.append((cells[:, filled], native[:, filled], number + np.flatnonzero(filled)))
        blank, number = blank + int((~filled).sum()), number + len(chunk)
        if number * len(headings) > MOST_CELLS:
            raise InputError(f"the table has more cells than the limit of {MOST_CELLS:,}")
        chunk = list(islice(records, max(60_000 // len(headings), 1)))
    if not any(part[2].size for part in parts):
        raise InputError(f"there are no data below the headings in row {place + 1}")
    cells, native, rows = (np.concatenate(each, axis=-1) for each in zip(*parts, strict=True))
    if rows.size > MOST_ROWS:
        raise _too_long()
    notes = [f"Headings in row {place + 1}, and {rows.size:,} rows of data."]
    notes += ["What stands above the headings is taken as a title."] * bool(place)
    notes += [f"Blank rows skipped: {blank:,}."] * bool(blank)
    columns = [Column(*column) for column in zip(headings, cells, native, strict=True)]
    return Sheet([c for c in columns if c.heading or (c.text != "").any()], rows, notes=notes)


def _grid(chunk: list[Row], width: int, first: int, typed: bool) -> tuple[Array, Array]:
    if max(map(len, chunk)) > width:
        for number, row in enumerate(chunk, first):
            if "".join(row[width:]).strip():
                raise InputError(
                    f"row {number} has {len(row)} cells under {width} headings; give every column "
                    "a heading, and put quotation marks round a cell that holds the separator"
                )
        chunk = [row[:width] for row in chunk]
    columns = list(zip_longest(*chunk, fillvalue=""))
    columns += [("",) * len(chunk)] * (width - len(columns))
    cells = np.strings.strip(np.array(columns, dtype=TEXT))
    if typed:
        return cells, np.array(
            [[isinstance(cell, Number) for cell in column] for column in columns]
        )
    return cells, np.zeros(cells.shape, dtype=bool)
