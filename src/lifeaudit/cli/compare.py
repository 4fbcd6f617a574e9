"""The options of `lifeaudit compare`."""

from pathlib import Path

import typer

from lifeaudit.cli.options import Decimal, Json, clear_errors


def compare(published: Path, computed: Path, json: Json = False, decimal: Decimal = None) -> None:
    """Audit any published table against a recomputation. Exits 1 if a number is discrepant."""
    from lifeaudit.cli.comparing import show_comparison

    with clear_errors():
        raise typer.Exit(show_comparison(published, computed, decimal, json))
