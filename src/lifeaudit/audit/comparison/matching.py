"""Printed numbers beside their computed partners, in one unit, and the test of each assumption.

Nothing that was assumed in reading or pairing may accuse a number, unless two thirds of the
numbers that rest on that assumption agree.
"""

import math
import re
from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import median
from typing import NamedTuple

from lifeaudit.audit.bands import Binomial, Normal, Sampling, tail_probability
from lifeaudit.audit.claims import Claim, Computed, agreement
from lifeaudit.audit.comparison.pairing import Pair, pair
from lifeaudit.audit.comparison.sources import Reading, Readings, value
from lifeaudit.audit.comparison.words import words
from lifeaudit.audit.printed import Printed
from lifeaudit.data.errors import quoted
from lifeaudit.reading.printed import PrintedNumber

_PERCENT = re.compile(r"(?<![\d.])(?<!\d )%|per ?cent|(?<![a-z])pct\b", re.I)
_POWER = re.compile(
    r"10\^[{(]?[-−]?(\d{1,2})|\b1[eE][-+]?(\d{1,2})|(?:[×x*/]|per) ?1((?:,?0){1,9})\b"
)
_SHARES = {"coverage", "cover", "cp", "power", "rejection", "proportion"}
_EFFORT = 200_000  # numbers, over all the readings that are tried for one pair of tables
_RANKS = 9


@dataclass(frozen=True)
class Options:
    replications: int | None = None
    computed_replications: int | None = None
    truncates: bool = False


class Unit(NamedTuple):
    """What each file's figures are divided by to be compared."""

    printed: float = 1.0
    computed: float = 1.0
    assumes: str = ""


class Match(NamedTuple):
    """`claim` and `ours` are in one unit. `lacks` is why a difference would prove nothing."""

    source: Reading
    partner: int
    claim: Claim
    ours: Computed
    unit: Unit
    lacks: str = ""
    problem: str = ""  # with the computed file, which stops the comparison


@dataclass
class Outcome:
    """For one reading of a published table."""

    reading: Reading
    sources: list[Reading]
    matches: dict[int, Match] = field(default_factory=dict)
    assumed: dict[str, list[bool]] = field(default_factory=dict)  # and which numbers agree
    refused: dict[int, tuple[str, str]] = field(default_factory=dict)  # the assumption and partner

    @property
    def merit(self) -> tuple[int, int]:
        return len(self.matches), -sum(map(len, self.assumed.values()))


def best_outcome(published: Readings, computed: Readings, options: Options) -> Outcome:
    """Under the readings that pair most numbers."""
    best = _Matcher(published.first, computed.first, options).outcome()
    size = len(published.first.numbers) + len(computed.first.numbers)
    ranks = [(a, total - a) for total in range(1, _RANKS) for a in range(total + 1)]
    for ours, theirs in ranks[: _EFFORT // (20 * size)]:
        if len(best.matches) == len(best.reading.numbers):
            break
        if (first := published.get(theirs, computed)) and (second := computed.get(ours, published)):
            best = max(best, _Matcher(first, second, options).outcome(), key=lambda o: o.merit)
    return best


def borne_out(agreeing: int, count: int) -> bool:
    return 3 * agreeing >= 2 * count


def agrees(match: Match, tail: float) -> bool:
    return agreement(match.claim, match.ours, tail).agrees


def _column(number: PrintedNumber) -> Hashable:
    """Numbers that share a unit: those of a column, unless a row states its own."""
    own = (x for x in number.labels if x.axis == "column" or _has_unit(x.text))
    return (*own, number.part, number.plain.endswith("%"))


def _has_unit(text: str) -> bool:
    return bool(_PERCENT.search(text) or _POWER.search(text))


def _digits(plain: str) -> str:
    return re.sub(r"e.*|\D", "", plain).lstrip("0")


class _Matcher:
    def __init__(self, theirs: Reading, ours: Reading, options: Options) -> None:
        self.theirs, self.ours, self.options = theirs, ours, options
        self.found = Outcome(theirs, [ours])
        self.tail = tail_probability(len(theirs.numbers))

    def outcome(self) -> Outcome:
        pair(self.theirs, self.ours, self._accept)
        return self.found

    def _accept(self, pairs: list[Pair]) -> Iterable[Pair]:
        matches: dict[Pair, Match] = {}
        resting = defaultdict[tuple[str, Hashable], list[Pair]](list)
        for column, members in self._columns(pairs).items():
            unit = self._unit(members)
            for own in members:
                matches[own] = self._match(own, unit)
                printed, computed = self._numbers(own)
                for doubt in filter(
                    None, dict.fromkeys((printed.doubt, computed.doubt, unit.assumes))
                ):
                    resting[doubt, column].append(own)
                for assumption in own.assumes:
                    resting[assumption, None].append(own)
        good = {own: agrees(matches[own], self.tail) for group in resting.values() for own in group}
        whole = defaultdict[str, list[bool]](list)
        for (assumption, _), group in resting.items():
            whole[assumption] += (good[own] for own in group)
        for (assumption, column), group in resting.items():
            # A doubt about reading is tested in each column that is long enough to show it.
            witnesses = whole[assumption] + self.found.assumed.get(assumption, [])
            witnesses = [good[own] for own in group] if column and len(group) >= 3 else witnesses
            for own in () if borne_out(sum(witnesses), len(witnesses)) else group:
                partner = self.ours.stated[own.computed].claim
                self.found.refused.setdefault(own.printed, (assumption, partner))
                matches.pop(own, None)
        for (assumption, _), group in resting.items():
            if kept := [good[own] for own in group if own in matches]:
                self.found.assumed.setdefault(assumption, []).extend(kept)
        self.found.matches |= {own.printed: match for own, match in matches.items()}
        return matches

    def _numbers(self, own: Pair) -> tuple[PrintedNumber, PrintedNumber]:
        return self.theirs.numbers[own.printed], self.ours.numbers[own.computed]

    def _columns(self, pairs: list[Pair]) -> dict[Hashable, list[Pair]]:
        """Pairs that share their units. Two lists have no columns."""
        listed = self.theirs.listed and self.ours.listed
        columns = defaultdict[Hashable, list[Pair]](list)
        for own in pairs:
            columns[own if listed else tuple(map(_column, self._numbers(own)))].append(own)
        return columns

    def _unit(self, pairs: list[Pair]) -> Unit:
        """A heading's % or power of ten may apply to either file or to both. The sizes show."""
        printed, computed = self._numbers(pairs[0])
        texts = [" ".join(label.text for label in n.labels) for n in (printed, computed)]
        signs = [n.plain.endswith("%") for n in (printed, computed)]
        headed = [bool(_PERCENT.search(text)) for text in texts]
        context = " ".join([*texts, self.theirs.table.title, *self.theirs.table.notes])[:5000]
        powers = [int(a or b or c.count("0")) for a, b, c in _POWER.findall(context)]
        if not (any(signs) or any(headed) or powers or len(pairs) >= 3):
            return Unit()
        values = [
            (abs(self.printed[own.printed].value), abs(value(self.ours.numbers[own.computed])))
            for own in pairs
        ]
        gaps = [math.log10(a) - math.log10(b) for a, b in values if a > 0 and 0 < b < math.inf]
        gap = median(gaps) if gaps else 2.0 * (headed[0] and not headed[1] and not signs[0])
        percent = 100.0 if headed[0] and not signs[0] else 1.0
        units = [Unit(percent, percent)]
        if any(signs) or any(headed):
            units += [Unit(100.0, 1.0)] * (not signs[0]) + [Unit(1.0, 100.0)] * (not signs[1])
        elif len(pairs) >= 3:
            column = quoted(printed.column or "the values")
            units.append(Unit(100.0, 1.0, f"{column} is printed in percent"))
        for power in (sign * power for power in powers for sign in (1, -1)):
            units.append(Unit(10.0**power, 1.0))
        unit = min(units, key=lambda own: abs(gap - math.log10(own.printed / own.computed)))
        near = abs(gap - math.log10(unit.printed / unit.computed)) < 0.3
        if headed[0] != headed[1] and not (near or any(signs)):  # one may be a count
            return unit._replace(assumes=f"{quoted(printed.column)} is {quoted(computed.column)}")
        return unit if near or any(headed) else units[0]

    @cached_property
    def printed(self) -> list[Printed]:
        """A column whose whole numbers all end in zeros shows only its significant digits."""
        numbers = self.theirs.numbers
        parsed = [replace(Printed.parse(number.plain), text=number.text) for number in numbers]
        columns = defaultdict(list)
        for index, number in enumerate(() if self.theirs.listed else numbers):
            columns[_column(number)].append(index)
        for members in columns.values():
            digits = {index: _digits(numbers[index].plain) for index in members}
            kept = max(len(d.rstrip("0") if parsed[i].step == 1 else d) for i, d in digits.items())
            coarse = [i for i, d in digits.items() if parsed[i].step == 1 and len(d) > max(kept, 2)]
            for index in coarse if len(members) >= 3 and len(coarse) >= 2 else ():
                step = 10.0 ** (len(digits[index]) - max(kept, 2))
                parsed[index] = replace(parsed[index], step=step)
        return parsed

    @cached_property
    def precision(self) -> dict[Hashable, int]:
        """The most digits that each computed column gives."""
        most: dict[Hashable, int] = defaultdict(int)
        for number in self.ours.numbers:
            digits = 17 if number.stored is not None else len(_digits(number.plain))
            most[_column(number)] = max(most[_column(number)], digits)
        return most

    @cached_property
    def with_errors(self) -> set[str]:
        return {own.column for own in self.ours.stated if own.mc_se >= 0}

    def _match(self, own: Pair, unit: Unit) -> Match:
        theirs, printed = self.theirs.stated[own.printed], self.printed[own.printed]
        if unit.printed != 1:
            printed = replace(
                printed, value=printed.value / unit.printed, step=printed.step / unit.printed
            )
        number = self.ours.numbers[own.computed]
        ours = Computed(
            value(number) / unit.computed,
            mc_se=self.ours.stated[own.computed].mc_se / unit.computed,
        )
        size = theirs.replications or self.options.replications
        lacks = problem = ""
        if size:
            ours, lacks, problem = self._simulated(own, ours, size)
        truncates = self.options.truncates if theirs.truncates is None else theirs.truncates
        place = theirs.paper, theirs.table, theirs.row, theirs.column
        claim = Claim(theirs.claim, printed, *place, truncates, size if ours.sampling else None)
        if number.plain[0] in "<>≤≥":
            lacks = "the computed value is only a bound"
            ours = replace(
                ours,
                value=math.nextafter(ours.value, math.inf * (1 if number.plain[0] in ">≥" else -1)),
            )
        elif not (self.ours.listed or ours.sampling) and self.precision[_column(number)] < 7:
            half = Printed.parse(number.plain).step / unit.computed / 2
            if (
                "." in number.plain
                and agreement(claim, replace(ours, slack=half), self.tail).agrees
            ):
                lacks = lacks or "the computed value has too few digits"
        return Match(self.ours, own.computed, claim, ours, unit, lacks, problem)

    def _simulated(self, own: Pair, ours: Computed, size: int) -> tuple[Computed, str, str]:
        """Our value with its band, or else what it lacks, or the problem."""
        theirs, stated = self.theirs.stated[own.printed], self.ours.stated[own.computed]
        share, error = ours.value, ours.mc_se
        count = stated.replications or self.options.computed_replications
        proportion = theirs.proportion
        if proportion is None and 0 <= share <= 1:
            usual = math.sqrt(share * (1 - share) / count) if count else math.nan
            named = not self.theirs.numbers[own.printed].part and _SHARES & set(words(theirs.claim))
            proportion = abs(error - usual) <= 0.02 * usual if count and error >= 0 else bool(named)
            # A value that may itself be simulated is given the error of a study like theirs.
            count = count or (size if proportion and not error > 0 else None)
        sampling: Sampling
        if proportion:
            if not 0 <= share <= 1:
                return ours, "", "a proportion must lie from 0 to 1"
            if count is None and error > 0:
                count = max(round(share * (1 - share) / error**2), 1)
            sampling = Binomial(share, count)
            if math.isnan(error):
                error = sampling.deviation / math.sqrt(count) if count else 0.0
        elif count and error >= 0:
            sampling = Normal(share, error, count)
        elif (theirs.replications and self.theirs.listed) or error >= 0:
            advice = " (or --computed-replications)" * (error >= 0)
            needs = f"its band needs mc_se and replications{advice} here"
            return ours, "", f"the printed figure is simulated, so {needs}"
        else:
            exact = stated.column in self.with_errors
            return ours, "" if exact else "the computed value has no Monte Carlo error", ""
        return replace(ours, mc_se=error, sampling=sampling), "", ""
