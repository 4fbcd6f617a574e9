"""`lifeaudit compare`."""

import sys
from pathlib import Path

from lifeaudit.audit.comparison import compare
from lifeaudit.audit.verdicts import SYMBOLS, VERDICTS
from lifeaudit.cli import terminal
from lifeaudit.cli.ledgers import json_records
from lifeaudit.report.wording import number


def show_comparison(published: Path, computed: Path, decimal: str | None, as_json: bool) -> int:
    ledger = compare(published, computed, decimal=decimal)
    unpublished = ledger.attrs.pop("unpublished")
    if as_json:
        terminal.print_json(json_records(ledger))
    else:
        open_rows = ledger[ledger.verdict.isin(["discrepant", "unverifiable"])]
        rows = [
            [
                r.claim,
                f"{SYMBOLS[r.verdict]} {r.verdict}",
                r.printed,
                number(r.computed),
                "; ".join(r.hints),
            ]
            for r in (ledger if len(ledger) <= 50 else open_rows).itertuples()
        ]
        if rows:
            terminal.table(["Claim", "Verdict", "Printed", "Computed", "Hints"], rows)
        counts = ledger.verdict.value_counts()
        terminal.say()
        terminal.say(", ".join(f"{counts[v]:,} {v}" for v in VERDICTS if v in counts) + ".")
    if unpublished:
        names = ", ".join(map(repr, unpublished[:50])) + ", ..." * (len(unpublished) > 50)
        notice = f"In {computed} but missing from {published} ({len(unpublished):,}): {names}"
        print(notice, file=sys.stderr if as_json else sys.stdout)
    return int((ledger.verdict == "discrepant").any())
