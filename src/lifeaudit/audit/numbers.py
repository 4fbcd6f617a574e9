"""The verdict on each printed number."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pandas as pd

from lifeaudit.audit.bands import tail_probability
from lifeaudit.audit.claims import Agreement, Cause, Claim, Computed, agreement, detects, z_score
from lifeaudit.audit.verdicts import AGREEING

# Stored papers import these names from here.
__all__ = ["Agreement", "Cause", "Claim", "Computed", "agreement", "code_name", "judge", "z_score"]

COLUMNS = [
    *("paper", "claim", "table", "printed", "computed", "mc_se", "low", "high", "rule", "verdict"),
    *("finding", "z", "borderline", "cause", "cause_value", "row", "column", "replications"),
    *("code", "detects", "together", "group", "weight"),
]


def code_name(function: Callable[..., Any] | None) -> str:
    return f"{function.__module__}.{function.__qualname__.split('.')[0]}" if function else ""


def judge(
    claims: Sequence[Claim], computed: Mapping[str, Computed], causes: Sequence[Cause] = ()
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The ledger, and a record of every cause that was tried. Bands hold jointly per paper."""
    known = {name: c for name, c in computed.items() if math.isfinite(c.value)}
    simulated = Counter(
        c.paper for c in claims if c.replications and c.claim in known and known[c.claim].sampling
    )
    tails = {paper: tail_probability(simulated[paper]) for paper in {c.paper for c in claims}}
    rows = {c.claim: _row(c, known.get(c.claim), tails[c.paper]) for c in claims}
    tried = [_apply(cause, claims, rows, tails) for cause in causes]
    columns = [
        "cause",
        "description",
        "fitted",
        "claims",
        "agree_without",
        "agree_with",
        "accepted",
    ]
    return pd.DataFrame(rows.values(), columns=COLUMNS), pd.DataFrame(tried, columns=columns)


def _row(claim: Claim, computed: Computed | None, tail: float) -> dict[str, Any]:
    row: dict[str, Any] = dict.fromkeys(("finding", "cause", "code", "together", "group"), "")
    row["weight"] = "aside" if claim.aside else "result"
    row |= {name: getattr(claim, name) for name in ("paper", "claim", "table", "row", "column")}
    row |= {"printed": claim.printed.text, "replications": claim.replications, "borderline": False}
    if computed is None:
        return row | {"rule": "no computed value", "verdict": "unverifiable"}
    result = agreement(claim, computed, tail)
    verdict = "reproduced"
    if computed.mc_se > 0 and not claim.replications and not result.agrees:
        # Without the size of the paper's study there is no band, and so no ground to accuse.
        values = {"computed": computed.value, "mc_se": computed.mc_se}
        return row | values | {"rule": "replications not stated", "verdict": "unverifiable"}
    if computed.sampling is not None and claim.replications:
        verdict = "consistent"
        row["z"] = z_score(claim, computed.value, computed.mc_se, computed.sampling.deviation)
        if result.agrees:
            row["detects"] = detects(claim, computed.sampling, result.low, result.high)
    return row | {
        "computed": computed.value,
        "mc_se": computed.mc_se,
        "low": result.low,
        "high": result.high,
        "rule": result.rule,
        "borderline": result.borderline,
        "verdict": verdict if result.agrees else "discrepant",
        "code": code_name(computed.code),
    }


def _apply(
    cause: Cause,
    claims: Sequence[Claim],
    rows: Mapping[str, dict[str, Any]],
    tails: Mapping[str, float],
) -> tuple[Any, ...]:
    results = {
        claim.claim: agreement(claim, cause.values[claim.claim], tails[claim.paper])
        for claim in claims
        if claim.claim in cause.values and math.isfinite(cause.values[claim.claim].value)
    }
    without = sum(rows[name]["verdict"] in AGREEING for name in results)
    agree = sum(result.agrees for result in results.values())
    # Any wrong computation hits a few cells by chance. A cause must remove two thirds of the
    # disagreements among the cells that it touches.
    accepted = agree > without and 3 * (agree - without) >= 2 * (len(results) - without)
    for name, result in results.items():
        if accepted and result.agrees and rows[name]["verdict"] == "discrepant":
            rows[name].update(
                verdict="explained",
                rule=result.rule,
                cause=cause.name + (" (fitted)" if cause.fitted else ""),
                cause_value=cause.values[name].value,
                finding=cause.finding,
                borderline=rows[name]["borderline"] or result.borderline,
            )
        elif accepted and rows[name]["verdict"] == "discrepant":
            rows[name]["borderline"] |= result.borderline
    return cause.name, cause.description, cause.fitted, len(results), without, agree, accepted
