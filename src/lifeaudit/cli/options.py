"""What the commands share."""

import codecs
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from lifeaudit.data.errors import InputError

Out = Annotated[Path, Option(metavar="DIR", help="The folder that holds config/ and results/.")]
Json = Annotated[bool, Option("--json", help="Print JSON and nothing else.")]
Decimal = Annotated[str | None, Option(metavar="MARK", help="The decimal mark: '.' or ','.")]

_SPELT_OUT = "lifeaudit.spelt-out"
_PLAIN = {"−": "-", "–": "-", "—": "--", "≤": "<=", "≥": ">=", "≈": "~", "±": "+/-", "×": "x"}
_PLAIN |= {"∞": "inf", "→": "->", "…": "...", "′": "'", "’": "'", "‘": "'", "“": '"', "”": '"'}
_PLAIN |= {"✓": "+", "✗": "x", "△": "^", "†": "+", "²": "^2", "√": "sqrt", "·": "*"}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """What a console that lacks a symbol prints in its place."""
    assert isinstance(error, UnicodeEncodeError)
    sign = error.object[error.start]
    greek = unicodedata.name(sign, "").partition("GREEK SMALL LETTER ")[2].lower()
    return _PLAIN.get(sign) or greek.replace("lamda", "lambda") or ascii(sign)[
        1:-1
    ], error.start + 1


codecs.register_error(_SPELT_OUT, _spell_out)


@contextmanager
def clear_errors() -> Iterator[None]:
    for stream in (sys.stdout, sys.stderr):
        getattr(stream, "reconfigure", dict)(errors=_SPELT_OUT)
    try:
        yield
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        raise typer.Exit(2) from None
