"""Findings: prose that is shown only while a ledger row supports it."""

import re
from collections.abc import Mapping
from fnmatch import fnmatchcase
from typing import Any

import pandas as pd

from lifeaudit.audit.printed import Printed
from lifeaudit.audit.verdicts import CONSEQUENCES
from lifeaudit.data.errors import InputError

PROSE = ("title", "where", "printed", "right", "evidence", "confidence")
COLUMNS = [
    *("paper", "finding", *PROSE, "extraction", "consequence", "priority"),
    *("numbers", "formulas", "conclusions"),
]
Findings = Mapping[str, Mapping[str, Any]]
_FACT = re.compile(r"\{\{(\w+)(?::([^}]*))?\}\}")


def attach(ledger: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """Point each open number to the first finding whose `claims` patterns match it."""

    def finding(row: Any) -> str:
        if row.verdict not in ("discrepant", "unverifiable"):
            return row.finding
        claim = row.claim.removeprefix(f"{row.paper}.")
        for name, entry in findings.items():
            if any(fnmatchcase(claim, pattern) for pattern in entry.get("claims", ())):
                return name
        return ""

    return ledger.assign(finding=[finding(row) for row in ledger.itertuples()])


def fill(text: str, facts: Mapping[str, Any]) -> str:
    """Replace each `{{name}}` or `{{name:format}}`; single braces belong to LaTeX."""

    def value(match: re.Match[str]) -> str:
        if match[1] not in facts:
            raise InputError(f"a finding quotes {match[0]}, which the paper's `facts` do not give")
        return format(facts[match[1]], match[2] or "")

    return _FACT.sub(value, " ".join(text.split()))


def finding_ledger(
    paper: str,
    findings: Findings,
    facts: Mapping[str, Any],
    numbers: pd.DataFrame,
    formulas: pd.DataFrame,
    conclusions: pd.DataFrame,
) -> pd.DataFrame:
    """The supported findings, weightiest first."""
    ledgers = {"numbers": numbers, "formulas": formulas, "conclusions": conclusions}
    cited = {name for ledger in ledgers.values() for name in ledger.finding} - {""}
    if missing := sorted(cited - set(findings)):
        raise InputError(f"findings.yaml of {paper} lacks {', '.join(missing)}")
    rows = []
    for name, entry in findings.items():
        if name in cited:
            own = {kind: ledger[ledger.finding == name] for kind, ledger in ledgers.items()}
            counts = {kind: len(ledger) for kind, ledger in own.items()}
            prose = {part: fill(entry[part], {**facts, **counts}) for part in PROSE}
            extra = {
                "priority": entry.get("priority", 0),
                "extraction": entry.get("extraction", False),
                "consequence": _weigh(**own),
            }
            rows.append({"paper": paper, "finding": name} | prose | extra | counts)
    return ranked(pd.DataFrame(rows, columns=COLUMNS))


def ranked(findings: pd.DataFrame) -> pd.DataFrame:
    """By consequence, then by the priority given, then by the rows that it covers."""
    weight = findings.consequence.map(CONSEQUENCES.index)
    breadth = 100 * findings.conclusions + findings.numbers + findings.formulas
    keyed = findings.assign(weight=weight, priority=-findings.priority, breadth=-breadth)
    return findings.loc[keyed.sort_values(["weight", "priority", "breadth"], kind="stable").index]


def _weigh(numbers: pd.DataFrame, formulas: pd.DataFrame, conclusions: pd.DataFrame) -> str:
    checked = numbers[numbers.verdict != "unverifiable"]
    digits = [
        abs((printed := Printed.parse(row.printed)).value - row.computed)
        <= min(10 * printed.step, 1e-3 * abs(row.computed) + printed.step)
        for row in checked.itertuples()
    ]
    shown = (
        ((conclusions.verdict == "falls") & ~conclusions.aside.astype(bool)).any(),
        (formulas.verdict == "fails").any(),
        not all(digits),
        (conclusions.verdict == "falls").any(),
        bool(digits),
        True,
    )
    return next(name for name, holds in zip(CONSEQUENCES, shown, strict=True) if holds)
