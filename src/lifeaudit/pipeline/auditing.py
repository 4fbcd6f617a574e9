"""A paper's audit: from its published numbers and its module's functions to the ledgers."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from lifeaudit.audit import findings, statements
from lifeaudit.audit.comparison import Table, naming, printed_numbers
from lifeaudit.audit.numbers import Claim, Computed, judge
from lifeaudit.audit.simulated import scatter, simulated_figures
from lifeaudit.storage.files import write_json
from lifeaudit.storage.results import Results, write_tables

Functions = Mapping[str, Callable[..., Any]]


def read_claims(path: Path, paper: str, about: Mapping[str, Any]) -> list[Claim]:
    """The published numbers. A table's rounding and replications are declared in paper.yaml."""
    with naming(path):
        table = Table(path, ("claim", "printed"))
        names, tables = [key[1] for key in table.keys(by_paper=False)], about["tables"]
        default = next(iter(tables))
        places = [place or default for place in table.text("table")]
        table.refuse(
            [place not in tables for place in places], "table", "paper.yaml has no such table"
        )
        rows = zip(
            names,
            printed_numbers(table, "."),
            places,
            table.text("row"),
            table.text("column"),
            strict=True,
        )
    return [
        Claim(
            f"{paper}.{name}",
            printed,
            paper,
            place,
            row or name,
            column or "Value",
            tables[place].get("rounding") == "truncate",
            tables[place].get("replications"),
        )
        for name, printed, place, row, column in rows
    ]


def printed_values(claims: list[Claim]) -> dict[str, float]:
    return {claim.claim.removeprefix(f"{claim.paper}."): claim.printed.value for claim in claims}


def _prefixed(paper: str, values: Mapping[str, Any], code: Any = None) -> dict[str, Computed]:
    """A paper's module uses its own short names, and may give a plain number."""
    return {
        f"{paper}.{name}": value if isinstance(value, Computed) else Computed(float(value), code)
        for name, value in values.items()
    }


def computed_values(
    paper: str, functions: Functions, results: Results, claims: list[Claim]
) -> dict[str, Computed]:
    return _prefixed(
        paper, functions["claims"](results, printed_values(claims)), functions["claims"]
    )


def side_by_side(claims: list[Claim], computed: Mapping[str, Computed]) -> pd.DataFrame:
    rows = [
        (claim.table, claim.row, claim.column, claim.printed.text, ours.value, ours.mc_se)
        for claim in claims
        for ours in [computed.get(claim.claim, Computed(float("nan")))]
    ]
    return pd.DataFrame(rows, columns=["table", "row", "column", "printed", "computed", "mc_se"])


def audit_paper(
    paper: str,
    functions: Functions,
    results: Results,
    claims: list[Claim],
    about: Mapping[str, Any],
    prose: findings.Findings,
    folder: Path,
) -> None:
    printed = printed_values(claims)

    def optional(name: str, *arguments: Any) -> Any:
        return functions[name](results, *arguments) if name in functions else {}

    computed = computed_values(paper, functions, results, claims)
    causes = [replace(c, values=_prefixed(paper, c.values)) for c in optional("causes", printed)]
    numbers, tried = judge(claims, computed, causes)
    numbers = findings.attach(numbers, prose)
    formulas = statements.formula_ledger(paper, optional("formulas"))
    conclusions = statements.conclusion_ledger(paper, optional("conclusions", printed))
    facts = optional("facts", printed)
    figures = simulated_figures(claims, computed, numbers)
    tables: dict[str, pd.DataFrame] = {
        "audit": numbers.astype({"replications": "Int64"}),
        "formulas": formulas,
        "conclusions": conclusions,
        "findings": findings.finding_ledger(paper, prose, facts, numbers, formulas, conclusions),
        "causes": tried.assign(paper=paper),
        "simulated": figures,
        "scatter": scatter(figures),
    }
    write_tables(tables, folder)
    write_json({"about": dict(about), "facts": facts}, folder / "paper.json")
