"""Which computed number belongs to which printed one.

Numbers pair by their labels, and only where a key belongs to one number on each side. Pairs that
need an assumption, such as that "Scale (h)" is "scale", are offered with it, to be tested.
"""

import difflib
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from lifeaudit.audit.comparison.keys import PART, WAYS, Describer, Side, Term, Way
from lifeaudit.audit.comparison.words import Words, is_number, squashed, words
from lifeaudit.data.errors import quoted
from lifeaudit.reading.printed import PrintedNumber
from lifeaudit.reading.printed_labels import Label

_LARGE = 5000  # numbers, beyond which those that have paired are not looked at again
_RELATIONS = {"vs", "versus", "v", "to", "minus", "per", "over", "given", "on", "-", "<", ">"}
_SAME_ORDER = "labels that stand in two places come in the same order in both tables"


class Pair(NamedTuple):
    """The indices of two numbers, and what must be true if they belong together."""

    printed: int
    computed: int
    assumes: str = ""


def _placed(terms: list[Term]) -> Hashable:
    return tuple(sorted((t.place[0] == "column", squashed(t.words)) for t in terms if t.words))


def _labels(terms: list[Term]) -> Hashable:
    return tuple(sorted(squashed(term.words) for term in terms if term.words))


def _words(terms: list[Term]) -> Hashable:
    return tuple(sorted(word for term in terms for word in term.words))


def _in_order(terms: list[Term]) -> Hashable:
    return "".join(squashed(term.words) for term in terms)


def _across_first(terms: list[Term]) -> Hashable:
    return _in_order(
        sorted(terms, key=lambda term: (term.place == PART, term.place[0] != "column"))
    )


# For the printed table and for the computed one.
_KEYS = (
    *((key, key) for key in (_placed, _labels, _words, _in_order)),
    *((_across_first, _in_order), (_in_order, _across_first)),
)


def pair(printed: Side, computed: Side, accept: Callable[[list[Pair]], Iterable[Pair]]) -> None:
    """Offer pairs to `accept`, the surest first. It returns those that it keeps."""
    sides = printed, computed
    left = [set(range(len(side.numbers))) for side in sides]

    def offer(pairs: list[Pair]) -> bool:
        for kept in accept(pairs) if pairs else ():
            left[0].remove(kept.printed)
            left[1].remove(kept.computed)
        return not all(left)

    def open_(found: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int]]:
        return ((a, b) for a, b in found if a in left[0] and b in left[1])

    # The very same labels need no study, unless they could be the other way round.
    if not any(_has_repeats(side) for side in sides):
        keys = [[(n.labels, n.part) for n in side.numbers] for side in sides]
        meanings = _meanings_differ(printed, computed)
        same = _unique(*(enumerate(own) for own in keys))
        if offer([Pair(a, b) for a, b in same if not (meanings and keys[0][a][1])]):
            return
    large = max(len(side.numbers) for side in sides) > _LARGE
    describer = Describer(*sides)
    plain: list[dict[int, list[Term]]] = []
    for way in WAYS:
        which = [
            sorted(own) if large else range(len(s.numbers))
            for own, s in zip(left, sides, strict=True)
        ]
        terms = [
            dict(zip(*each, strict=False))
            for each in zip(which, describer.terms(way, which), strict=True)
        ]
        plain = terms if way in WAYS[:2] else plain
        for makers in _KEYS:
            keyed = [
                [(i, key(t)) for i, t in own.items()]
                for own, key in zip(terms, makers, strict=True)
            ]
            pairs = []
            for a, b in open_(_unique(*keyed)):
                numbers = printed.numbers[a], computed.numbers[b]
                if not way.roles and numbers[0].part and _meanings_differ(printed, computed):
                    continue
                used = [terms[0][a], terms[1][b]]
                assumes = _overlooked(way, numbers, [plain[0][a], plain[1][b]], used)
                if not assumes and _order_matters(used, describer.repeated, makers[0] is _words):
                    assumes = _SAME_ORDER.replace(
                        "same", "same" if makers[0] is makers[1] else "opposite"
                    )
                pairs.append(Pair(a, b, assumes))
            if offer(pairs):
                return


def _has_repeats(side: Side) -> bool:
    places = {(label.text, label.axis) for label in side.labels}
    return len({text for text, _ in places}) < len(places)


def _meanings_differ(printed: Side, computed: Side) -> bool:
    """A computed bracket is an error unless its table says otherwise."""
    first, second = printed.meaning, computed.meaning
    return first != second and (bool(first and second) or first + second not in (("se",), ("sd",)))


def _unique(
    first: Iterable[tuple[int, Hashable]], second: Iterable[tuple[int, Hashable]]
) -> Iterator[tuple[int, int]]:
    found: list[dict[Hashable, int]] = [{}, {}]
    for own, keyed in zip(found, (first, second), strict=True):
        for index, key in keyed:
            own[key] = -1 if key in own or not key else index
    for key, index in found[0].items():
        if index >= 0 and found[1].get(key, -1) >= 0:
            yield index, found[1][key]


def _order_matters(terms: list[list[Term]], repeated: set[Words], by_words: bool) -> bool:
    for own in terms:
        if len({term.words for term in own} & repeated) > 1:
            return True
        every = [word for term in own for word in term.words]
        symbols = sum(is_number(word) or len(word) == 1 for word in set(every))
        if by_words and (symbols > 1 or _RELATIONS & set(every)):
            return True
    return False


def _overlooked(
    way: Way, numbers: Sequence[PrintedNumber], plain: list[list[Term]], used: list[list[Term]]
) -> str:
    """What a lenient key takes for granted, in the tables' own words."""
    if way in WAYS[:2]:
        return ""
    every = [{word for term in terms for word in term.words} for terms in plain]
    differing: list[list[str]] = [[], []]
    dropped = False
    for side, number in enumerate(numbers):
        kept = {term.place for term in used[side]}
        texts = {(label.axis, label.level): label.text for label in number.labels}
        for place, tokens in plain[side]:
            if not set(tokens) <= every[1 - side]:
                if place in kept or not way.spare or way.own:
                    differing[side].append(texts.get(place, "the second number"))
                else:
                    dropped = True
    said = [quoted(", ".join(own)) if own else "" for own in differing]
    if all(said):
        return f"{said[0]} is {said[1]}"
    if any(said):
        return f"{max(said)} needs no counterpart"
    return "labels that only one table has make no difference" if dropped else _SAME_ORDER


def strays(lonely: Sequence[PrintedNumber], others: Sequence[Side]) -> Iterator[dict[str, str]]:
    """For each number, its labels that the other file lacks, each with the nearest that it has."""
    labels = {label for side in others for label in side.labels}
    known = {word for x in labels for text in (x.text, x.name) for word in words(text)}
    known |= {squashed(words(label.text)) for label in labels} | {"=", "%"}
    choices: dict[bool, dict[str, str]] = defaultdict(dict)
    for label in sorted(labels):
        choices[label.axis == "column"][str(label).casefold()] = str(label)
    nearest: dict[Label, str] = {}
    for number in lonely:
        found = {}
        for label in number.labels:
            own = words(label.text)
            if not (set(own) <= known or squashed(own) in known):
                found[label] = nearest.get(label, "")
        # Where each word is known, it is their combination that is not.
        for label in found or [x for x in number.labels if " " in x.text and x not in labels]:
            if label not in nearest and len(nearest) * len(labels) < 2_000_000:
                nearest[label] = _nearest(label, choices)
            found[label] = nearest.get(label, "")
        yield {str(label): near for label, near in found.items() if near != str(label)}


def _nearest(label: Label, choices: dict[bool, dict[str, str]]) -> str:
    """A label that is much alike, or else the likest on the same axis."""
    every = choices[False] | choices[True]
    text = str(label).casefold()[:200]
    for among, cutoff in ((every, 0.6), (choices[label.axis == "column"] or every, 0.0)):
        if found := difflib.get_close_matches(text, among, 1, cutoff):
            return among[found[0]]
    return ""
