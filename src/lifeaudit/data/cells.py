"""From columns of text to numbers and statuses."""

import re
from collections.abc import Sequence

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.errors import InputError
from lifeaudit.data.sheets import Column, Sheet, quoted

MISSING = ("", "na", "n/a", "nan", "null", "none", "-", "–", "—")
_ENDLESS = ("inf", "+inf", "infinity", "∞")
FAILED = {"failed", "fail", "failure", "f", "dead", "died", "death", "broken", "broke", "event"}
FAILED |= {"uncensored", "exact", "not censored"}
RUNNING = {"suspended", "suspension", "s", "censored", "c", "running", "survived", "survivor", "ok"}
RUNNING |= {"alive", "working", "operating", "in service", "right censored", "not failed"}
RUNNING |= {"unfailed", "still running", "no failure", "susp"}
YES, NO = {"1", "true", "yes", "y", "t"}, {"0", "false", "no", "n"}

_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}  # East Asian full-width forms
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}([ T].*)?|\d{1,2}[- ][A-Za-z]{3}.*")
_CLOCK = re.compile(r"(\d+ days?,? )?\d+:\d\d.*")
_GROUPED = r"[1-9]\d{0,2}(?:[%s '’\u00a0\u2009\u202f]\d{3})+"
_NUMBERS = {
    mark: re.compile(
        rf"[+\-−]?(({_GROUPED % other}|\d+)([{mark}]\d*)?|[{mark}]\d+)([eE][+\-−]?\d+)?"
    )
    for mark, other in ((".", ","), (",", "."))
}


def _has(text: Array, mark: str) -> Array:
    return np.strings.find(text, mark) >= 0


def decimal_mark(sheet: Sheet, columns: Sequence[Column], declared: str | None) -> str:
    """The mark that the numbers themselves show. In `1,234` or `1.234` it could be either."""
    if declared is not None:
        if (mark := {"point": ".", "comma": ","}.get(declared, declared)) not in _NUMBERS:
            raise InputError(f"--decimal must be '.' or ',', not {quoted(declared)}")
        return mark
    doubtful = None
    for column in columns:
        commas = _has(column.text, ",")
        marked = (commas | _has(column.text, ".")) & ~column.native
        # Points are decimal by convention, unless semicolons or bare integers hint at grouping.
        mixed = sheet.separator in ("\t", "") and (~marked & (column.text != "")).any()
        for index in map(int, np.flatnonzero(marked)):
            fits = [mark for mark, form in _NUMBERS.items() if form.fullmatch(column.text[index])]
            if len(fits) == 1:
                return fits[0]
            if fits and doubtful is None and (commas[index] or mixed or sheet.separator == ";"):
                doubtful = index, column
    if doubtful:
        index, column = doubtful
        raise sheet.error(
            index,
            column,
            f"the mark in {quoted(column.text[index])} may be decimal or may group thousands; "
            "settle it with --decimal . or --decimal ,",
        )
    return "."


def to_numbers(sheet: Sheet, column: Column, mark: str, *, endless: bool = False) -> Array:
    """Floats, with NaN for a blank. With `endless`, infinity is a blank too."""
    text, other = column.text, "," if mark == "." else "."
    blank = text == ""
    odd = (_has(text, other) & ~column.native) | _has(text, "_")
    plain = np.where(
        blank | odd, "nan", np.strings.replace(text, ",", ".") if mark == "," else text
    )
    try:
        values = plain.astype(float)
    except ValueError:
        values = np.array([_float_or_nan(cell) for cell in plain.tolist()])
    for index in map(int, np.flatnonzero(~np.isfinite(values) & ~blank)):
        cell = text[index].translate(_NARROW)
        if _NUMBERS[mark].fullmatch(cell):
            digits = re.sub(rf"[^\deE+\-{mark}]", "", cell.replace("−", "-"))
            values[index] = float(digits.replace(",", "."))
        elif cell.casefold() in MISSING or (endless and cell.casefold() in _ENDLESS):
            values[index] = np.nan
        else:
            raise sheet.error(index, column, _why_not_a_number(cell, mark))
    return values


def _float_or_nan(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return np.nan


def _why_not_a_number(cell: str, mark: str) -> str:
    if _DATE.fullmatch(cell):
        return f"{quoted(cell)} is a date, where a duration belongs; give the time elapsed"
    if _CLOCK.fullmatch(cell):
        return f"{quoted(cell)} is a clock time; give the duration as a plain number"
    if any(form.fullmatch(cell) for form in _NUMBERS.values()):
        return f"{quoted(cell)} does not fit the decimal mark {mark!r}; mend it, or use --decimal"
    return f"{quoted(cell)} is not a number"


def code(cell: str) -> str:
    """A status without its case, spacing or a spreadsheet's needless decimals."""
    return re.sub(r"(?<=\d)[.,]0*$", "", " ".join(cell.casefold().replace("_", " ").split()))


def to_failures(
    sheet: Sheet, column: Column, *, reverse: bool, failure_code: str | None
) -> tuple[Array, str]:
    """Which rows failed, and a note on how that was read. With `reverse`, yes means censored."""
    cells = column.text.tolist()
    codes = {cell: code(cell) for cell in dict.fromkeys(cells)}
    found = sorted(set(codes.values()))
    listed = ", ".join(map(quoted, found[:8]))
    for cell, value in codes.items():
        if value in ("", "na", "n/a", "nan", "null"):
            raise sheet.error(cells.index(cell), column, "the value is blank")
    yes, no = (NO, YES) if reverse else (YES, NO)
    if found == ["f", "t"] or (reverse and found == ["f"]):  # R's short true and false
        meaning = {value: (value == "t") != reverse for value in found}
    else:
        meaning = dict.fromkeys(FAILED | yes, True) | dict.fromkeys(RUNNING | no, False)
    meaning |= _legend(column.heading)
    if failure_code is not None:
        if code(failure_code) not in found:
            raise InputError(
                f"--failure-code {quoted(failure_code)} is not in column {quoted(column.heading)}, "
                f"which holds {listed}"
            )
        meaning = {value: value == code(failure_code) for value in found}
    for cell, value in codes.items():
        if value not in meaning:
            raise sheet.error(
                cells.index(cell),
                column,
                f"{quoted(cell)} could mean failed or not (the column holds {listed}); "
                "name the code of a failure with --failure-code",
            )
    failed = {cell: meaning[value] for cell, value in codes.items()}
    sides = [
        ", ".join(quoted(v) for v in found[:20] if meaning[v] == side) for side in (True, False)
    ]
    note = (
        f"In {quoted(column.heading)}, failed: {sides[0] or 'none'}; running: {sides[1] or 'none'}."
    )
    return np.fromiter(map(failed.__getitem__, cells), bool, len(cells)), note


def _legend(heading: str) -> dict[str, bool]:
    """What a heading such as `status (1 = censored)` says of its own codes."""
    meaning = {}
    for pair in re.findall(r"(\w+)\s*(?:=|:| if )\s*((?:not )?\w+)", heading.casefold()[:200]):
        for value, word in (pair, pair[::-1]):
            if len(word) > 1 and word in FAILED | RUNNING and value not in FAILED | RUNNING:
                meaning[value] = word in FAILED
    if len(meaning) == 1 and (value := next(iter(meaning))) in ("0", "1"):
        meaning[str(1 - int(value))] = not meaning[value]
    return meaning
