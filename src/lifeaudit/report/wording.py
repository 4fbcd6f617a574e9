"""Words and number formats that the pages and the terminal share."""

import math
from collections.abc import Mapping
from typing import Any

from lifeaudit.audit.printed import Printed
from lifeaudit.report.tables import beside


def number(value: float | None, missing: str = "–") -> str:
    if value is None or math.isnan(value):
        return missing
    return f"{value:.0f}" if 1e5 <= abs(value) < 1e9 else f"{value:.5g}"


def label(quantity: str) -> str:
    is_b_life = quantity[:1] == "b" and quantity[1:2].isdigit()
    return f"{quantity.upper()} life" if is_b_life else quantity.replace("_", " ")


def claim_details(row: Mapping[str, Any]) -> dict[str, str]:
    """A ledger row's values, with enough digits to show the rule at work."""
    ours = beside(row["computed"], row["printed"], row["mc_se"])
    details = {"ours": ours + (f" ± {row['mc_se']:.2g}" if row["mc_se"] > 0 else ""), "range": "–"}
    if not math.isnan(row["low"]):
        decimals = max(1 - round(math.log10(Printed.parse(row["printed"]).step)), 0)
        if row["mc_se"] > 0:
            decimals = min(decimals, max(3 - math.floor(math.log10(row["high"] - row["low"])), 0))
        details["range"] = f"{row['low']:.{decimals}f} to {row['high']:.{decimals}f}"
    details["z"] = "" if math.isnan(row["z"]) else f"{row['z']:+.1f}"
    details["cause"] = (
        row["cause"] and f"{row['cause']}: {beside(row['cause_value'], row['printed'])}"
    )
    return details


def interval_rows(summary: Mapping[str, Any]) -> list[list[str]]:
    """Quantity, estimate, limits and method. Only a quantity's recommended row names it."""
    rows = []
    for name, value in (summary["estimates"] | summary["derived"]).items():
        head = [label(name), number(value, "none")]
        own = [row for row in summary["intervals"] if row["parameter"] == name]
        for row in own:
            method = row["method"] + " (exact)" * (row["exact"] and row["method"] != "exact")
            rows.append([*head, number(row["low"], "open"), number(row["high"], "open"), method])
            head = ["", ""]
        rows += [[*head, "", "", ""]] * (not own)
    return rows


def fit_tables(summary: Mapping[str, Any]) -> dict[str, tuple[list[str], list[list[str]]]]:
    """A fit's tables by title, each as headings and rows."""
    tables = {
        f"Estimates with {100 * summary['level']:g}% limits, the recommended ones first": (
            ["Quantity", "Estimate", "Low", "High", "Method"],
            interval_rows(summary),
        ),
        "Tests": (
            ["Test", "Statistic", "p-value", "Hypothesis"],
            [
                [
                    t["name"] + " (exact)" * t["exact"],
                    number(t["statistic"]),
                    f"{t['p_value']:.2g}",
                    t["hypothesis"],
                ]
                for t in summary["tests"]
            ],
        ),
        "Distributions by AIC, the best first": (
            ["Distribution", "Log-likelihood", "AIC"],
            [
                [r["distribution"], f"{r['log_likelihood']:.3f}", f"{r['aic']:.2f}"]
                for r in summary["ranking"]
            ],
        ),
    }
    for key, title in (("unbiased", "Unbiased estimates"), ("unequal", "If the components differ")):
        rows = [
            [label(name), number(value, "none")] for name, value in summary.get(key, {}).items()
        ]
        tables[title] = ["Quantity", "Estimate"], rows
    return {title: table for title, table in tables.items() if table[1]}


def fit_heading(summary: Mapping[str, Any]) -> str:
    sizes = ", ".join(f"{label(name)}: {count:,}" for name, count in summary["size"].items())
    model = summary["distribution"].replace("-weibull", " weibull").replace("weibull", "Weibull")
    return f"The {model} model, fitted to the {summary['layout']} layout ({sizes})."
