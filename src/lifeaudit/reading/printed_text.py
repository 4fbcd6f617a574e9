"""A printed table's file as grids, and how its text is divided if it is plain text."""

import re
from collections import Counter
from collections.abc import Collection
from itertools import pairwise
from typing import Any

import numpy as np

from lifeaudit.reading.formats import delimited, load
from lifeaudit.reading.formats.text import Text
from lifeaudit.reading.formats.words import is_rule
from lifeaudit.reading.grid import Grid
from lifeaudit.reading.printed_aligned import by_position
from lifeaudit.reading.printed_blocks import is_prose
from lifeaudit.reading.printed_pasted import by_count, squashed, without_spans
from lifeaudit.reading.printed_words import cells_of, count_numbers, is_data, is_value

_MOST_LINES = 20_000


def load_printed(
    source: Any,
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    labels: Collection[str] = (),
) -> list[Grid]:
    """The grids of a file or a data frame, with every cell's text.

    `labels` are some that it may hold. They show where headings of several words end.
    """
    if hasattr(source, "iloc") and not source.index.name and len(source):
        # An index with no name holds labels too, unless it only numbers the rows.
        worded = source.ndim > 1 and any(kind.kind in "OTU" for kind in source.dtypes)
        if source.index.nlevels > 1 or not (worded and source.index.dtype.kind in "iu"):
            source = source.rename_axis([name or "" for name in source.index.names])
    known = {squashed(label) for label in labels}
    return load(
        source,
        decimal=decimal,
        encoding=encoding,
        bulk=False,
        divide=lambda text: _divided(text, decimal, known),
    )


def _divided(text: Text, decimal: str | None, known: set[str]) -> Grid | None:
    """By the separator that sets most cells of numbers apart. None leaves a tie to others."""
    sample = [line[:2000] for line in text.sample.split("\n", 300)[:300] if not is_prose(line)]
    rows = {
        mark: [[cell.strip() for cell in delimited.split(line, mark)] for line in sample]
        for mark in "\t;|,"
        if mark in text.sample
    }
    merits = {mark: sum(map(_merit, own)) for mark, own in rows.items()}
    spaced = sum(_merit([cell.text for cell in cells_of(line, True)]) for line in sample)
    # Commas and spaces stand inside cells too, and tabs do not.
    best = max(merits, key=lambda mark: merits[mark] * (2 if mark == "\t" else 1), default="")
    if delimited.DECLARED.match(text.sample) or not (spaced or merits.get(best)):
        return None
    if merits.get(best) and (
        merits[best] > spaced / (1 + (best == "\t")) or _is_regular(rows[best])
    ):
        if best == "\t" and text.rows <= _MOST_LINES and '"' not in text.sample:
            tabbed = [[cell.strip() for cell in line.split("\t")] for line in text.lines()]
            if mended := without_spans(tabbed):
                return Grid.of(mended, "words", separator="\t")
        if best != "\t" or not _has_padding_tabs(sample):
            return delimited.grid(text, best, decimal, False)
    elif merits.get(best) == spaced:
        return None
    if text.rows > _MOST_LINES or text.sample.lstrip().startswith('"'):
        return None
    return spaced_grid(
        [line.replace("\t", "  \t").expandtabs()[:5000] for line in text.lines()], known
    )


def _merit(cells: list[str]) -> int:
    return (
        sum(len(re.sub(r"\D", "", c)) for c in cells if count_numbers(c)) if len(cells) > 1 else 0
    )


def _is_regular(rows: list[list[str]]) -> bool:
    """Whether a row of words is divided as most rows are."""
    rows = [row for row in rows if any(row)]
    width, count = Counter(map(len, rows)).most_common(1)[0]
    headed = any(len(row) == width and not _merit(row) for row in rows[:10])
    return width > 1 and headed and 3 * count >= 2 * len(rows)


def _has_padding_tabs(lines: list[str]) -> bool:
    rows = [line.split("\t") for line in lines if "\t" in line]
    return len({sum(map(bool, row)) for row in rows}) == 1 < len(set(map(len, rows)))


def spaced_grid(lines: list[str], known: set[str]) -> Grid:
    kept = [(number, line.rstrip()) for number, line in enumerate(lines, 1) if not is_rule(line)]
    lines = [line for _, line in kept]
    data = [line for line in lines if is_data(cells_of(line, True), line)]
    aligned = 2 * sum("  " in line.strip() for line in data) > len(data)
    rows: list[list[str]] = []
    sections = _sections(lines)
    for section in sections:
        placed = by_position(section) if aligned or _lines_up(section) else None
        aligned = aligned and placed is not None
        rows += placed or by_count(section, known)
    numbers = np.array([number for number, _ in kept])
    return Grid.of(rows, "aligned" if aligned else "words", lines=numbers, separator=" ")


def _lines_up(lines: list[str]) -> bool:
    return any(line.startswith("  ") for line in lines)


def _sections(lines: list[str]) -> list[list[str]]:
    """Another table, or the rest of a wide one, has columns of its own below its own headings."""
    sections: list[list[str]] = [[]]
    numbers = 0
    for before, line in pairwise(["", *lines]):
        cells = cells_of(line, False)
        worded = bool(cells) and not any(map(is_value, cells))
        indented = worded and line.startswith(" ") and len(line.split()) > 1
        fresh = worded and not before and len(cells) > 1 and len({c.text for c in cells[1:]}) > 2
        if numbers and (indented or fresh or is_prose(line)):
            sections.append([])
            numbers = 0
        sections[-1].append(line)
        numbers += is_data(cells, line) and bool(re.search(r"\d\.\d|^\S", line))
    return sections
