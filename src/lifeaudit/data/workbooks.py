"""Reading xlsx workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice, repeat
from typing import Any

import openpyxl

from lifeaudit.data.errors import InputError
from lifeaudit.data.sheets import (
    TITLE_ROWS,
    Number,
    Row,
    Score,
    Sheet,
    collect,
    heading_row,
    quoted,
)

MOST_UNPACKED = 2**29
_EXCEL_ROWS = 2**20
_UNCOMPUTED = re.compile(rb"(</f>|<f [^>]*/>)(<v ?/>|<v></v>)?</c>")


def load_workbook(content: bytes, score: Score, sheet: str | None, *, as_shown: bool) -> Sheet:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which we do not use
            return _load(content, score, sheet, as_shown)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part raises
        raise InputError(f"this is not a readable xlsx workbook ({type(error).__name__})") from None


def _load(content: bytes, score: Score, name: str | None, as_shown: bool) -> Sheet:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED:
            raise InputError("the workbook unpacks to more than the limit of 512 MiB")
        parts = (part for part in archive.namelist() if "worksheets/" in part)
        uncomputed = any(_UNCOMPUTED.search(archive.read(part)) for part in parts)

    def sheets(values: bool) -> dict[str, Any]:
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values)
        return {sheet.title: sheet for sheet in book.worksheets}

    book = sheets(values=True)
    names = ", ".join(map(quoted, book))
    if name is None:
        tables = [
            title
            for title, sheet in book.items()
            if heading_row(list(islice(_rows(sheet), TITLE_ROWS)), score) is not None
        ]
        if len(tables) > 1:
            found = ", ".join(map(quoted, tables))
            raise InputError(f"the sheets {found} all hold a table; choose one with --sheet")
        name = tables[0] if tables else next(iter(book))
    elif name not in book:
        raise InputError(f"--sheet {quoted(name)} is not among the workbook's sheets: {names}")
    formulas = sheets(values=False)[name] if uncomputed else None
    found_sheet = collect(_rows(book[name], formulas, as_shown), score, typed=True)
    others = f", of the sheets {names}" if len(book) > 1 else ""
    found_sheet.notes.insert(0, f"Read from the workbook's sheet {quoted(name)}{others}.")
    return found_sheet


def _rows(sheet: Any, formulas: Any = None, as_shown: bool = False) -> Iterator[Row]:
    """A formula that was never computed shows as itself, so that it cannot pass for a blank."""
    for each in filter(None, (sheet, formulas)):
        each.reset_dimensions()  # the stored extent is often wrong, and would hide rows
    sources = formulas.iter_rows(values_only=True) if formulas else repeat(())
    for number, (row, source) in enumerate(zip(sheet.iter_rows(), sources, strict=False)):
        if number >= _EXCEL_ROWS:
            raise InputError("the sheet has more rows than a workbook can hold")
        cells = [_text(cell, as_shown) for cell in row]
        for index, formula in enumerate(source):
            if formula is not None and row[index].value is None and row[index].data_type == "n":
                cells[index] = f"{formula} (a formula that was never computed)"
        yield cells


def _text(cell: Any, as_shown: bool) -> str:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    if as_shown and (form := re.fullmatch(r"[#,]*0(?:\.(0+))?(%|E\+0+)?", cell.number_format)):
        return Number(format(value, f".{len(form[1] or '')}{(form[2] or 'f')[0]}"))
    return Number(repr(value))
