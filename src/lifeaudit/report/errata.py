"""A paper's errata, as Markdown that could be sent to its authors."""

from collections.abc import Mapping
from typing import Any

from lifeaudit.audit.ledgers import Ledgers
from lifeaudit.report.tables import beside

LISTED = 8  # cells named one by one; more are left to the rebuilt tables


def errata(about: Mapping[str, Any], ledgers: Ledgers) -> str:
    lines = [
        f"# Possible errata for {about['authors']}, “{about['title']}”",
        "",
        "We recomputed the paper, and would be grateful for any correction to these points. Those "
        "marked † may come from our copy of the text and not from the paper.",
        "",
    ]
    findings = ledgers.findings[ledgers.findings.consequence != "cannot be checked"]
    for number, finding in enumerate(findings.itertuples(), 1):
        dagger = " †" * bool(finding.extraction)
        lines.append(
            f"{number}. **{finding.where}.**{dagger} {finding.title}. Printed: {finding.printed}"
        )
        if not finding.right.startswith("See the"):
            lines[-1] += f" We find: {finding.right}"
        indent = " " * len(f"{number}. ")
        for formula in ledgers.formulas[ledgers.formulas.finding == finding.finding].itertuples():
            if formula.corrected:
                lines.append(f"{indent}- {formula.where} should read ${formula.corrected}$.")
        cells = ledgers.numbers[ledgers.numbers.finding == finding.finding]
        for cell in cells.head(LISTED if len(cells) <= LISTED else 0).itertuples():
            place = ", ".join([cell.table, cell.row.replace("|", " "), cell.column])
            lines.append(
                f"{indent}- {place}: for {cell.printed} we obtain "
                f"{beside(cell.computed, cell.printed, cell.mc_se)}."
            )
        if len(cells) > LISTED:
            lines.append(
                f"{indent}- This concerns {len(cells)} numbers, for which our rebuilt tables give "
                "values."
            )
    return "\n".join(lines) + "\n"
