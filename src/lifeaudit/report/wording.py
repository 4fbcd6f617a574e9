"""Words and number formats that the pages and the terminal share."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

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
    details["detects"] = f"{row['detects']:.3g}" if row.get("detects", 0) > 0 else ""
    details["cause"] = (
        row["cause"] and f"{row['cause']}: {beside(row['cause_value'], row['printed'])}"
    )
    return details


@dataclass(frozen=True)
class Section:
    """A part of what is said about a fit: a table, then warnings, then plain lines.

    The answer comes first, and is all that a prompt shows. The terminal leaves out the appendix.
    """

    title: str
    rank: Literal["answer", "detail", "appendix"] = "detail"
    headings: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    warnings: Sequence[str] = ()
    lines: Sequence[str] = ()


# A summary's further tables of estimates, by their key.
EXTRAS = {"unbiased": "Unbiased estimates", "unequal": "If the rates are unequal"}
INTERVAL_HEADINGS = ("Quantity", "Estimate", "Low", "High", "Method")
TEST_HEADINGS = ("Test", "Statistic", "p-value", "Hypothesis, which a small p speaks against")


def fit_outline(summary: Mapping[str, Any]) -> list[Section]:
    """What the terminal, the page, the prompt and the notebook show, in order."""
    if "groups" in summary:
        from lifeaudit.report.group_wording import outline  # which builds on this module

        return outline(summary)
    recommended, others = interval_rows(summary)
    warnings, percent = summary["warnings"], f"{100 * summary['level']:g}%"
    sections = [
        Section(
            f"Estimates with {percent} limits",
            "answer",
            INTERVAL_HEADINGS,
            recommended,
            lines=_shape_meaning(summary),
        ),
        Section(
            "Can they be trusted?",
            "answer",
            warnings=warnings,
            lines=["No check found a fault."] * (not warnings) + summary["notes"],
        ),
        Section("How the file was read", lines=summary["reading"]),
        Section(
            "Tests",
            headings=TEST_HEADINGS,
            rows=test_rows(summary["tests"]),
        ),
        Section(
            "Distributions by AIC, the best first",
            headings=("Distribution", "Log-likelihood", "AIC"),
            rows=[
                [row["distribution"], f"{row['log_likelihood']:.3f}", f"{row['aic']:.2f}"]
                for row in summary["ranking"]
                if len(summary["ranking"]) > 1
            ],
        ),
        *(
            Section(
                title,
                headings=INTERVAL_HEADINGS[:2],
                rows=[[label(name), number(value, "none")] for name, value in summary[key].items()],
            )
            for key, title in EXTRAS.items()
            if key in summary
        ),
        Section("Other intervals, for comparison", "appendix", INTERVAL_HEADINGS, others),
    ]
    return [section for section in sections if section.rows or section.warnings or section.lines]


def test_rows(tests: Sequence[Mapping[str, Any]]) -> list[list[str]]:
    return [
        [
            test["name"] + " (exact)" * test["exact"],
            number(test["statistic"]),
            f"{test['p_value']:.2g}",
            test["hypothesis"],
        ]
        for test in tests
    ]


def interval_rows(summary: Mapping[str, Any]) -> tuple[list[list[str]], list[list[str]]]:
    """Each quantity with its recommended interval, and the other intervals."""
    recommended, others = [], []
    for name, value in (summary["estimates"] | summary["derived"]).items():
        head = [label(name), number(value, "none")]
        own = [
            [
                number(row["low"], "open"),
                number(row["high"], "open"),
                row["method"] + " (exact)" * (row["exact"] and row["method"] != "exact"),
            ]
            for row in summary["intervals"]
            if row["parameter"] == name
        ]
        recommended.append(head + (own[0] if own else ["", "", "given" * (name == "shape")]))
        others += [(["", ""] if index else head) + row for index, row in enumerate(own[1:])]
    return recommended, others


def _shape_meaning(summary: Mapping[str, Any]) -> list[str]:
    shape = next((row for row in summary["intervals"] if row["parameter"] == "shape"), None)
    if summary["distribution"] != "weibull" or not shape:
        return []
    age = "a part's age" if summary["layout"] == "window" else "age"  # not the system's
    if (shape["low"] or 0) > 1:
        meaning = f"lie above 1: the failure rate rises with {age} (wear-out)"
    elif (shape["high"] or math.inf) < 1:
        meaning = f"lie below 1: the failure rate falls with {age}"
    else:
        meaning = f"include 1: the data do not show that the rate changes with {age}"
    return [f"The shape's limits {meaning}." + " But see below." * bool(summary["warnings"])]


def model_name(summary: Mapping[str, Any]) -> str:
    return summary["distribution"].replace("-weibull", " weibull").replace("weibull", "Weibull")


def fit_heading(summary: Mapping[str, Any]) -> str:
    if "groups" in summary:
        from lifeaudit.report.group_wording import heading  # which builds on this module

        return heading(summary)
    sizes = ", ".join(f"{label(name)}: {count:,}" for name, count in summary["size"].items())
    return f"The {model_name(summary)} model, fitted to the {summary['layout']} layout ({sizes})."
