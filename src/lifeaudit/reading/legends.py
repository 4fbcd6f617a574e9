"""What words say of a unit's fate, in a cell or in a legend such as `0 = failed, 1 = running`."""

import re
from functools import lru_cache

from lifeaudit.reading.columns import Column
from lifeaudit.reading.headings import heading
from lifeaudit.reading.vocabulary import fold, phrases, scan, senses, words

_FIRM = r"\s*(?:=+>?|->|→|\s(?:if|means|implies|denotes|indicates|marks|for|is|bedeutet|si)\s)\s*"
_LOOSE = r"(?:\s*[:,]\s*|\s*[-–—]\s*|\s+)"
_PHRASE = r"([^\W\d_](?:[^\W\d_]|[ '/-]){0,60})"
_KINDS = ("left", "interval")


@lru_cache(maxsize=4096)
def sense_of(text: str) -> str:
    """The sense in the vocabulary's statuses of a word, or of a phrase like `did not fail`."""
    table = senses("statuses")
    if found := table.get(text):
        return found
    tokens = words(text)
    if not text[:1].isalpha() or len(tokens) > 12:
        return ""
    if found := table.get(" ".join(tokens)):
        return found
    parts = [(phrase, sense) for phrase, _, sense in scan(tokens, "statuses")]
    said = {sense for phrase, sense in parts if len(phrase) > 2 or phrase == "ok"} - {
        "",
        "yes",
        "no",
    }
    censored = any(phrase.startswith("cens") for phrase in tokens)
    if censored and (kind := said.intersection(_KINDS)):
        return kind.pop()
    said -= {*_KINDS, "begin"}
    if "right" in tokens and not censored:  # the right bearing
        said = {sense for phrase, sense in parts if phrase != "right"} & said
    negated = any(phrase in phrases("words", "negation") for phrase, _ in parts)
    if negated and "failed" in said:
        return "right"
    if negated or said >= {"failed", "right"}:
        return "unsure" if said else ""
    return next(
        (s for s in ("failed", "right", "unsure", "end", "removed", "repair") if s in said), ""
    )


def legend(column: Column) -> dict[str, str]:
    """The senses that the heading, a title or a footnote gives to the column's codes.

    A code that is explained in words that we do not know has the sense `unsure`.
    """
    codes = [code for code in column.codes or () if code and len(code) <= 3]
    if not codes or len(codes) > 8:
        return {}
    if found := _explained([column.field.heading], codes, own=True):
        return found
    mine, general = [], []
    others = [f.heading for f in column.table.fields if f is not column.whole.field]
    for line in column.table.remarks:
        for clause in re.split(r"(?<=[a-z)])\.\s+(?=[A-Z])", line[:1000]):
            subject = re.split(r"[:=(]|\d", clause, maxsplit=1)[0]
            if _names(clause, column.field.heading):
                mine.append(clause)
            elif not any(_names(subject, other) and not heading(other).known for other in others):
                general.append(clause)
    return _explained(mine, codes, own=True, loose=False) or _explained(general, codes, own=False)


def _names(text: str, name: str) -> bool:
    return bool(name) and f" {heading(name).name} " in f" {' '.join(words(text))} "


def _explained(
    lines: list[str], codes: list[str], *, own: bool, loose: bool | None = None
) -> dict[str, str]:
    texts = [re.sub("[\"“”‘’]|'(?!t)", "", fold(line[:1000])) for line in lines]
    for link, forward in (
        (_FIRM, True),
        (_FIRM, False),
        (r"\s*\(", False),
        (_LOOSE, True),
        (r"\s*:\s*", False),
    ):
        found = {}
        for code in codes:
            token = rf"(?<![\w.+-]){re.escape(code)}(?!\w|\.\d)"
            pattern = token + link + _PHRASE if forward else _PHRASE + link + token
            said = [_sense(m[1], forward) for text in texts for m in re.finditer(pattern, text)]
            if said:
                known = set(said) - {""}
                found[code] = known.pop() if len(known) == 1 else "unsure"
        sure = [sense for sense in found.values() if sense != "unsure"]
        if not own and set(sure) <= {"yes", "no"}:
            continue
        enough = 1 if link == _FIRM or (own and loose is None) else 2
        if len(sure) >= enough and (enough == 1 or len(set(sure)) > 1):
            return found
        if own and link == _FIRM and forward and len(found) > 1:
            return found
    return {}


def _sense(phrase: str, forward: bool) -> str:
    clauses = re.split(r" (?:and|und|et|else|otherwise|while) ", f"{phrase} ")
    text = clauses[0 if forward else -1].strip(" /-")
    if (
        not forward
        and heading(text).has("status", "flag")
        and not heading(text).has("failure", "survivor")
    ):
        return ""
    sense = sense_of(text)
    return sense if len(text) > 1 else ""


def mark_legend(remarks: list[str], mark: str) -> str:
    """The sense of a footnote such as `* still running`."""
    pattern = rf"(?:^|[\s(\[]){re.escape(mark)}(?:{_FIRM}|\s*:?\s*){_PHRASE}"
    said = {sense_of(m[1].strip()) for line in remarks for m in re.finditer(pattern, fold(line))}
    return said.pop() if len(said) == 1 else ""
