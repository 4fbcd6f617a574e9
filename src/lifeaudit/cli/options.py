"""What the commands share."""

import sys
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


@contextmanager
def clear_errors() -> Iterator[None]:
    for stream in (sys.stdout, sys.stderr):  # a terminal may lack some of the symbols
        getattr(stream, "reconfigure", dict)(errors="backslashreplace")
    try:
        yield
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        raise typer.Exit(2) from None
