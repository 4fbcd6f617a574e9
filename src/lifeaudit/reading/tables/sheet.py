"""A grid made ready for the search: merged cells filled in, upright, and without side blocks."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.reading.grid import Cells, Grid
from lifeaudit.reading.headings import heading
from lifeaudit.reading.kinds import BLANK, MISSING, TEXT, VALUE, kinds_of
from lifeaudit.reading.vocabulary import fold, listed, senses

_MOST_TRANSPOSED = 30  # rows, which become columns
_MOST_REMARKS = 300


@dataclass(eq=False)
class Sheet:
    grid: Grid
    columns: list[Cells]
    kinds: Array  # by column and row
    places: list[int]  # each column's index in the grid
    transposed: bool = False
    remarks: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @cached_property
    def filled(self) -> Array:
        return np.asarray((self.kinds != BLANK).any(axis=0))

    @cached_property
    def valued(self) -> Array:
        """The rows that hold a number or a date, and are not marked as headings."""
        rows = np.asarray((self.kinds == VALUE).any(axis=0))
        if self.grid.headings is not None:
            rows[: self.grid.headings.stop] = False
        return rows

    def texts(self, row: int) -> list[str]:
        return [column[row].shown for column in self.columns]

    def line(self, row: int) -> str:
        """A row as prose, which a separator may have cut up."""
        glue = f"{self.grid.separator} " if self.grid.separator in (",", ";") else " "
        return glue.join(text for text, _ in groupby(self.texts(row)) if text)

    def lines_of(self, rows: Array) -> list[str]:
        return [self.line(row) for row in rows[:_MOST_REMARKS]]

    def only(self, columns: list[int]) -> "Sheet":
        chosen = [self.columns[index] for index in columns]
        places = [self.places[index] for index in columns]
        return replace(self, columns=chosen, kinds=self.kinds[columns], places=places)


def prepared(grid: Grid) -> Sheet:
    sheet = _sheet(grid)
    if grid.kind == "frame":
        return sheet
    marked = grid.headings
    if marked and marked.stop < len(grid) and (sheet.kinds[:, marked[-1]] == VALUE).any():
        # Markdown needs a row of headings, so people put the first unit there.
        alike = (sheet.kinds[:, marked[-1]] == VALUE) == (sheet.kinds[:, marked.stop] == VALUE)
        sheet.grid = replace(grid, headings=None) if alike.all() else grid
    sheet = _without_side_blocks(sheet)
    return _upright(sheet) if _lies_on_its_side(sheet) else sheet


def _sheet(grid: Grid) -> Sheet:
    columns = list(grid.columns)
    changed: dict[int, list[tuple[slice, int]]] = {}
    for number, span in enumerate(grid.spans):
        alone = sum(bool(column[span.row].shown) for column in grid.columns[:200]) == 1
        width = 1 if alone and span.column == 0 else span.columns  # a title stays one cell
        for index in range(span.column, min(span.column + width, len(columns))):
            changed.setdefault(index, []).append((slice(span.row, span.row + span.rows), number))
    for index, fills in changed.items():
        cells = columns[index]
        codes, shown = cells.codes.copy(), list(cells.shown)
        stored = list(cells.stored or [None] * len(shown))
        for rows, number in fills:
            first = grid.columns[grid.spans[number].column][grid.spans[number].row]
            codes[rows] = len(shown)
            shown.append(first.shown)
            stored.append(first.stored)
        columns[index] = replace(cells, codes=codes, shown=shown, stored=stored)
    kinds = np.array([kinds_of(column) for column in columns], dtype=np.int8)
    return Sheet(grid, columns, kinds.reshape(len(columns), len(grid)), list(range(len(columns))))


def _without_side_blocks(sheet: Sheet) -> Sheet:
    """Blank columns part a table from a summary or a note beside it, or are mere spacing."""
    used = (sheet.kinds != BLANK).any(axis=1)
    runs = [list(run) for full, run in groupby(range(used.size), lambda i: used[i]) if full]
    if len(runs) < 2:
        return sheet if used.all() else sheet.only(runs[0] if runs else [])
    blocks = [sheet.only(run) for run in runs]
    main = max(blocks, key=lambda block: (block.valued.sum(), len(block.columns)))
    kept: list[int] = []
    for run, block in zip(runs, blocks, strict=True):
        if block is main or _belongs(block, main):
            kept += run
            continue
        lines = block.lines_of(np.flatnonzero(block.filled))
        sheet.remarks += lines
        sheet.notes.append(f"Set aside, as it stands apart from the table: {listed(lines, 3)}.")
    return sheet.only(kept)


def _belongs(block: Sheet, main: Sheet) -> bool:
    if block.filled[main.valued].sum() >= 0.8 * main.valued.sum():
        return True
    for row in np.flatnonzero(block.filled & main.filled & ~main.valued & ~block.valued)[:5]:
        texts = block.texts(row)
        tall = len(texts) == 1 or block.valued[row:].sum() >= 2 or texts == main.texts(row)
        if tall and all(texts) and any(heading(text).known for text in texts):
            return True
    return False


def _lies_on_its_side(sheet: Sheet) -> bool:
    rows = _wide_rows(sheet)
    if not 0 < rows.size <= _MOST_TRANSPOSED:
        return False
    kinds = sheet.kinds[:, rows]
    values, texts = (kinds[1:] == VALUE).sum(axis=0), (kinds[1:] == TEXT).sum(axis=0)
    if not values.any() or (np.minimum(values, texts) > 0.2 * np.maximum(values, texts)).any():
        return False
    if rows.size == 1:  # unless it is a table's only row, below fewer headings
        return bool(values[0] >= 2 and (sheet.kinds != BLANK).sum(axis=0).tolist().count(2) == 0)
    if np.isin(kinds[0], (TEXT, BLANK)).all():
        labels = [sheet.columns[0][row].shown for row in rows]
        top = np.array(sheet.texts(rows[0])[1:50])[kinds[1:50, 0] == TEXT]
        named = any(heading(label).known for label in np.array(labels)[values > texts])
        stated = [
            set(map(fold, sheet.texts(row)[1:50])) <= senses("statuses").keys() for row in rows
        ]
        named |= any(stated) or (values[0] > 0 and kinds.shape[0] > rows.size + 3)
        headed = any(
            heading(text).known and len(text) > 1 for text in top if list(top).count(text) == 1
        )
        by_status = set(map(fold, top)) <= senses("statuses").keys() and top.size > 2
        return named and len(set(labels)) == len(labels) and (by_status or not headed)
    # Without labels: a row of times above a row of statuses.
    distinct = len(set(sheet.texts(rows[-1])[:200]))
    return rows.size == 2 and kinds.shape[0] > 4 and kinds[0, 0] == VALUE and distinct <= 2


def _wide_rows(sheet: Sheet) -> Array:
    if len(sheet.columns) < 3 or sheet.filled.sum() > 10 * _MOST_TRANSPOSED:
        return np.array([], dtype=int)
    cells = (sheet.kinds > MISSING).sum(axis=0)
    return np.flatnonzero((cells >= 3) | ((cells == 2) & (sheet.kinds == VALUE).any(axis=0)))


def _upright(sheet: Sheet) -> Sheet:
    rows = _wide_rows(sheet)
    cells = [[column[row] for row in rows] for column in sheet.columns]
    lines = np.array(sheet.places) + 1
    grid = Grid.of(cells, sheet.grid.kind, lines=lines, name=sheet.grid.name)
    turned = _sheet(replace(grid, separator=sheet.grid.separator, notes=sheet.grid.notes))
    turned.transposed = True
    others = np.setdiff1d(np.flatnonzero(sheet.filled), rows)
    turned.remarks = sheet.remarks + sheet.lines_of(others)
    turned.notes = [*sheet.notes, "The table lies on its side: each of its rows is a column."]
    if others.size:
        turned.notes.append(f"Set aside as titles or notes: {listed(sheet.lines_of(others), 3)}.")
    return turned
