"""`compare`: audit anyone's published table against anyone's recomputation."""

import math
import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from lifeaudit.audit.bands import Binomial, Normal, Sampling, tail_probability
from lifeaudit.audit.hints import slips
from lifeaudit.audit.numbers import Claim, Computed, judge
from lifeaudit.audit.printed import Printed
from lifeaudit.data.arrays import Array
from lifeaudit.data.cells import decimal_mark, to_numbers
from lifeaudit.data.errors import InputError, NoHeadingsError
from lifeaudit.data.headings import words
from lifeaudit.data.sheets import Column, Row, Sheet, frame_sheet, load_sheet, quoted

_OPTIONAL = ("paper", "table", "row", "column", "rounding", "kind", "replications", "mc_se")
_OWN_COLUMNS = ["paper", "claim", "table", "printed", "computed", "mc_se", "low", "high", "rule"]
MOST_REPLICATIONS = 10**9
Key = tuple[str, str]  # paper and claim


class Table:
    """A sheet's columns, by their standard names."""

    def __init__(self, source: Any, needed: Sequence[str]) -> None:
        known = {name.replace("_", " "): name for name in (*needed, *_OPTIONAL)}

        def score(row: Row) -> int:
            return len({words(cell)[0] for cell in row[:2000]} & set(known))

        try:
            is_file = isinstance(source, str | os.PathLike)
            self.sheet: Sheet = (
                load_sheet(Path(source), score, as_shown=True) if is_file else frame_sheet(source)
            )
        except NoHeadingsError as error:
            raise InputError(f"{error}; the columns must include {' and '.join(needed)}") from None
        self.columns: dict[str, Column] = {}
        for column in self.sheet.columns:
            name = known.get(words(column.heading)[0])
            if name and self.columns.setdefault(name, column) is not column:
                raise InputError(f"there are two columns for {name}")
        if missing := [name for name in needed if name not in self.columns]:
            raise InputError(f"the column {missing[0]!r} is missing")

    def text(self, name: str) -> list[str]:
        return (
            self.columns[name].text.tolist()
            if name in self.columns
            else [""] * self.sheet.rows.size
        )

    def numbers(self, name: str, mark: str) -> Array:
        if name not in self.columns:
            return np.full(self.sheet.rows.size, np.nan)
        return to_numbers(self.sheet, self.columns[name], mark)

    def refuse(self, bad: Any, name: str, problem: str) -> None:
        if np.any(bad):
            raise self.sheet.error(int(np.argmax(bad)), self.columns[name], problem)

    def replications(self, mark: str) -> list[int | None]:
        values = self.numbers("replications", mark)
        bad = (values < 1) | (values > MOST_REPLICATIONS) | (values % 1 > 0)
        self.refuse(bad, "replications", "it must be a whole number from 1 to a billion")
        return [None if math.isnan(value) else int(value) for value in values.tolist()]

    def keys(self, by_paper: bool) -> list[Key]:
        claims = self.text("claim")
        self.refuse([not claim for claim in claims], "claim", "the value is blank")
        keys = list(
            zip(self.text("paper") if by_paper else [""] * len(claims), claims, strict=True)
        )
        self.refuse(pd.Series(keys).duplicated(), "claim", "this claim appears twice")
        return keys


@contextmanager
def naming(source: Any) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(
            f"{source if isinstance(source, str | os.PathLike) else 'data frame'}: {error}"
        ) from None


def printed_numbers(table: Table, decimal: str | None = None) -> list[Printed]:
    column, numbers = table.columns["printed"], []
    # Bounds and percent signs do not bear on the decimal mark.
    bare = np.strings.strip(column.text, "<>≤≥=%* ")
    mark = decimal_mark(table.sheet, [Column(column.heading, bare, column.native)], decimal)
    for index, (text, native) in enumerate(
        zip(column.text.tolist(), column.native.tolist(), strict=True)
    ):
        try:
            numbers.append(Printed.parse(text, "." if native else mark))
        except InputError as error:
            raise table.sheet.error(
                index, column, str(error) if text else "the value is blank"
            ) from None
    return numbers


def _published(
    table: Table, decimal: str | None, by_paper: bool
) -> tuple[list[Key], list[Claim], list[bool]]:
    keys, rounding = table.keys(by_paper), [word.casefold() for word in table.text("rounding")]
    table.refuse(
        [w not in ("", "round", "truncate") for w in rounding],
        "rounding",
        "it must be 'round' or 'truncate'",
    )
    parts = (table.text(name) for name in ("paper", "table", "row", "column"))
    # A count has no decimals, so `1,000` and `1.000` both mean a thousand.
    if column := table.columns.get("replications"):
        grouped = re.compile(r"[1-9]\d{0,2}([.,]\d{3})+")
        column.text[:] = [
            re.sub("[.,]", "", c) if grouped.fullmatch(c) else c for c in column.text.tolist()
        ]
    rows = zip(
        printed_numbers(table, decimal), *parts, rounding, table.replications("."), strict=True
    )
    claims = [
        Claim(str(index), printed, paper, name, row, heading, word == "truncate", replications)
        for index, (printed, paper, name, row, heading, word, replications) in enumerate(rows)
    ]
    return keys, claims, [kind.casefold() == "proportion" for kind in table.text("kind")]


def _computed(
    table: Table, decimal: str | None, keys: list[Key], sizes: dict[Key, tuple[int | None, bool]]
) -> dict[Key, Computed]:
    column = table.columns["value"]
    percent = np.strings.endswith(column.text, "%")
    column.text = np.strings.rstrip(column.text, "% ")
    mark = decimal_mark(
        table.sheet, [c for n, c in table.columns.items() if n in ("value", "mc_se")], decimal
    )
    values, errors = (
        table.numbers("value", mark) / np.where(percent, 100, 1),
        table.numbers("mc_se", mark),
    )
    table.refuse(
        (errors < 0) | np.isinf(errors), "mc_se", "a standard error is finite and not negative"
    )
    table.refuse(np.isinf(values), "value", "it is outside the range of floating point")
    computed = {}
    rows = zip(keys, values.tolist(), errors.tolist(), table.replications(mark), strict=True)
    for index, (key, value, error, ours) in enumerate(rows):
        theirs, proportion = sizes.get(key, (None, False))
        sampling: Sampling | None = None
        problem = ""
        if math.isnan(value):
            continue
        if theirs and proportion:
            if ours is None and error > 0:
                ours = max(round(value * (1 - value) / error**2), 1)
            sampling = Binomial(value, ours)
            if math.isnan(error):
                error = sampling.deviation / math.sqrt(ours) if ours and 0 <= value <= 1 else 0.0
            problem = "" if 0 <= value <= 1 else "a proportion must lie from 0 to 1"
        elif theirs and ours and error >= 0:
            sampling = Normal(value, error, ours)
        elif theirs:
            problem = (
                "the printed figure is simulated, so its band needs mc_se and replications here"
            )
        if problem:
            raise table.sheet.error(index, column, f"claim {quoted(key[1])}: {problem}")
        computed[key] = Computed(value, mc_se=error, sampling=sampling)
    return computed


def compare(published: Any, computed: Any, *, decimal: str | None = None) -> pd.DataFrame:
    """The ledger of a published table, from two files or data frames.

    `published` has the columns claim and printed, and `computed` has claim and value. A claim
    with no value is unverifiable. A value with no claim is listed in the ledger's
    ``attrs["unpublished"]``. `hints` names slips that would give a discrepant number.
    """
    with naming(published):
        theirs = Table(published, ("claim", "printed"))
    with naming(computed):
        ours = Table(computed, ("claim", "value"))
    by_paper = "paper" in theirs.columns and "paper" in ours.columns
    with naming(published):
        keys, claims, proportions = _published(theirs, decimal, by_paper)
    with naming(computed):
        sizes = {
            key: (c.replications, kind)
            for key, c, kind in zip(keys, claims, proportions, strict=True)
        }
        our_keys = ours.keys(by_paper)
        values = _computed(ours, decimal, our_keys, sizes)
    found = {
        claim.claim: values[key] for key, claim in zip(keys, claims, strict=True) if key in values
    }
    ledger = judge(claims, found)[0].assign(claim=[key[1] for key in keys])
    simulated = Counter(
        claim.paper for claim in claims if claim.claim in found and found[claim.claim].sampling
    )
    hints: list[list[str]] = [[] for _ in claims]
    places = _neighbours(claims)
    for index in np.flatnonzero(ledger.verdict == "discrepant"):
        claim = claims[index]
        near = {
            keys[other][1]: values[keys[other]] for other in places[index] if keys[other] in values
        }
        hints[index] = slips(
            claim, found[claim.claim], near, tail_probability(simulated[claim.paper])
        )
    ledger = ledger[[*_OWN_COLUMNS, "verdict", "finding", "z"]].assign(hints=hints)
    ledger.attrs["unpublished"] = [key[1] for key in our_keys if key not in sizes]
    return ledger


def _neighbours(claims: Sequence[Claim]) -> list[list[int]]:
    """The claims before and after each in its table and, if it names one, in its column."""
    near: list[list[int]] = [[] for _ in claims]
    last: dict[tuple[str, ...], int] = {}
    for index, claim in enumerate(claims):
        for line in ((claim.paper, claim.table), (claim.paper, claim.table, claim.column)):
            if line in last and last[line] not in near[index]:
                near[index].append(last[line])
                near[last[line]].append(index)
            last[line] = index
    return near
