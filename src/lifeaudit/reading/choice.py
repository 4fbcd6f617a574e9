"""`read`: follow every plausible reading of a file, and return the only one or ask."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np

from lifeaudit.data.containers import Data
from lifeaudit.data.errors import InputError
from lifeaudit.data.groups import Groups
from lifeaudit.reading.numbers import decimal_mark
from lifeaudit.reading.options import Doubt, Options, merged, several
from lifeaudit.reading.questions import Choice, QuestionError, as_call, as_command
from lifeaudit.reading.readings import reading
from lifeaudit.reading.sources import Source

_MOST_ATTEMPTS = 120
_DEEPEST = 6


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
    rows: str | None = None,
    codes: Mapping[Any, str] | None = None,
    date_order: str | None = None,
    until: str | date | None = None,
    where: Mapping[str, Any] | None = None,
    by: str | None = None,
    resolution: float | None = None,
    survivors: str | None = None,
) -> Data:
    """Read a text file, a workbook, standard input ("-") or a data frame.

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
    rows : the first and last row of the data, such as "5-40".
    codes : what statuses mean: "failed", "survived", "left" or "interval".
    date_order : "dmy", "mdy" or "ymd", where the dates do not show it.
    until : when observation ended, for records with dates.
    where : keep the rows that have these values, such as ``{"Site": ["A", "B"]}``.
    by : the heading of the groups or failure modes, which are fitted apart.
    resolution : as in `fit`. A failure that was rounded to 0 lies below half of it.
    survivors : units that have no rows, as their number and age, such as "10@500"; or "0".

    Returns
    -------
    The layout's container, whose `reading` says how the source was understood.

    Raises
    ------
    InputError : with the file, and the row and column where there is one. Where the source can
        be read in several ways, it says what each means and how to choose it.
    """
    is_file = isinstance(source, str | os.PathLike)
    prefix = f"{'standard input' if str(source) == '-' else source}: " if is_file else ""
    try:
        options = Options(
            sheet=None if sheet is None else str(sheet),
            rows=None if rows is None else str(rows),
            columns={role: str(name) for role, name in (columns or {}).items()},
            ignore=tuple(map(str, [ignore] if isinstance(ignore, str) else ignore)),
            failure_code=None if failure_code is None else str(failure_code),
            codes={str(code): str(meaning) for code, meaning in (codes or {}).items()},
            decimal=None if decimal is None else decimal_mark(decimal),
            encoding=encoding,
            date_order=date_order,
            until=until,
            survivors=None if survivors is None else str(survivors),
            where={str(k): list(map(str, several(v))) for k, v in (where or {}).items()},
            by=None if by is None else str(by),
            resolution=resolution,
            group_size=group_size,
            ages_unknown=ages_unknown,
        )
        search = _Search(Source(source))
        with np.errstate(all="ignore"):  # blanks and open bounds are not finite
            choices = search.choices(options, {}, ())
    except InputError as error:
        raise InputError(f"{prefix}{error}") from None
    if not choices[0].meanings:
        return choices[0].data
    given = options.given()
    spell = as_command(os.fspath(source), given) if is_file else as_call(given)
    raise QuestionError(prefix + search.problems[0], choices, spell)


@dataclass
class _Search:
    source: Source
    attempts: int = 0
    problems: list[str] = field(default_factory=list)  # of the doubts that stay, outermost first

    def choices(
        self, options: Options, change: Mapping[str, Any], meanings: tuple[str, ...]
    ) -> list[Choice]:
        """The different readings under these options. One without `meanings` needs no question."""
        self.attempts += 1
        try:
            return [Choice(meanings, change, reading(self.source.columns(options), options))]
        except Doubt as raised:
            doubt = raised
        branches, errors, place = [], [], len(self.problems)
        for answer in doubt.answers:
            further = options.changed(answer.change)
            if further == options or self.attempts > _MOST_ATTEMPTS or len(change) > _DEEPEST:
                continue
            try:
                branches.append(
                    (answer, self.choices(further, merged(change, answer.change), meanings))
                )
            except InputError as error:
                errors.append(f"if {answer.meaning}, {error}")
        if not branches:
            raise InputError(doubt.problem + (f"; {errors[0]}" if errors else ""))
        first = branches[0][1]
        alike = all(_same_choices(found, first) for _, found in branches[1:])
        if alike and (doubt.testable or (len(branches) > 1 and not errors)):
            if errors:
                for choice in first:
                    choice.data.reading += (
                        f"Only one reading fits the data: {branches[0][0].meaning}.",
                    )
            return first
        self.problems.insert(place, doubt.problem)
        worded = [
            [c._replace(meanings=(a.meaning, *c.meanings)) for c in found] for a, found in branches
        ]
        distinct: list[Choice] = []
        for choice in _likeliest_first(worded):
            if not any(_same(choice.data, other.data) for other in distinct):
                distinct.append(choice)
        return distinct


def _likeliest_first(branches: list[list[Choice]]) -> Iterator[Choice]:
    ranked = [
        (i + j, j, choice) for i, found in enumerate(branches) for j, choice in enumerate(found)
    ]
    return (choice for *_, choice in sorted(ranked, key=lambda each: each[:2]))


def _same_choices(first: list[Choice], second: list[Choice]) -> bool:
    return len(first) == len(second) and all(
        _same(a.data, b.data) for a, b in zip(first, second, strict=True)
    )


def _same(first: Data | InputError, second: Data | InputError) -> bool:
    if type(first) is not type(second):
        return False
    if isinstance(first, InputError) or isinstance(second, InputError):
        return True
    if isinstance(first, Groups) and isinstance(second, Groups):
        groups = second.groups
        return first.groups.keys() == groups.keys() and all(
            _same(each, groups[label]) for label, each in first.groups.items()
        )
    ours, theirs = first.columns(), second.columns()
    return ours.keys() == theirs.keys() and all(
        np.array_equal(values, theirs[name], equal_nan=values.dtype.kind == "f")
        for name, values in ours.items()
    )
