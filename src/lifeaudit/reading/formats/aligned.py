"""Text whose columns are set apart by spaces.

The longest run of lines that look like data shows where the columns are: by position if gutters
run down it, and otherwise by counting words. Other lines are divided only where they fit those
columns. The rest is prose, and stays whole in the first cell.
"""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from dataclasses import dataclass
from itertools import groupby, islice, pairwise
from typing import NamedTuple

import numpy as np

from lifeaudit.reading.formats.delimited import add_cells, are_row_names
from lifeaudit.reading.formats.gathering import Block, Table
from lifeaudit.reading.formats.limits import check_size
from lifeaudit.reading.formats.text import Text, count
from lifeaudit.reading.grid import Grid

_SAMPLE = 3000  # lines
_UNITS = "h|hrs?|hours?|d|days?|min|s|sec|km|mi|miles|cycles|weeks|months|years|Std|%|[AP]M"
_VALUE = re.compile(
    r"[<>≤≥=~(\[$€£]{0,2} ?[-+−–]?[.,]?\d(?:[\d.,:/'’T-]|[ \xa0\u202f](?=\d{3}\b|\d\d?:\d))*"
    rf"(?<![,:/T-])(?:[eE][-+]?\d+)?(?: ?(?:{_UNITS}))?[+*)\]Z]{{0,3}}",
    re.IGNORECASE,
)
_MISSING = re.compile(r"NA|NaN|<NA>|NULL|-?Inf|None|[-–—*.?]", re.IGNORECASE)
_UNIT = re.compile(_UNITS, re.IGNORECASE)
_RULE = re.compile(r"[-=_─━═+| ]*")
_WORD = re.compile(r'"(?:[^"\\]|\\.|""){0,500}"(?!\S)|\S[^ \t]*')
_FOOTER = re.compile(r"\[\d+ rows x \d+ columns\]|(Name: .*, )?dtype: \w+|#.*|>\s+[a-zA-Z].*")


class Word(NamedTuple):
    start: int
    end: int
    text: str


def is_value(text: str) -> bool:
    """Whether this looks like a number or a date. What it means is for later steps."""
    return len(text) < 60 and bool(_VALUE.fullmatch(text))


def is_rule(line: str) -> bool:
    return bool(_RULE.fullmatch(line)) and sum(map(line.count, "-=_─━═")) >= 4


def body_of(lines: list[str]) -> range:
    """The longest run of lines that look like data. Blank lines do not end it."""
    runs: list[list[int]] = [[]]
    for index, line in enumerate(lines):
        if _is_data(line):
            runs[-1].append(index)
        elif line.strip() and runs[-1]:
            runs.append([])
    run = max(reversed(runs), key=len)
    return range(run[0], run[-1] + 1) if run else range(0)


def _is_data(line: str) -> bool:
    line = line[:2000].strip()
    if (
        _FOOTER.fullmatch(line)
        or re.search(r"\s=>?\s", line)
        or re.match(r"\d+[.)] [A-Za-z]", line)
    ):
        return False
    words = [word.text.strip('"') for word in _words(line)]
    values = sum(map(is_value, words))
    if not values:
        return bool(words) and all(_MISSING.fullmatch(word) for word in words)
    return 4 * values >= len(words) or any(map(is_value, re.split(r"\s\s+|\t", line)))


def _words(line: str) -> list[Word]:
    words = [Word(*found.span(), found[0]) for found in islice(_WORD.finditer(line), 2**15)]
    check_size(1, len(words))
    return words


def _joined(words: list[Word], join: list[bool]) -> list[Word]:
    """`join` says of each word after the first whether it continues the one before."""
    cells = words[:1]
    for word, continues in zip(words[1:], join, strict=True):
        if continues:
            cells[-1] = Word(cells[-1].start, word.end, f"{cells[-1].text} {word.text}")
        else:
            cells.append(word)
    return cells


def _phrases(words: list[Word]) -> list[Word]:
    return _joined(words, [b.start - a.end < 2 for a, b in pairwise(words)])


def _terms(words: list[Word]) -> list[Word]:
    """A heading's words, each with the brackets that follow it."""
    join, depth = [], 0
    for before, word in pairwise(words):
        depth += sum(map(before.text.count, "([")) - sum(map(before.text.count, ")]"))
        join.append(word.start - before.end < 2 and (depth > 0 or word.text[0] in "(["))
    return _joined(words, join)


def _values(words: list[Word]) -> list[Word]:
    """A row's words, with "120 h", "> 400" and "2024-01-31 12:00" kept together."""
    return _joined(
        words,
        [b.start - a.end < 2 and _continues(a.text, b.text) for a, b in pairwise(words)],
    )


def _continues(before: str, word: str) -> bool:
    if before in ("<", ">", "<=", ">=", "≤", "≥"):
        return True
    if re.fullmatch(r"\d+[-/.]\d+[-/.]\d+", before):
        return bool(re.match(r"\d\d?:\d\d", word))
    # Single letters other than h may be statuses: S for suspended, D for dead.
    unit = _UNIT.fullmatch(word) and (len(word) > 1 or word in "h%")
    return is_value(before) and bool(unit or word == "+")


def _texts(words: list[Word]) -> list[str]:
    return [_unquoted(word.text) for word in words]


def _unquoted(text: str) -> str:
    if len(text) > 1 and text[0] == text[-1] == '"':
        return re.sub(r'\\"|""', '"', text[1:-1])
    return text


@dataclass
class Counted:
    """Columns that are found by counting: phrases, values, or values and the words between."""

    width: int
    way: str

    def split(self, words: list[Word]) -> list[str]:
        if self.way == "phrases":
            return _texts(_phrases(words))
        if self.way != "words":
            words = _values(words)
        if self.way == "sentences":
            plain = [not (is_value(w.text) or _MISSING.fullmatch(w.text)) for w in words]
            words = _joined(words, [a and b for a, b in pairwise(plain)])
        return _texts(words)

    def heading(self, words: list[Word]) -> list[str] | None:
        for cells in (_phrases(words), _terms(words), words):
            if len(cells) == self.width:
                return _texts(cells)
        return None

    def fitting(self, words: list[Word]) -> list[str] | None:
        return _texts(phrases) if len(phrases := _phrases(words)) == self.width else None


@dataclass
class Placed:
    """Columns that are found by position."""

    starts: list[int]
    ends: list[int]

    @property
    def width(self) -> int:
        return len(self.starts)

    def column(self, word: Word) -> int:
        """The column that the word overlaps most, or else lies nearest to."""
        after = bisect_right(self.starts, word.start)
        near = range(max(after - 1, 0), min(bisect_right(self.starts, word.end) + 1, self.width))
        return max(
            near, key=lambda i: min(word.end, self.ends[i]) - max(word.start, self.starts[i])
        )

    def reach(self, word: Word) -> int:
        """How many columns the word overlaps."""
        return bisect_right(self.starts, word.end - 1) - bisect_right(self.ends, word.start)

    def split(self, words: list[Word]) -> list[str]:
        cells: list[list[str]] = [[] for _ in self.starts]
        for word in words:
            cells[self.column(word)].append(word.text)
        return [_unquoted(" ".join(cell)) for cell in cells]

    def heading(self, words: list[Word]) -> list[str] | None:
        if len(phrases := _phrases(words)) == self.width + 1 and phrases[0].text == "#":
            words, phrases = words[1:], phrases[1:]
        if len(phrases) == self.width:
            return _texts(phrases)
        terms = _terms(words)
        if set(self.ends[1:]) <= {term.end for term in terms} and terms[-1].end == self.ends[-1]:
            # R and pandas leave one space between headings, and align them on the right.
            ends = (self.ends[bisect_left(self.ends, term.end)] for term in terms)
            return self.split([Word(e - 1, e, t.text) for e, t in zip(ends, terms, strict=True)])
        parts: list[Word] = []
        for phrase in phrases:
            inner = [term for term in terms if phrase.start <= term.start < phrase.end]
            parts += inner if self.reach(phrase) > 1 else [phrase]
        cells = self.split(parts)
        if len(terms) == self.width and cells[0] and not all(cells) and len(phrases) == 1:
            return _texts(terms)
        return cells

    def fitting(self, words: list[Word]) -> list[str] | None:
        phrases = _phrases(words)
        columns = {self.column(phrase) for phrase in phrases}
        if any(self.reach(phrase) > 1 for phrase in phrases) or len(columns) < len(phrases):
            return None
        return self.split(phrases)


def _gutters(rows: list[list[Word]]) -> Placed | None:
    """Columns by position, unless a stretch without a gutter holds what must be two cells."""
    starts: list[int] = []
    ends: list[int] = []
    for start, end in sorted({word[:2] for row in rows for word in row}):
        if ends and start <= ends[-1]:
            ends[-1] = max(ends[-1], end)
        else:
            starts.append(start)
            ends.append(end)
    placed = Placed(starts, ends)
    crowded = 0
    for row in rows:
        cells = _values(row)
        crowded += any(
            bisect_right(starts, a.start) == bisect_right(starts, b.start)
            and (b.start - a.end > 1 or _two_numbers(a.text, b.text))
            for a, b in pairwise(cells)
        )
    return placed if placed.width > 1 and crowded <= len(rows) // 20 else None


def _two_numbers(first: str, second: str) -> bool:
    return is_value(first) and is_value(second) and not _thousands(first, second)


def _thousands(first: str, second: str) -> bool:
    return bool(re.fullmatch(r"[1-9]\d{0,2} \d{3}([.,]\d+)?", f"{first} {second}"))


def _close_false_gutters(placed: Placed, rows: list[list[Word]], heading: list[Word]) -> Placed:
    """A space inside cells such as "V 12" can run down a column as a gutter does."""
    pairs: list[list[tuple[Word, Word]]] = [[] for _ in placed.starts]
    alone = set()  # columns that are filled where the one before is not
    for row in rows:
        columns = [bisect_right(placed.starts, word.start) - 1 for word in row]
        alone |= {right for left, right in pairwise([-1, *columns]) if right > left + 1}
        for (left, right), pair in zip(pairwise(columns), pairwise(row), strict=True):
            if right == left + 1:
                pairs[right].append(pair)
    tight = [bool(found) and all(b.start - a.end == 1 for a, b in found) for found in pairs]
    roomy = not all(tight[1:])
    terms = _terms(heading)
    titled = {placed.column(phrase) for phrase in _phrases(heading)}
    flush = (
        bool(terms)
        and terms[-1].end == placed.ends[-1]
        and 2 * sum(term.end in placed.ends for term in terms) >= len(terms)
    )
    starts, ends = placed.starts[:1], placed.ends[:1]
    for index in range(1, placed.width):
        found = [(a.text, b.text) for a, b in pairs[index]]
        if not tight[index] or len(terms) == len(_phrases(heading)) == placed.width:
            closed = False
        elif all(_continues(*pair) for pair in found):
            closed = index not in alone
        elif all(_thousands(*pair) for pair in found):
            closed = roomy and not flush and not {index - 1, index} <= titled
        elif any(_two_numbers(*pair) for pair in found):
            closed = False
        elif flush and len(terms) > 1:
            closed = placed.ends[index - 1] not in {term.end for term in terms} and not (
                index == 1 and all(first.isdigit() for first, _ in found)
            )
        else:
            apart = {index - 1, index} <= titled or all(is_value(first) for first, _ in found)
            closed = roomy and not apart
        if closed:
            ends[-1] = placed.ends[index]
        else:
            starts.append(placed.starts[index])
            ends.append(placed.ends[index])
    return Placed(starts, ends)


def _plan(rows: list[list[Word]], heading: list[Word]) -> Counted | Placed:
    counted = []
    for way in ("values", "phrases", "sentences", "words"):
        widths = Counter(len(Counted(0, way).split(row)) for row in rows)
        width, agreeing = widths.most_common(1)[0]
        counted.append((Counted(width, way), agreeing / len(rows)))
    even = [plan for plan, share in counted if share == 1]
    named = [plan for plan in even if plan.heading(heading)]
    quoted = bool(heading) and all(word.text.startswith('"') for word in heading)
    if quoted:
        return counted[-1][0]
    indented = bool(heading) and heading[0].start >= max(row[0].end for row in rows)
    if named and not indented and len(_terms(heading)) == named[0].width > 1:
        return named[0]
    if all(is_value(" ".join(_texts(row))) for row in rows) and len(_terms(heading)) == 1:
        return Counted(1, "phrases")  # 1 200, under one heading
    if placed := _gutters(rows):
        placed = _close_false_gutters(placed, rows, heading)
        if placed.width > 1 and (indented or all(p.width <= placed.width for p in named)):
            return placed
    several = [plan for plan in named + even if plan.width > 1 or plan.way != "phrases"]
    if several:
        return several[0]
    return max(counted, key=lambda each: (each[0].width > 1 or each[0].way == "values", each[1]))[0]


def _trimmed(body: range, lines: list[str]) -> range:
    """A title such as "Test 2" or a heading such as "Lot 1  Lot 2" looks like data too."""

    def form(index: int) -> tuple[bool, ...]:
        kinds = (is_value(t) or bool(_MISSING.fullmatch(t)) for t in _texts(_words(lines[index])))
        return tuple(kind for kind, _ in groupby(kinds))

    filled = [index for index in body if lines[index].strip()]
    while len(filled) > 2 and _is_wordy(lines[filled[-1]], lines, filled[:-3] or filled[:1]):
        del filled[-1]
    if len(filled) < 4:
        return range(filled[0], filled[-1] + 1) if filled else body
    usual = {form(index) for index in filled[2:-1]}
    first = 0
    while first < 2 and form(filled[first]) not in usual and not form(filled[first])[0]:
        first += 1
    last = -2 if form(filled[-1]) not in usual and not form(filled[-1])[0] else -1
    return range(filled[first], filled[last] + 1)


def _is_wordy(line: str, lines: list[str], others: list[int]) -> bool:
    """Whether this is a sentence, with far more words than any of the other lines."""
    words = _words(line)
    return (
        len(_phrases(words)) == 1
        and sum(not is_value(word.text) for word in words) > 2
        and all(len(words) > len(lines[index].split()) + 2 for index in others)
    )


def _uncommented(line: str) -> str:
    """NumPy and gnuplot put # before the headings. Before a wide gap it heads a column itself."""
    return re.sub(r"^#+ ?(?=[^\s#])", "", line)


class Divider:
    """Divides each line of a file into cells, from what its first lines show."""

    def __init__(self, lines: list[str], length: int) -> None:
        self.length = length  # of the whole file
        self.body = _trimmed(body_of(lines), lines)
        self.plan: Counted | Placed = Counted(1, "phrases")
        self.known: dict[str, list[str]] = {}  # the headings, which each page may repeat
        self.notes: list[str] = []
        rows = [words for index in self.body if (words := _words(lines[index]))]
        if not rows:
            return
        check_size(len(rows), max(map(len, rows)))
        above = [line for line in reversed(lines[: self.body.start]) if not is_rule(line)]
        while above and not above[0].strip():
            del above[0]
        block = list(islice(iter(map(str.rstrip, above).__next__, ""), 3))
        headings = [_words(_uncommented(line)) for line in block]
        units = bool(headings[1:]) and all(word.text[0] in "([<" for word in _phrases(headings[0]))
        self.plan = _plan(rows, headings[units] if headings else [])
        if self.plan.width > 1:
            self._divide_headings(block[: units + 1], headings, rows)

    def _divide_headings(
        self, lines: list[str], headings: list[list[Word]], rows: list[list[Word]]
    ) -> None:
        for line, words in zip(lines, headings, strict=False):
            quoted = all(row[0].text.startswith('"') for row in [words, *rows] if row)
            names = [row[0].text for row in rows]
            short = Counted(self.plan.width - 1, "words").heading(words)
            cells = self.plan.heading(words) if words else None
            if short and not (cells and all(cells)) and are_row_names(names, quoted, self.length):
                if not cells or cells[0]:
                    cells = ["", *short]
                self.notes = ["The first column has no heading, and is taken as the rows' names."]
            title = len(_phrases(words)) == 1 and (
                len(words) > 3 * self.plan.width or any(map(is_value, cells or ()))
            )
            if cells and not title:
                self.known[line.strip()] = cells

    def __call__(self, index: int, line: str) -> list[str]:
        plan, whole = self.plan, line.strip()
        if plan.width == 1 and plan == Counted(1, "phrases"):
            return [_unquoted(whole)]
        if whole in self.known:
            return self.known[whole]
        words = _words(line)
        if not words:
            return []
        if index in self.body:
            return plan.split(words)
        if index > self.body.start and _is_data(line):
            if isinstance(plan, Placed):
                if all(plan.reach(word) < 2 for word in words) and len(_phrases(words)) > 1:
                    return plan.split(words)
                if len(cells := _texts(_values(words))) == plan.width:
                    return cells
            elif len(cells := plan.split(words)) <= plan.width and (
                len(cells) == plan.width or is_value(cells[0])
            ):
                return cells
        indented = isinstance(plan, Placed) and index > self.body.start and is_value(whole)
        if (len(_phrases(words)) > 1 or indented) and (fitting := plan.fitting(words)):
            return fitting
        return [_unquoted(whole)]


def grid(text: Text, decimal: str | None, bulk: bool) -> Grid:
    head = [_spaced(line) for line in text.sample.split("\n")[:-1][:_SAMPLE]]
    divide = Divider(head, text.rows)
    simple = text.rows > _SAMPLE and all(
        divide(index, head[index]) == [word.strip('"') for word in head[index].split()]
        for index in divide.body
    )
    table, numbers, done = Table(text.rows, decimal, bulk), [], 0
    for block in text.blocks():
        size = count(block, "\n")
        if simple and done > divide.body.start and _add_words(table, block, divide.plan.width):
            numbers.append(np.arange(size) + done + 1)
        else:
            lines = enumerate(map(_spaced, block.decode("utf-8").split("\n")[:-1]), done)
            kept = [(index, line) for index, line in lines if not is_rule(line)]
            table.add_rows([divide(index, line) for index, line in kept])
            numbers.append(np.array([index + 1 for index, _ in kept], dtype=int))
        done += size
    return Grid(
        table.finish(), np.concatenate(numbers), "aligned", separator=" ", notes=divide.notes
    )


def _add_words(table: Table, content: bytes, width: int) -> bool:
    """Add a block, if each of its lines has a word for each column."""
    block = Block(content)
    data = block.bytes
    starts, ends = np.flatnonzero(np.diff(data > ord(" "), prepend=False)).reshape(-1, 2).T
    widths = np.diff(np.searchsorted(starts, np.flatnonzero(data == ord("\n"))), prepend=0)
    quoted = (data[starts] == ord('"')) & (data[ends - 1] == ord('"')) & (ends - starts > 1)
    if (widths != width).any() or 2 * quoted.sum() != count(content, '"') or b"----" in content:
        return False
    add_cells(table, block, starts + quoted, ends - starts - 2 * quoted, widths)
    return True


def _spaced(line: str) -> str:
    """A tab is a gap of two spaces at least. No-break spaces pad text that comes from the web."""
    if "\xa0" in line:
        line = re.sub(r"(?<!\d)\xa0|\xa0(?!\d)", " ", line)
    return line.replace("\t", " \t").expandtabs() if "\t" in line else line
