"""The verdicts on a paper's formulas and conclusions."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from lifeaudit.audit.verdicts import weight
from lifeaudit.data.errors import AuthorError

FORMULA_COLUMNS = [
    *("paper", "formula", "where", "verdict", "finding", "printed", "corrected", "check"),
    *("printed_value", "corrected_value", "independent_value", "error", "tolerance"),
    "weight",
]
CONCLUSION_COLUMNS = [
    "paper",
    "conclusion",
    "where",
    "statement",
    "verdict",
    "finding",
    "evidence",
    "aside",
    "weight",
]


class DoubtfulCheckError(AuthorError, ArithmeticError):
    """Neither form of a formula passes its check."""


@dataclass(frozen=True)
class Formula:
    """A printed formula, evaluated beside an independent computation at one or more points.

    `printed` and `corrected` are LaTeX. `as_printed` is None where the text cannot be evaluated.
    `tolerance` is relative to the largest independent value, and reflects that value's accuracy.
    """

    name: str
    where: str
    printed: str
    check: str
    as_printed: Any
    independent: Any
    corrected: str = ""
    as_corrected: Any = None
    finding: str = ""
    tolerance: float = 1e-6  # quadrature and central differences are good to about 1e-8
    aside: bool = False  # a side remark, or a repeat of a fault that is counted elsewhere


@dataclass(frozen=True)
class Conclusion:
    """A statement of the paper's, in our words. `stands` is None where it cannot be tested."""

    name: str
    where: str
    statement: str
    stands: Any
    evidence: str
    finding: str = ""
    aside: bool = False  # a remark that none of the paper's results rests on, or a repeat


def _errors(values: Any, independent: Any) -> np.ndarray:
    reference = np.ravel(independent).astype(float)
    errors = np.abs(np.ravel(values) - reference) / (np.abs(reference).max() or 1.0)
    return np.where(np.isnan(errors), np.inf, errors)


def _formula_row(paper: str, formula: Formula) -> dict[str, Any]:
    row = {"paper": paper, "formula": formula.name, "verdict": "unreadable"}
    worst, error = 0, np.nan
    if formula.as_printed is not None:
        errors = _errors(formula.as_printed, formula.independent)
        worst, error = int(errors.argmax()), errors.max()
        row["verdict"] = "holds" if error <= formula.tolerance else "fails"
    # No accusation rests on one computation: the corrected form must pass the very same check.
    if (row["verdict"] == "fails" or formula.as_corrected is not None) and (
        formula.as_corrected is None
        or _errors(formula.as_corrected, formula.independent).max() > formula.tolerance
    ):
        raise DoubtfulCheckError(
            f"{paper}, {formula.name}: no corrected form agrees with the independent value "
            f"({formula.as_printed}, {formula.as_corrected}, {formula.independent}), "
            "so the check itself is in doubt",
            function="formulas",
            mention=formula.name,
        )
    values = {
        "printed_value": formula.as_printed,
        "corrected_value": formula.as_corrected,
        "independent_value": formula.independent,
    }
    return (
        row
        | {name: getattr(formula, name) for name in ("where", "printed", "corrected", "check")}
        | {name: np.nan if v is None else float(np.ravel(v)[worst]) for name, v in values.items()}
        | {"finding": "" if row["verdict"] == "holds" else formula.finding}
        | {"error": error, "tolerance": formula.tolerance, "weight": weight(formula.aside)}
    )


def formula_ledger(paper: str, formulas: Sequence[Formula]) -> pd.DataFrame:
    return pd.DataFrame([_formula_row(paper, f) for f in formulas], columns=FORMULA_COLUMNS)


def conclusion_ledger(paper: str, conclusions: Sequence[Conclusion]) -> pd.DataFrame:
    rows = []
    for c in conclusions:
        verdict = "untestable" if c.stands is None else "stands" if c.stands else "falls"
        finding = "" if verdict == "stands" else c.finding
        told = c.name, c.where, c.statement, verdict, finding, c.evidence
        rows.append((paper, *told, c.aside, weight(c.aside)))
    return pd.DataFrame(rows, columns=CONCLUSION_COLUMNS)
