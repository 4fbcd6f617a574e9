"""What each code of a status column means."""

import re
from collections.abc import Collection, Iterator
from difflib import get_close_matches
from itertools import product

import numpy as np

from lifeaudit.data.arrays import Array
from lifeaudit.data.errors import InputError, quoted
from lifeaudit.reading.columns import Column, key
from lifeaudit.reading.headings import LIKELY
from lifeaudit.reading.legends import legend, sense_of
from lifeaudit.reading.options import BLANK_CODE, Answer, Doubt, Options
from lifeaudit.reading.vocabulary import listed, phrases, senses

MEANINGS = ("failed", "right", "left", "interval", "begin")
FAILED, RIGHT, LEFT, INTERVAL, BEGIN = range(5)
_WORDING = {
    "failed": "failed",
    "right": "survived",
    "left": "failed before its time",
    "interval": "failed in its interval",
    "begin": "opens a window",
}
_SAME = {"repair": "failed", "end": "right"}
_CONVENTIONS = {
    "R's interval codes": {"0": "right", "1": "failed", "2": "left", "3": "interval"},
    "surpyval's codes": {"-1": "left", "0": "failed", "1": "right", "2": "interval"},
    "Meeker's codes": {"1": "failed", "2": "right", "3": "left", "4": "interval"},
    "signed codes": {"-1": "left", "0": "right", "1": "failed"},
}
Meanings = dict[str, str]


def headed(column: Column) -> int:
    """How surely the heading names a status."""
    says = column.heading.says
    return max(says("event"), says("censored"), says("censor"), says("mode"))


def worded(column: Column) -> Meanings:
    """The senses of those codes that are words we know."""
    found = {code: sense_of(code) for code in column.codes or ()}
    if headed(column):
        found |= {code: senses("letters")[code] for code in found if code in senses("letters")}
    return {code: sense for code, sense in found.items() if sense}


def is_flag(codes: Collection[str]) -> bool:
    """Whether the codes say yes and no."""
    said = {senses("statuses").get(code) for code in codes if code}
    ticked = set(codes) - {""} <= phrases("words", "tick")
    return said <= {"yes", "no"} or ticked or set(codes) - {""} == {"t", "f"}


def statuses(
    column: Column, role: str, options: Options, notes: list[str], *, bounded: bool = False
) -> Array:
    """Each row's index in MEANINGS. `bounded` says that the table has room for intervals."""
    column.refuse_faults()
    if column.codes is None:
        codes = [key(text) for text in column.whole.labels.texts]
        if role != "mode" and options.failure_code is None:
            raise InputError(f"column {quoted(column.name)} has too many values for a status")
    else:
        codes = list(column.codes)
    meanings = _meanings(column, role, sorted(codes), options, bounded)
    rows, texts = column.labels
    found = [meanings.get(key(text), "") for text in texts]
    if "" in found:
        column.refuse(rows == found.index(""), "the value is blank")
    notes.append(f"In {quoted(column.name)}, {describe(dict(zip(texts, found, strict=True)))}.")
    return np.array([MEANINGS.index(meaning) for meaning in found], dtype=np.int8)[rows]


def describe(meanings: Meanings) -> str:
    by_meaning = {
        m: [code or BLANK_CODE for code in meanings if meanings[code] == m] for m in MEANINGS
    }
    return "; ".join(f"{_WORDING[m]}: {listed(codes)}" for m, codes in by_meaning.items() if codes)


def stated(options: Options) -> Meanings:
    """The meanings that `--code` gives."""
    found = {}
    for code, meaning in options.codes.items():
        sense = sense_of(key(str(meaning)))
        if (sense := _SAME.get(sense, sense)) not in MEANINGS:
            raise InputError(
                f"--code {quoted(f'{code}={meaning}')} must mean failed, survived, left or interval"
            )
        found["" if code == BLANK_CODE else key(str(code))] = sense
    return found


def _meanings(
    column: Column, role: str, codes: list[str], options: Options, bounded: bool
) -> Meanings:
    given = {code: meaning for code, meaning in stated(options).items() if code in codes}
    explained = legend(column)
    words = worded(column) if column.codes else {c: s for c in codes if (s := sense_of(c))}
    if options.failure_code is not None:
        plain = {c: m for c, m in (words | explained).items() if m in ("left", "interval", "begin")}
        return _by_failure_code(column, codes, key(options.failure_code), plain | given, bounded)
    known = _by_words(words) if not _is_logical(codes, role) else {}
    known |= {code: _flagged(sense, role, column) for code, sense in explained.items()}
    known = {code: meaning for code, meaning in (known | given).items() if meaning in MEANINGS}
    open_ = [code for code in codes if code not in known]
    filled = [code for code in open_ if code]
    if not open_:
        return known
    if role == "mode":
        return known | _modes(column, open_, known, words)
    if (
        len(filled) == 1
        and len(codes) - ("" in codes) == 2
        and explained
        and known.keys() <= explained.keys()
    ):
        other = {"failed": "right", "right": "failed"}.get(next(iter(known.values()), ""))
        if other:
            return known | {filled[0]: other}
    if is_flag(filled) and filled and role != "censor" and not explained:
        said = {
            code: "no" if code == "f" else senses("statuses").get(code, "yes") for code in filled
        }
        known |= {code: _flagged(sense, role, column) for code, sense in said.items()}
        if (
            "" in open_
            and set(filled) <= phrases("words", "tick")
            and not column.heading.has("status")
        ):
            known[""] = _flagged("no", role, column)
        open_, filled = [code for code in open_ if code not in known], []
    numeric = all(re.fullmatch(r"-?\d+", code) for code in filled)
    if filled and not numeric and set(known.values()) == {"right"} and not is_flag(filled):
        return known | _modes(column, filled, known, words)
    if not filled and (not open_ or len(set(known.values())) != 1):
        return known  # a blank among failures and survivors is a slip, and is refused
    raise _doubt(column, role, filled or open_, known, bounded)


def _is_logical(codes: list[str], role: str) -> bool:
    """R writes true and false as T and F."""
    return ("t" in codes and is_flag(codes)) or (codes == ["f"] and role == "censored")


def _by_words(words: Meanings) -> Meanings:
    said = set(words.values())
    same = dict(_SAME)
    if "failed" in said:  # beside failures, a replacement may have been preventive
        same = {"end": "right", "removed": "right"}
    return {code: same.get(sense, sense) for code, sense in words.items()}


def _flagged(sense: str, role: str, column: Column) -> str:
    if sense not in ("yes", "no"):
        return _SAME.get(sense, sense)
    return "failed" if (sense == "yes") == (role in ("event", "mode")) else "right"


def _by_failure_code(
    column: Column, codes: list[str], failure: str, plain: Meanings, bounded: bool
) -> Meanings:
    if failure not in codes:
        raise InputError(
            f"--failure-code {quoted(failure)} is not in column {quoted(column.name)}, which holds "
            f"{listed(codes)}"
        )
    known = plain | {failure: "failed"}
    rest = dict.fromkeys((code for code in codes if code and code not in known), "right")
    for name, convention in _conventions(codes, known, bounded):
        hidden = {code for code in rest if convention[code] != "right"}
        if hidden and not plain and (bounded or "-1" in hidden) and len(rest) > 1:
            raise Doubt(
                f"column {quoted(column.name)} also holds {listed(sorted(hidden))}, which may be "
                "failures whose time is not exact",
                [_answer({code: convention[code] for code in rest}, name), _answer(rest)],
            )
    return rest | known


def _modes(column: Column, open_: list[str], known: Meanings, words: Meanings) -> Meanings:
    """Whatever is not a survivor names a way to fail, unless it may be a survivor's word."""
    survivors = [code for code, meaning in known.items() if meaning == "right"]
    spellings = [*survivors, "suspended", "censored", "running", "survived"]
    doubtful = [c for c in open_ if c in words or get_close_matches(c, spellings, 1, 0.75)]
    doubtful = [code for code in doubtful if words.get(code) not in ("yes", "no")]
    sure = {code: "failed" for code in open_ if code and code not in doubtful}
    numeric = column.kind == "numbers"
    if "0" in sure and numeric:
        sure["0"] = "right"
    if doubtful:
        raise _doubt(column, "mode", doubtful, known | sure, bounded=False)
    if "" in open_ and not survivors and not numeric:
        if column.heading.says("mode") < LIKELY or not column.heading.has("failure"):
            raise _doubt(column, "mode", [""], known | sure, bounded=False)
        sure[""] = "right"
    return sure


def _conventions(
    codes: list[str], known: Meanings, bounded: bool
) -> Iterator[tuple[str, Meanings]]:
    for name, convention in _CONVENTIONS.items():
        if set(codes) - {""} <= convention.keys():
            used = {code: convention[code] for code in codes if code}
            agrees = all(used.get(code, meaning) == meaning for code, meaning in known.items())
            if agrees and (bounded or "interval" not in used.values()):
                yield name, used


def _answer(meanings: Meanings, source: str = "") -> Answer:
    codes = {code or BLANK_CODE: m.replace("right", "survived") for code, m in meanings.items()}
    return Answer(describe(meanings) + f" ({source})" * bool(source), {"codes": codes})


def _doubt(column: Column, role: str, open_: list[str], known: Meanings, bounded: bool) -> Doubt:
    codes, texts = column.whole.labels
    row = int(np.argmax(codes == [key(text) for text in texts].index(open_[0])))
    shown = [code or BLANK_CODE for code in open_]
    problem = (
        f"{column.whole.place(row)}: {listed(shown)} could mean failed or not "
        f"(the column holds {listed([text or BLANK_CODE for text in texts])})"
    )
    if not known and len(open_) == 2:
        order = open_[::-1] if role != "censor" else open_
        return Doubt(
            problem,
            [
                *(Answer(f"{quoted(code)} is a failure", {"failure_code": code}) for code in order),
                *(
                    _answer(m, n)
                    for n, m in _conventions(open_, known, bounded)
                    if {"left", "interval"} & set(m.values()) and (bounded or "-1" in open_)
                ),
                *(
                    [_answer(dict.fromkeys(open_, "failed"))]
                    if "0" not in open_ and not is_flag(open_)
                    else []
                ),
            ],
        )
    conventional = [
        _answer(m, name)
        for name, m in _conventions([*open_, *known], known, bounded)
        if len(open_) > 1
    ]
    if len(open_) <= 2:
        sides = list(product(("right", "failed"), repeat=len(open_)))
    else:  # one code for the survivors, or one for the failures
        sides = [
            tuple(b if c == code else a for c in open_)
            for code in open_[:4]
            for a, b in (("failed", "right"),)
        ][:1]
        sides += [
            tuple("failed" if c == code else "right" for c in open_)
            for code in open_[:4]
            if code != "0"
        ]
        sides += [("failed",) * len(open_), ("right",) * len(open_)] * bool(known)
        sides += [tuple("right" if c == code else "failed" for c in open_) for code in open_[1:4]]
    plain = [_answer(dict(zip(open_, side, strict=True))) for side in sides]
    return Doubt(
        problem,
        conventional + plain if bounded or "-1" in open_ else plain[:3] + conventional + plain[3:],
    )
