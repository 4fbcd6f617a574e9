"""A paper's errata, as Markdown that could be sent to its authors."""

from collections.abc import Mapping
from itertools import chain, repeat
from typing import Any

from lifeaudit.audit.ledgers import Ledgers
from lifeaudit.report.tables import beside

LISTED = 8  # cells named one by one; more are left to the rebuilt tables
SECTIONS = {"correction": "Corrections", "question": "Questions for the authors"}


def errata(about: Mapping[str, Any], ledgers: Ledgers) -> str:
    findings = ledgers.findings[ledgers.findings.erratum != ""]
    opening = (
        "We recomputed the paper, and would be grateful for any correction to these points. "
        "Differences that come of rounding are left out."
        if len(findings)
        else "We recomputed the paper, and have no correction or question."
    )
    if findings.extraction.any():
        opening += " Those marked † may come from our copy of the text and not from the paper."
    lines = [f"# Possible errata for {about['authors']}, “{about['title']}”", "", opening]
    for kind, heading in SECTIONS.items():
        if len(own := findings[findings.erratum == kind]):
            lines += ["", f"## {heading}", ""]
            for number, finding in enumerate(own.itertuples(), 1):
                first, *details = _entry(finding, ledgers, about["tables"])
                indent = " " * len(f"{number}. ")
                lines += [f"{number}. {first}", *(f"{indent}- {detail}" for detail in details)]
    return "\n".join(lines) + "\n"


def _place(cell: Any, layout: Mapping[str, Any]) -> str:
    """A row label that is a bare number gets its heading."""
    headings = chain(layout.get("stub", ()), repeat(""))
    labels = [
        f"{heading} = {label}" if heading and label[:1].isdigit() else label
        for label, heading in zip(cell.row.split("|"), headings, strict=False)
    ]
    table = "In the text" if cell.table == "text" else cell.table
    return ", ".join([table, *labels, cell.column])


def _entry(finding: Any, ledgers: Ledgers, layouts: Mapping[str, Any]) -> list[str]:
    dagger, asking = " †" * bool(finding.extraction), finding.erratum == "question"
    lines = [f"**{finding.where}.**{dagger} {finding.title}. Printed: {finding.printed}"]
    if not finding.right.startswith("See the"):
        lines[0] += f" We find: {finding.right}"
    if asking:
        lines[0] += f" {finding.evidence}"
    lines[0] += f" How sure we are: {finding.confidence}"
    for formula in ledgers.formulas[ledgers.formulas.finding == finding.finding].itertuples():
        if formula.corrected:
            lines.append(
                f"{formula.where}: is it ${formula.corrected}$?"
                if asking
                else f"{formula.where}: read ${formula.corrected}$."
            )
    cells = ledgers.numbers[ledgers.numbers.finding == finding.finding].dropna(subset="computed")
    if (cells.cause_value == cells.computed).any():
        return lines  # the point is the study's size, and no value of ours corrects it
    if len(cells) > LISTED:
        return [*lines, "Our rebuilt tables give values for the numbers concerned."]
    return lines + [
        f"{_place(cell, layouts[cell.table])}: for {cell.printed} we obtain "
        f"{beside(cell.computed, cell.printed, cell.mc_se)}."
        for cell in cells.itertuples()
    ]
