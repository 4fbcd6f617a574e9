"""A printed number, our value for it, and the rule by which the two agree."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lifeaudit.audit.bands import Sampling
from lifeaudit.audit.printed import Printed

PrintedValues = Mapping[str, float]
# A verdict is borderline if a move of this many of our own standard errors would change it.
_BORDERLINE = 2.0
_FOUR_IN_FIVE = 0.8416  # the normal distribution's 80% point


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
    aside: bool = False  # it repeats another number, or no result rests on it
    independent: bool = True  # its table's designs had random numbers of their own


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
    """Another computation, or another size of study, that may have produced some claims.

    `values` are the other computation's, and `replications` the other size, by claim. A size needs
    evidence beyond the cells that it excuses. `chance` is the probability that your evidence arose
    by accident; without one, the audit looks at the scatter of the cells that need no excuse.
    `fitted` marks a cause that was tuned to the printed numbers, or found by searching them.
    """

    name: str
    description: str
    values: Mapping[str, Computed] = field(default_factory=dict)
    finding: str = ""
    fitted: bool = False
    replications: Mapping[str, int] = field(default_factory=dict)
    chance: float | None = None


@dataclass(frozen=True, eq=False)
class Reading:
    """A claim and our value, as the paper states them or as some causes would have them."""

    claim: Claim
    computed: Computed
    causes: tuple[Cause, ...] = ()

    @property
    def z(self) -> float:
        ours = self.computed
        if ours.sampling is None:
            return math.nan
        return z_score(self.claim, ours.value, ours.mc_se, ours.sampling.deviation)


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


def z_score(claim: Claim, value: float, mc_se: float, deviation: float) -> float:
    """The gap in units of the paper's error, ours and rounding's, combined."""
    if claim.printed.bound or not claim.replications:
        return math.nan
    variance = deviation**2 / claim.replications + mc_se**2 + claim.printed.step**2 / 12
    return (claim.printed.value - value) / math.sqrt(variance)


def detects(claim: Claim, sampling: Sampling, low: float, high: float) -> float:
    """The smallest error that takes an honest figure out of its accepted range four times in five.

    That holds whatever its sign, unless the range reaches the end of what the figure can be.
    """
    if claim.printed.bound or not claim.replications:
        return math.nan
    law, step = sampling.law(claim.replications), claim.printed.step
    # A figure is caught once it rounds to the first printed value outside the range.
    above = (math.floor(high / step + 1e-9) + 0.5) * step
    below = (math.ceil(low / step - 1e-9) - 0.5) * step
    errors = above - law.value_at(-_FOUR_IN_FIVE), law.value_at(_FOUR_IN_FIVE) - below
    possible = above < sampling.support[1], below > sampling.support[0]
    return max((e for e, can in zip(errors, possible, strict=True) if can), default=max(errors))
