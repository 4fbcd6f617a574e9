"""The parts of a printed table: its title, its blocks of headings and rows, and its notes."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from html import unescape

from lifeaudit.data.errors import InputError
from lifeaudit.reading.formats.tex import plain_text
from lifeaudit.reading.grid import Grid
from lifeaudit.reading.printed_cells import Figure, figures, is_missing

MOST_CELLS = 2_000_000
_TITLE = re.compile(
    r"(supplementa\w+ |appendix )?(table|tab\.|tabelle|tableau|tabla)\s*\w?\.?\d", re.I
)
_NOTE = re.compile(r"(notes?|sources?|signif\. codes|abbreviations?)\b\s*[:.]|\^?\*+\s*p\s*<", re.I)
_ANSWER = re.compile(r"yes|no|y|n|x|true|false|ref\w*\.?|\(?(omitted|base|dropped)\)?", re.I)
_EMPHASIS = re.compile(r"(\*\*|__|\*|_|`)(?=[^\s*])(.*[^\s*]\**?)\1")
_MARKUP = re.compile(r"[$\\<&]")
_TEX = re.compile(r"\$[^$]*[^$\s(\[–-]\$|\$-\$|\\[a-zA-Z]+\{|\\(pm|times|%)")
_TAG = re.compile(r"</?(b|i|u|em|strong|span|sup|sub|code|small)\b[^<>]*>")
_ENTITY = re.compile(r"&#?\w{2,8};")
_RULE = re.compile(r"[-=_─━═+| :]{3,}")


def is_prose(line: str) -> bool:
    """Whether a line begins as a title or a note does."""
    return bool(_TITLE.match(line := line.lstrip()) or _NOTE.match(line))


def unmarked(grid: Grid) -> Grid:
    """Markdown, CSV files and sheets often hold a little TeX or HTML in their cells."""
    if grid.kind in ("latex", "html"):
        return grid
    columns = [replace(c, shown=[_without_markup(text) for text in c.shown]) for c in grid.columns]
    return replace(grid, columns=columns)


def _without_markup(text: str) -> str:
    if len(text) > 1000 or not _MARKUP.search(text):
        return text
    if _TEX.search(text):
        with suppress(InputError):
            text = plain_text(re.sub(r"(?<!\\)([%&])", r"\\\1", text))
    text = _TAG.sub("", text.replace("<sup>", "^").replace("<sub>", "_"))
    return _ENTITY.sub(lambda match: unescape(match[0]), text).strip()


class Page:
    """A grid's text, with each span's text in all of its cells."""

    def __init__(self, grid: Grid, mark: str, *, hidden: bool) -> None:
        if len(grid) * len(grid.columns) > MOST_CELLS:
            raise InputError(f"the table has more cells than the limit of {MOST_CELLS:,}")
        self.grid, self.mark = grid, mark
        self.cells = [grid.row(index) for index in range(len(grid))]
        self.origins = {
            (row, column): (span.row, span.column)
            for span in grid.spans
            for row in range(span.row, min(span.row + span.rows, len(grid)))
            for column in range(span.column, min(span.column + span.columns, len(grid.columns)))
        }
        self.rows = [r for r in range(len(grid)) if hidden or r not in grid.hidden_rows]
        self.columns = [
            column
            for column in range(len(grid.columns))
            if (hidden or column not in grid.hidden_columns)
            and any(self.cells[row][column].shown for row in self.rows)
        ]

    def origin(self, row: int, column: int) -> tuple[int, int]:
        return self.origins.get((row, column), (row, column))

    def text(self, row: int, column: int) -> str:
        row, column = self.origin(row, column)
        text = " ".join(self.cells[row][column].shown.split())
        if text.startswith("Unnamed: "):  # pandas's name for a blank heading
            return ""
        return emphasised[2] if (emphasised := _EMPHASIS.fullmatch(text[:300])) else text

    def figures(self, row: int, column: int) -> tuple[Figure, ...]:
        """The numbers of a cell. Those of a span belong to its first cell."""
        cell = self.cells[row][column]
        return figures(cell.shown, "." if isinstance(cell.stored, float) else self.mark)

    def is_word(self, row: int, column: int) -> bool:
        return not (is_missing(self.text(row, column)) or self.figures(*self.origin(row, column)))

    def filled(self, row: int) -> list[int]:
        return [column for column in self.columns if self.cells[row][column].shown]

    def line(self, row: int) -> str:
        return " ".join(self.text(row, column) for column in self.filled(row))


@dataclass
class Block:
    """Rows under one set of headings. `panels` has the line that stands over each body row."""

    columns: list[int]
    above: str = ""  # the line just above the headings
    headings: list[int] = field(default_factory=list)
    body: list[int] = field(default_factory=list)
    panels: dict[int, str] = field(default_factory=dict)
    names: int | None = None  # a row below the headings that may name the labels' columns
    marks: set[int] = field(default_factory=set)  # body rows that hold no number


@dataclass
class Outline:
    title: list[str] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)


def outlines(page: Page) -> list[Outline]:
    """The page's tables. A line such as "Table 2" begins another."""
    found = [Outline()]
    lines: list[str] = []  # since the last row of numbers or headings
    panel, gap = "", False
    for row in page.rows:
        filled = page.filled(row)
        if all(_RULE.fullmatch(page.text(row, column)) for column in filled):
            gap = gap or not filled
            continue
        first = page.text(row, filled[0])
        if _TITLE.match(first) and not any(page.figures(row, c) for c in filled[1:]):
            if found[-1].blocks:
                found[-1].notes += lines
                found.append(Outline())
                lines = []
            first = ""
        table = found[-1]
        table.rows.append(row)
        block = table.blocks[-1] if table.blocks else None
        if not first or _NOTE.match(first) or _is_line(page, row, filled, block):
            (lines if block else table.title).append(page.line(row))
            if block and block.headings and not block.body and block.names is None:
                block.names = row
            continue
        numeric = any(page.figures(row, column) for column in filled)
        if block and block.body and _heads(page, row, block, gap or bool(lines)):
            if not (gap or lines) and _are_headings(page, block):
                block.headings, block.body = block.headings + block.body, []
            else:
                block = None
            numeric = False
        if block is None:
            block = Block(
                page.columns, (lines or table.title[-1:] * (not table.blocks) or [""])[-1]
            )
            table.notes += lines[:-1]
            table.blocks.append(block)
            lines, panel = [], ""
        if numeric or block.body or (block.headings and _has_no_numbers_yet(page, row, filled)):
            panel = lines[-1] if lines else panel
            table.notes += lines[:-1]
            block.body.append(row)
            block.panels[row] = panel
            block.marks |= set() if numeric else {row}
        else:
            block.headings.append(row)
            block.names = None
        lines, gap = [], False
    found[-1].notes += lines
    for table in found:
        table.blocks = [part for block in table.blocks for part in _side_by_side(page, block)]
    return [table for table in found if table.blocks]


def _is_line(page: Page, row: int, filled: list[int], block: Block | None) -> bool:
    """A title, a note or the name of a panel, rather than a row of cells."""
    if block and block.headings and not block.body and len(filled) > 1:
        # pandas names the labels' columns on a row of their own, where the headings leave a gap.
        stub, rest = page.columns[: len(filled)], page.columns[len(filled) :]
        above = [page.text(block.headings[-1], column) for column in page.columns]
        fits = filled == stub and not any(above[: len(stub) - 1]) and all(above[len(stub) :])
        return bool(rest) and fits and all(page.is_word(row, column) for column in filled)
    if len(filled) > 1 or len(page.columns) == 1:
        return False
    if filled[0] == page.columns[0]:
        return True
    return bool(block and block.body and page.is_word(row, filled[0]))


def _has_no_numbers_yet(page: Page, row: int, filled: list[int]) -> bool:
    """A first row of dashes, or a reference category."""
    texts = [page.text(row, column) for column in filled[1:]]
    return bool(texts) and all(
        (is_missing(t) and t != "%") or t.lower().startswith("ref") for t in texts
    )


def _heads(page: Page, row: int, block: Block, apart: bool) -> bool:
    """Whether a row within the body is one of headings."""
    top = (block.headings or block.body)[0]
    corner = page.text(row, page.columns[0])
    if block.headings and all(page.text(row, c) == page.text(top, c) for c in page.columns):
        return True
    last = next((r for r in reversed(block.body[-20:]) if r not in block.marks), block.body[-1])
    under = [c for c in page.columns[1:] if page.figures(*page.origin(last, c))]
    if any(page.figures(row, column) for column in under):
        return (
            apart and bool(corner and block.headings) and corner == page.text(top, page.columns[0])
        )
    words = [page.text(row, column) for column in under if page.is_word(row, column)]
    if not words or 2 * len(words) < len(under) - 1 or all(map(_ANSWER.fullmatch, words)):
        return False
    distinct = 1 < len(set(words)) == len(under)
    return (
        apart
        or distinct
        or corner in ("", page.text(top, page.columns[0]))
        or _are_headings(page, block)
    )


def _are_headings(page: Page, block: Block) -> bool:
    """Whether the few rows of numbers so far were upper headings, such as sample sizes."""
    return len(block.body) <= 2 and (
        not block.headings or all(not page.cells[row][page.columns[0]].shown for row in block.body)
    )


def _side_by_side(page: Page, block: Block) -> Iterator[Block]:
    """A long table is often folded, so that its headings stand twice in a row."""
    if len(block.body) == len(block.marks):
        return
    if len(block.headings) != 1:
        yield block
        return
    texts = [page.text(block.headings[0], column) for column in block.columns]
    width = texts.index(texts[0], 2) if texts[0] and texts[0] in texts[2:] else len(texts)
    if texts != texts[:width] * (len(texts) // width):
        width = len(texts)
    for start in range(0, len(texts), width):
        columns = block.columns[start : start + width]
        yield replace(block, columns=columns)
