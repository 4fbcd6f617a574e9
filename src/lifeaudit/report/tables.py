"""A paper's tables in its own layout, printed beside computed, as CSV and LaTeX."""

import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from lifeaudit.audit.printed import Printed
from lifeaudit.storage.results import write_csv

_GREEK = {"α": r"\alpha", "β": r"\beta", "θ": r"\theta", "μ": r"\mu", "∞": r"\infty", "′": "'"}
_LATEX = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {sign: f"${name}$" for sign, name in (_GREEK | {"<": "<", ">": ">", "−": "-"}).items()}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "[": "{[}"}
)


def file_name(table: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", table.lower()).strip("-")


def anchor(label: str) -> str:
    """Unlike a file's name, it keeps the Greek letters that tell series apart."""
    return re.sub(r"\s+", "-", label)


def beside(value: float, printed: str, mc_se: float = math.nan) -> str:
    """A computed value with a digit more than the printed one, or as many as its error allows."""
    if not math.isfinite(value):
        return "–"
    decimals = 1 - round(math.log10(Printed.parse(printed).step))
    if mc_se > 0:
        decimals = -math.floor(math.log10(mc_se)) + (
            mc_se / 10 ** math.floor(math.log10(mc_se)) < 3
        )
    elif value == round(value) and decimals == 1:
        decimals = 0
    return f"{round(value, max(decimals, 0)) + 0.0:.{max(decimals, 0)}f}"


def grid(cells: pd.DataFrame, layout: Mapping[str, Any]) -> dict[str, Any]:
    """One table's cells in rows and columns. A row's label may have parts, joined by `|`."""
    stub, columns = layout.get("stub", [""]), list(cells.column.unique())
    rows = []
    for label, own in cells.groupby("row", sort=False):
        by_column = {cell["column"]: cell for cell in own.to_dict("records")}
        parts = [*label.split("|", len(stub) - 1), *[""] * len(stub)][: len(stub)]
        rows.append({"labels": parts, "cells": [by_column.get(column) for column in columns]})
    return {"stub": stub, "columns": columns, "rows": rows}


def write_rebuilt(cells: pd.DataFrame, layouts: Mapping[str, Any], folder: Path) -> None:
    for name, own in cells.groupby("table", sort=False):
        table = grid(own, layouts[name])
        heads = [
            f"{column} ({side})" for column in table["columns"] for side in ("printed", "computed")
        ]
        rows = [
            [
                *row["labels"],
                *(c[side] if c else "" for c in row["cells"] for side in ("printed", "computed")),
            ]
            for row in table["rows"]
        ]
        stub = [part or "Row" for part in table["stub"]]
        write_csv(pd.DataFrame(rows, columns=[*stub, *heads]), folder / f"{file_name(name)}.csv")
        (folder / f"{file_name(name)}.tex").write_text(_latex(name, table), encoding="utf-8")


def _latex(name: str, table: Mapping[str, Any]) -> str:
    def line(cells: list[str]) -> str:
        return " & ".join(cell.translate(_LATEX) for cell in cells) + r" \\"

    def pair(cell: Mapping[str, Any] | None) -> str:
        ours = cell and beside(cell["computed"], cell["printed"], cell["mc_se"]).replace("–", "--")
        return f"{cell['printed']} ({ours})" if cell else ""

    lines = [
        f"% {name}: each printed value, with the computed one in brackets. Needs booktabs.",
        rf"\begin{{tabular}}{{{'l' * len(table['stub'])}{'r' * len(table['columns'])}}}",
        r"\toprule",
        line([*table["stub"], *table["columns"]]),
        r"\midrule",
        *(line([*row["labels"], *map(pair, row["cells"])]) for row in table["rows"]),
        r"\bottomrule",
        r"\end{tabular}",
    ]
    return "\n".join(lines) + "\n"
