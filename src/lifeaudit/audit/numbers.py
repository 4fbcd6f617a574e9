"""The verdict on each printed number."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from lifeaudit.audit.bands import Sampling, tail_probability
from lifeaudit.audit.printed import Printed
from lifeaudit.audit.verdicts import AGREEING

COLUMNS = [
    *("paper", "claim", "table", "printed", "computed", "mc_se", "low", "high", "rule", "verdict"),
    *(
        "finding",
        "z",
        "borderline",
        "cause",
        "cause_value",
        "row",
        "column",
        "replications",
        "code",
    ),
]
# A verdict is borderline if a move of this many of our own standard errors would change it.
_BORDERLINE = 2.0


@dataclass(frozen=True)
class Claim:
    """A printed number. `replications` is the size of the study behind a simulated one."""

    claim: str
    printed: Printed
    paper: str = ""
    table: str = ""
    row: str = ""
    column: str = ""
    truncates: bool = False
    replications: int | None = None


@dataclass(frozen=True)
class Computed:
    """Our value for a claim, and the function that computed it."""

    value: float
    code: Callable[..., Any] | None = None
    mc_se: float = math.nan
    sampling: Sampling | None = None
    source: tuple[str, ...] = ()  # the cell and measure of a simulated figure
    slack: float = 0.0  # how far the rounding of printed inputs can move the value


@dataclass(frozen=True)
class Cause:
    """Another computation that may have produced some claims. It never changes a tolerance.

    `fitted` marks a cause that was tuned to the printed numbers, or found by searching them.
    """

    name: str
    description: str
    values: Mapping[str, Computed]
    finding: str = ""
    fitted: bool = False


class Agreement(NamedTuple):
    agrees: bool
    low: float
    high: float
    rule: str
    borderline: bool = False


def agreement(claim: Claim, computed: Computed, tail: float) -> Agreement:
    printed = claim.printed
    if computed.sampling is not None and claim.replications:
        band = computed.sampling.band(claim.replications, tail)
        low, high = printed.reach(*band, truncates=claim.truncates)
        margin = min(abs(printed.value - low), abs(printed.value - high))
        # A skewed band's long side is as uncertain as it is long.
        side = band[1] if printed.value > computed.value else band[0]
        usual = computed.sampling.deviation / math.sqrt(claim.replications)
        stretch = max(abs(side - computed.value) / (4 * usual), 1.0) if usual else 1.0
        near = margin < _BORDERLINE * computed.mc_se * stretch
        return Agreement(printed.within(low, high), low, high, computed.sampling.rule, near)
    span = computed.value - computed.slack, computed.value + computed.slack
    low, high = printed.reach(*span, truncates=claim.truncates)
    if printed.bound:
        rule = "bound"
    elif claim.truncates and not printed.within(*printed.reach(*span)):
        rule = "truncates" if printed.within(low, high) else "rounds or truncates"
    else:
        rule = "rounds, from rounded inputs" if computed.slack else "rounds"
    return Agreement(printed.within(low, high), low, high, rule)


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
    row: dict[str, Any] = dict.fromkeys(("finding", "cause", "code"), "")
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


def z_score(claim: Claim, value: float, mc_se: float, deviation: float) -> float:
    """The gap in units of the paper's error, ours and rounding's, combined."""
    if claim.printed.bound or not claim.replications:
        return math.nan
    variance = deviation**2 / claim.replications + mc_se**2 + claim.printed.step**2 / 12
    return (claim.printed.value - value) / math.sqrt(variance)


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
