"""Looking words up in `vocabulary.toml`."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from lifeaudit.data.errors import quoted

_LONGEST = 4  # words in a phrase


@cache
def _entries() -> dict[str, dict[str, frozenset[str]]]:
    text = Path(__file__).with_name("vocabulary.toml").read_text(encoding="utf-8")
    return {
        section: {
            sense: frozenset(p.strip() for line in languages.values() for p in line.split(","))
            for sense, languages in senses.items()
        }
        for section, senses in tomllib.loads(text).items()
    }


def phrases(section: str, sense: str) -> frozenset[str]:
    return _entries()[section].get(sense, frozenset())


@cache
def senses(section: str) -> dict[str, str]:
    """Each phrase of a section, with its sense."""
    return {phrase: sense for sense, all_ in _entries()[section].items() for phrase in all_}


def fold(text: str) -> str:
    """Text without its case, accents and needless spaces."""
    if not text.isascii():
        parts = unicodedata.normalize("NFKD", text)
        text = "".join(part for part in parts if not unicodedata.combining(part))
    return " ".join(text.casefold().split())


def words(text: str) -> list[str]:
    """The words of `TimeToFailure_2` are time, to, failure and 2."""
    text = re.sub(
        r"(?<=[a-z]{2})(?=[A-Z])|(?<=[a-z])(?=[A-Z][a-z])|(?<=[A-Z])(?=[A-Z][a-z]{2})",
        " ",
        text[:300],
    )
    return re.findall(r"[^\W\d_]+|\d+", fold(text))


def scan(tokens: Sequence[str], *sections: str) -> Iterator[tuple[str, str, str]]:
    """Each phrase in turn, with its section and sense. Those of an unknown word are empty."""
    place = 0
    while place < len(tokens):
        found, length = (tokens[place], "", ""), 1
        for size in range(min(_LONGEST, len(tokens) - place), 0, -1):
            phrase = " ".join(tokens[place : place + size])
            if section := next((name for name in sections if phrase in senses(name)), ""):
                found, length = (phrase, section, senses(section)[phrase]), size
                break
        yield found
        place += length


def listed(texts: Sequence[str], most: int = 8) -> str:
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(map(quoted, texts[:most])) + more
