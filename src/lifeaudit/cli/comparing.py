"""`lifeaudit compare`."""

import sys
from typing import Any

import pandas as pd

from lifeaudit.audit.verdicts import AGREEING, SYMBOLS, VERDICTS
from lifeaudit.cli import terminal
from lifeaudit.cli.ledgers import json_records
from lifeaudit.report.comparison import compare
from lifeaudit.report.wording import number

_MOST_ROWS = 50  # beyond which the numbers that agree are only counted


def show_comparison(options: dict[str, Any]) -> int:
    as_json = options.pop("json")
    ledger = compare(**options)
    notes = ledger.attrs["notes"]
    ledger.attrs = {}  # pandas would copy them at every step
    if as_json:
        terminal.print_json(json_records(ledger))
        for note in notes:
            print(note, file=sys.stderr)
    else:
        _show(ledger)
        for note in [f"Report: {options['report']}"] * bool(options["report"]) + notes:
            terminal.say(note)
    return int((ledger.verdict == "discrepant").any())


def _show(ledger: pd.DataFrame) -> None:
    shown = ledger if len(ledger) <= _MOST_ROWS else ledger[~ledger.verdict.isin(AGREEING)]
    rows = [
        [r.claim, f"{SYMBOLS[r.verdict]} {r.verdict}", r.printed, number(r.computed), _remark(r)]
        for r in shown.itertuples()
    ]
    if rows:
        terminal.table(["Claim", "Verdict", "Printed", "Computed", "Hints"], rows)
    counts = ledger.verdict.value_counts()
    terminal.say()
    terminal.say(", ".join(f"{counts[v]:,} {v}" for v in VERDICTS if v in counts) + ".")


def _remark(row: Any) -> str:
    if row.hints or row.verdict != "unverifiable":
        return "; ".join(row.hints)
    if row.rule == "replications not stated":
        return "it is simulated: give --replications"
    return f"no partner; nearest: {row.nearest}" if row.nearest else row.rule
