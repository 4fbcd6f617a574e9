"""The options of `lifeaudit compare`."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from lifeaudit.cli.options import Decimal, Json, clear_errors


def compare(
    published: Annotated[Path, Argument(help="The table as printed, or - for standard input.")],
    computed: Annotated[Path, Argument(help="Your values, under the same labels.")],
    replications: Annotated[
        int | None, Option(metavar="N", help="The size of the published simulation.")
    ] = None,
    computed_replications: Annotated[
        int | None, Option(metavar="N", help="The size of yours, if its file does not say.")
    ] = None,
    report: Annotated[
        Path | None, Option(metavar="FILE.html", help="Write the table with its verdicts.")
    ] = None,
    table: Annotated[
        str | None, Option(metavar="NAME", help="One table, by its sheet, title or number.")
    ] = None,
    rounding: Annotated[
        str, Option(metavar="WAY", help="'truncate' if the published table cuts digits off.")
    ] = "round",
    decimal: Decimal = None,
    encoding: Annotated[str | None, Option(metavar="NAME", help="That of text files.")] = None,
    json: Json = False,
) -> None:
    """Audit any published table against a recomputation. Exits 1 if a number is discrepant."""
    options = locals().copy()
    from lifeaudit.cli.comparing import show_comparison

    with clear_errors():
        raise typer.Exit(show_comparison(options))
