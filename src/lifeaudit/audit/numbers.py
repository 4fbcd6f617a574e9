"""The verdict on each printed number."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd

from lifeaudit.audit.bands import FAMILY_ERROR, tail_probability
from lifeaudit.audit.causes import COLUMNS as CAUSE_COLUMNS
from lifeaudit.audit.causes import Trials, cause_names
from lifeaudit.audit.claims import (
    Agreement,
    Cause,
    Claim,
    Computed,
    Reading,
    agreement,
    detects,
    z_score,
)
from lifeaudit.audit.groups import Groups, Judged, Readings
from lifeaudit.audit.together import GROUP_ERROR
from lifeaudit.audit.verdicts import VERDICTS, weight

# Stored papers import these names from here.
__all__ = [
    "Agreement",
    "Cause",
    "Claim",
    "Computed",
    "agreement",
    "code_name",
    "judge",
    "judge_together",
    "z_score",
]

COLUMNS = [
    *("paper", "claim", "table", "printed", "computed", "mc_se", "low", "high", "rule", "verdict"),
    *("finding", "z", "borderline", "cause", "cause_value", "row", "column", "replications"),
    *("code", "detects", "together", "group", "weight"),
]
GROUP_COLUMNS = [
    *("paper", "group", "kind", "cells", "mean_score", "mean_square", "fault", "verdict"),
    *("cause", "cause_mean_score", "cause_mean_square", "cause_fault", "finding"),
]


def code_name(function: Callable[..., Any] | None) -> str:
    return f"{function.__module__}.{function.__qualname__.split('.')[0]}" if function else ""


class Verdicts(NamedTuple):
    numbers: pd.DataFrame
    causes: pd.DataFrame
    groups: pd.DataFrame
    battery: dict[str, Any]  # the groups' tests, for the study of the audit itself


def judge(
    claims: Sequence[Claim], computed: Mapping[str, Computed], causes: Sequence[Cause] = ()
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The ledger of single cells, and a record of every cause that was tried.

    Bands hold jointly per paper.
    """
    rows, tails, stated = _stated(claims, computed, FAMILY_ERROR)
    tried = []
    if causes:
        tried = list(map(Trials(rows, tails, Groups(stated, find=False)).attempt, causes))
    return pd.DataFrame(rows.values(), columns=COLUMNS), pd.DataFrame(tried, columns=CAUSE_COLUMNS)


def judge_together(
    claims: Sequence[Claim], computed: Mapping[str, Computed], causes: Sequence[Cause] = ()
) -> Verdicts:
    """One paper's cells and groups of cells, which share its chance of a false accusation."""
    rows, tails, stated = _stated(claims, computed, FAMILY_ERROR - GROUP_ERROR)
    groups = Groups(stated)
    trials = Trials(rows, tails, groups)
    tried = list(map(trials.attempt, causes))
    judged = groups.judge(trials.readings)
    for result in sorted(judged, key=lambda result: -VERDICTS.index(result.verdict)):
        for name in result.claims:
            if not rows[name]["group"]:  # a number takes the verdict of its gravest group
                rows[name].update(together=result.verdict, group=result.group.name)
    return Verdicts(
        pd.DataFrame(rows.values(), columns=COLUMNS),
        pd.DataFrame(tried, columns=CAUSE_COLUMNS),
        pd.DataFrame([_group_row(j, trials.readings) for j in judged], columns=GROUP_COLUMNS),
        groups.battery(),
    )


def _stated(
    claims: Sequence[Claim], computed: Mapping[str, Computed], error: float
) -> tuple[dict[str, dict[str, Any]], dict[str, float], dict[str, Reading]]:
    """The ledger's rows before any cause, each paper's tail probability, and the readings."""
    known = {name: c for name, c in computed.items() if math.isfinite(c.value)}
    stated = {c.claim: Reading(c, known[c.claim]) for c in claims if c.claim in known}
    simulated = Counter(
        r.claim.paper for r in stated.values() if r.claim.replications and r.computed.sampling
    )
    tails = {p: tail_probability(simulated[p], error) for p in {c.paper for c in claims}}
    return {c.claim: _row(c, known.get(c.claim), tails[c.paper]) for c in claims}, tails, stated


def _group_row(judged: Judged, readings: Readings) -> dict[str, Any]:
    group, own = judged.group, [readings[name] for name in judged.claims]
    row = {"paper": own[0].claim.paper, "group": group.name, "kind": group.kind}
    row |= judged.stated._asdict() | {"verdict": judged.verdict, "cause": "", "finding": ""}
    if judged.caused:
        causes = tuple({c.name: c for reading in own for c in reading.causes}.values())
        # A size that leaves the group at fault is not what its finding is about.
        telling = [c for c in causes if judged.verdict == "explained" or not c.replications]
        row |= {"cause": cause_names(causes), "finding": telling[-1].finding if telling else ""}
        row |= {f"cause_{name}": value for name, value in judged.caused._asdict().items()}
    return row


def _row(claim: Claim, computed: Computed | None, tail: float) -> dict[str, Any]:
    row: dict[str, Any] = dict.fromkeys(("finding", "cause", "code", "together", "group"), "")
    row["weight"] = weight(claim.aside)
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
