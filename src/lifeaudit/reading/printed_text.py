"""Printed tables in plain text, where a cell such as `1.2 ± 0.3` has spaces of its own.

Text that a program aligned is divided by position. Text from a PDF has single spaces, and is
divided by counting each line's numbers from the right.
"""

import re
from bisect import bisect_left, bisect_right, insort
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import compress, pairwise
from typing import Any

import numpy as np

from lifeaudit.reading.formats import delimited, load
from lifeaudit.reading.formats.plans import Placed
from lifeaudit.reading.formats.text import Text
from lifeaudit.reading.formats.words import Word, is_rule
from lifeaudit.reading.grid import Grid
from lifeaudit.reading.printed_blocks import is_prose
from lifeaudit.reading.printed_cells import figures, is_missing

_MOST_LINES = 20_000
_JOINING = ("±", "+/-", "×", "=", "to")
_TERM = re.compile(r"(?:[^\s(\[=]{1,30} ?= ?)?\S+(?: %| ?[(\[][^()\[\]]*[)\]]| ± \S+)*")
_BOUNDS = ("<", ">", "≤", "≥")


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
    known = {_squashed(label) for label in labels}
    return load(
        source,
        decimal=decimal,
        encoding=encoding,
        bulk=False,
        divide=lambda text: _divided(text, decimal, known),
    )


def _squashed(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold())


def _numbers(cell: str) -> int:
    """How many numbers a cell holds, if it holds nothing else."""
    found = figures(cell) or figures(cell, ",")
    return 0 if not found or found[0].doubt else len(found)


def _divided(text: Text, decimal: str | None, known: set[str]) -> Grid | None:
    """By the separator that sets most cells of numbers apart. None leaves a tie to others."""
    sample = [line[:2000] for line in text.sample.split("\n", 300)[:300] if not is_prose(line)]
    rows = {
        mark: [[cell.strip() for cell in delimited.split(line, mark)] for line in sample]
        for mark in "\t;|,"
        if mark in text.sample
    }
    merits = {mark: sum(map(_merit, own)) for mark, own in rows.items()}
    spaced = sum(_merit([cell.text for cell in _cells(line, True)]) for line in sample)
    # Commas and spaces stand inside cells too, and tabs do not.
    best = max(merits, key=lambda mark: merits[mark] * (2 if mark == "\t" else 1), default="")
    if delimited.DECLARED.match(text.sample) or not (spaced or merits.get(best)):
        return None
    if merits.get(best) and (
        merits[best] > spaced / (1 + (best == "\t")) or _is_regular(rows[best])
    ):
        if best != "\t" or not _has_padding_tabs(sample):
            return delimited.grid(text, best, decimal, False)
    elif merits.get(best) == spaced:
        return None
    if text.rows > _MOST_LINES or text.sample.lstrip().startswith('"'):
        return None
    return _spaced([line.replace("\t", "  \t").expandtabs()[:5000] for line in text.lines()], known)


def _merit(cells: list[str]) -> int:
    return sum(len(re.sub(r"\D", "", c)) for c in cells if _numbers(c)) if len(cells) > 1 else 0


def _is_regular(rows: list[list[str]]) -> bool:
    """Whether a row of words is divided as most rows are."""
    rows = [row for row in rows if any(row)]
    width, count = Counter(map(len, rows)).most_common(1)[0]
    headed = any(len(row) == width and not _merit(row) for row in rows[:10])
    return width > 1 and headed and 3 * count >= 2 * len(rows)


def _has_padding_tabs(lines: list[str]) -> bool:
    rows = [line.split("\t") for line in lines if "\t" in line]
    return len({sum(map(bool, row)) for row in rows}) == 1 < len(set(map(len, rows)))


def _cells(line: str, single: bool) -> list[Word]:
    """A line's phrases, and its numbers with their errors, intervals and stars."""
    cells: list[Word] = []
    for found in re.finditer(r"[^ \t]+", line):
        word = Word(*found.span(), found[0])
        if cells and _goes_on(cells[-1].text, word.text, word.start - cells[-1].end, single):
            cells[-1] = Word(cells[-1].start, word.end, f"{cells[-1].text} {word.text}")
        else:
            cells.append(word)
    return cells


def _goes_on(cell: str, word: str, gap: int, single: bool) -> bool:
    if len(cell) > 300:
        return True
    last = cell.rsplit(" ", 1)[-1]
    if sum(map(cell.count, "([")) > sum(map(cell.count, ")]")) and cell[0] != "]":
        return gap < 5
    if word in ("±", "+/-") or last in ("±", "+/-", *_BOUNDS):
        return gap < 4
    if gap > 1:
        return False
    if word in _JOINING or last in _JOINING or word == "%" or not word.strip("*†‡"):
        return True
    if word == "." or (re.fullmatch(r"[-−]", cell) and _numbers(word) and not single):
        return True
    if word[0] in "([":
        return cell[0] not in "([" and not (word[0] == "[" and cell[-1] == "]")
    value, before = (bool(_numbers(text)) or is_missing(text) for text in (word, cell))
    # In aligned text, a number one space after a word is part of a label such as "Model 1".
    return not (value or before) or (
        not single and not before and bool(re.fullmatch("[0-9]", word))
    )


def _is_value(cell: Word) -> bool:
    return bool(_numbers(cell.text)) or is_missing(cell.text)


def _is_data(cells: list[Word], line: str) -> bool:
    numbers = sum(bool(_numbers(cell.text)) for cell in cells[1:] or cells * line.startswith(" "))
    return numbers > 0 and not is_prose(line) and 2 * sum(map(_is_value, cells)) >= len(cells) - 2


def _spaced(lines: list[str], known: set[str]) -> Grid:
    kept = [(number, line.rstrip()) for number, line in enumerate(lines, 1) if not is_rule(line)]
    lines = [line for _, line in kept]
    data = [line for line in lines if _is_data(_cells(line, True), line)]
    aligned = 2 * sum("  " in line.strip() for line in data) > len(data)
    rows: list[list[str]] = []
    sections = _sections(lines)
    for section in sections:
        placed = _by_position(section) if aligned or _lines_up(section) else None
        aligned = aligned and placed is not None
        rows += placed or _by_count(section, known)
    numbers = np.array([number for number, _ in kept])
    return Grid.of(rows, "aligned" if aligned else "words", lines=numbers, separator=" ")


def _lines_up(lines: list[str]) -> bool:
    return any(line.startswith("  ") for line in lines)


def _sections(lines: list[str]) -> list[list[str]]:
    """Another table, or the rest of a wide one, has columns of its own below its own headings."""
    sections: list[list[str]] = [[]]
    numbers = 0
    for before, line in pairwise(["", *lines]):
        cells = _cells(line, False)
        worded = bool(cells) and not any(map(_is_value, cells))
        indented = worded and line.startswith(" ") and len(line.split()) > 1
        fresh = worded and not before and len(cells) > 1 and len({c.text for c in cells[1:]}) > 2
        if numbers and (indented or fresh or is_prose(line)):
            sections.append([])
            numbers = 0
        sections[-1].append(line)
        numbers += _is_data(cells, line) and bool(re.search(r"\d\.\d|^\S", line))
    return sections


def _by_position(lines: list[str]) -> list[list[str]] | None:
    rows = [_cells(line, False) for line in lines]
    numeric = [_is_data(row, line) for row, line in zip(rows, lines, strict=True)]
    if not any(numeric):
        return [[line.strip()] for line in lines]
    if not (columns := _columns(list(compress(rows, numeric)))):
        return None
    # The lowest row of headings has one for each column, and may have more than the numbers show.
    top = [
        n for n in range(numeric.index(True)) if rows[n] and rows[n][-1].end > columns.starts[-1]
    ]
    lowest = top[-1] if top and not is_prose(lines[top[-1]]) else -1
    for word in _words(rows[lowest][-1])[-1:] if lowest >= 0 else ():
        if word.start > columns.ends[-1] and _words(rows[lowest][-1])[0].end == columns.ends[-1]:
            columns = Placed([*columns.starts, word.start], [*columns.ends, word.end])
    divided = []
    for index, (line, row) in enumerate(zip(lines, rows, strict=True)):
        heads = index == lowest and not any("(" in cell.text[0] for cell in rows[index + 1])
        alone = len(row) == 1 and row[0].start <= columns.starts[0] and not heads
        if (
            is_prose(line)
            or alone
            or (heads and len(row) == 1 and len(line.split()) > 4 * columns.width)
        ):
            divided.append([line.strip()])
        elif numeric[index]:
            divided.append(columns.split(row))
        else:
            divided.append(_heading_cells(row, columns, heads))
    return divided


def _columns(rows: list[list[Word]]) -> Placed | None:
    """The fullest rows show the columns, which a long label or a wide statistic would bridge."""
    most = max(map(len, rows))
    starts: list[int] = []
    ends: list[int] = []
    for start, end in sorted(cell[:2] for row in rows if len(row) == most for cell in row):
        if ends and start < ends[-1]:
            ends[-1] = max(ends[-1], end)
        else:
            starts.append(start)
            ends.append(end)
    if len(starts) < most:
        return None
    for cell in (cell for row in rows for cell in row):
        if bisect_left(starts, cell.end) == bisect_right(ends, cell.start):  # it overlaps none
            insort(starts, cell.start)
            insort(ends, cell.end)
    return Placed(starts, ends)


def _words(phrase: Word) -> list[Word]:
    found = re.finditer(r"\S+", phrase.text)
    return [Word(phrase.start + word.start(), phrase.start + word.end(), word[0]) for word in found]


def _heading_cells(phrases: list[Word], columns: Placed, lowest: bool) -> list[str]:
    """R and pandas leave one space between headings, and align them on the right."""
    if len(phrases) == columns.width:
        return [phrase.text for phrase in phrases]
    parts: list[Word] = []
    for phrase in phrases:
        words = _words(phrase)
        cuts = [n for n, word in enumerate(words, 1) if word.end in columns.ends]
        if len(cuts) > 1 or (cuts and lowest and columns.reach(phrase) > 1):
            groups = [words[a:b] for a, b in pairwise([0, *cuts, len(words)]) if a < b]
        else:
            groups = [[word] for word in words] if lowest and columns.reach(phrase) > 1 else [words]
        parts += [Word(g[0].start, g[-1].end, " ".join(word.text for word in g)) for g in groups]
    cells = [""] * columns.width
    for part in reversed(parts):
        # A name for the headings stands in the gap before the first of them.
        place = columns.column(part)
        place -= bool(place and cells[place] and not columns.reach(part) and part in phrases)
        cells[place] = f"{part.text} {cells[place]}".strip()
    return cells


def _by_count(lines: list[str], known: set[str]) -> list[list[str]]:
    rows = [_cells(line, True) for line in lines]
    tails = [
        next((n for n, cell in enumerate(reversed(row)) if not _is_value(cell)), len(row))
        * _is_data(row, line)
        for row, line in zip(rows, lines, strict=True)
    ]
    counts = Counter(filter(None, tails))
    if not counts:
        return [[line.strip()] for line in lines]
    # A row may begin with a number that is a label, so the lesser of two usual counts is taken.
    width = min(n for n in counts if 2 * counts[n] > max(counts.values()))
    body = [index for index, tail in enumerate(tails) if tail >= width]
    stubs = _stubs([[cell.text for cell in rows[index][:-width]] for index in body])
    depth = len(stubs[0])
    divided = [[line.strip()] for line in lines]
    for index, stub in zip(body, stubs, strict=True):
        divided[index] = stub + [cell.text for cell in rows[index][-width:]]
    below: list[str] = []
    for index in range(body[0] - 1, max(body[0] - 5, -1), -1):
        if is_prose(lines[index]):
            break
        cells = (
            _upper(lines[index], below, known)
            if below
            else _lowest(lines[index], depth, width, known)
        )
        if cells:
            divided[index] = cells
            below = below or cells
    return divided


def _stubs(rows: list[list[str]]) -> list[list[str]]:
    """Each row's labels, aligned on the right, as outer ones are written once for a group."""
    whole = {row[0] for row in rows if len(row) == 1}
    divided = []
    for row in rows:
        if len(row) == 2 and not _numbers(row[0]) and row[1].isdigit() and len(row[1]) < 3:
            row = [" ".join(row)]  # Model 1
        words = row[0].split() if len(row) == 1 else []
        cut = next((n for n in range(1, len(words)) if " ".join(words[n:]) in whole), 0)
        divided.append([" ".join(words[:cut]), " ".join(words[cut:])] if cut else row)
    depth = max(map(len, divided))
    return [[""] * (depth - len(row)) + row for row in divided]


def _divisions(line: str, known: set[str]) -> list[list[str]]:
    """Ways to divide a line of headings: at wide gaps, known labels, capitals, and every space."""
    words = line.split() if line.lstrip().startswith("(") else _TERM.findall(line)
    ways = [[cell.text for cell in _cells(line, False)], _at_labels(words, known)]
    for follower in (r"[a-z]{3}|Error", r"[a-z]{3}|Error|\d+$|[A-Z]$"):
        cells: list[str] = []
        for word in words:
            if cells and (re.match(follower, word) or cells[-1][-1] == "%" or cells[-1] == "Std."):
                cells[-1] += f" {word}"
            else:
                cells.append(word)
        ways.append(cells)
    return [*ways, words]


def _at_labels(words: list[str], known: set[str]) -> list[str]:
    """The longest known labels, and the words between them."""
    cells: list[str] = []
    at, after_label = 0, True
    while at < len(words):
        size = next(
            (n for n in range(6, 0, -1) if _squashed("".join(words[at : at + n])) in known), 0
        )
        if size or after_label:
            cells.append(" ".join(words[at : at + (size or 1)]))
        else:
            cells[-1] += f" {words[at]}"
        at, after_label = at + (size or 1), bool(size)
    return cells


def _lowest(line: str, depth: int, width: int, known: set[str]) -> list[str] | None:
    ways = _divisions(line, known)
    for size in range(depth + width, max(width - 2, 1) - 1, -1):
        for cells in ways:
            if len(cells) == size and (size >= width or (size > 1 and not depth)):
                return [""] * (depth + width - size) + cells
    cells = next((cells for cells in ways[1:] if len(cells) > depth + width), [])
    if cells and all(_squashed(cell) in known for cell in cells[-width:]):
        return [*[""] * (depth - 1), *[" ".join(cells[:-width])][:depth], *cells[-width:]]
    return None


def _upper(line: str, below: Sequence[str], known: set[str]) -> list[str] | None:
    """Headings over groups of columns, which the headings below show by repeating."""
    first = next((text for text in below if text and below.count(text) > 1), None)
    starts = [index for index, text in enumerate(below) if text == first]
    for cells in _divisions(line, known) if starts else ():
        if 0 <= (extra := len(cells) - len(starts)) <= starts[0] and not any(below[:extra]):
            places = dict(zip([*range(extra), *starts], cells, strict=True))
            return [places.get(index, "") for index in range(len(below))]
    return None
