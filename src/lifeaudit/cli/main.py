"""The commands. Each imports what it needs when it runs, so that `--help` is instant."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from lifeaudit.data.errors import InputError

app = typer.Typer(
    help="Replicate and audit five papers on censored lifetimes, and run their methods on your "
    "data.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
Out = Annotated[Path, Option(metavar="DIR", help="The folder that holds results/.")]
Json = Annotated[bool, Option("--json", help="Print JSON and nothing else.")]
Decimal = Annotated[str | None, Option(metavar="MARK", help="The decimal mark: '.' or ','.")]


@contextmanager
def _clear_errors() -> Iterator[None]:
    for stream in (sys.stdout, sys.stderr):  # a terminal may lack some of the symbols
        getattr(stream, "reconfigure", dict)(errors="backslashreplace")
    try:
        yield
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        raise typer.Exit(2) from None


@app.command()
def replicate(
    snakemake_args: Annotated[list[str] | None, Argument(metavar="[-- SNAKEMAKE ARGS]")] = None,
    out: Out = Path(),
    paper: Annotated[
        list[str] | None,
        Option(metavar="ID", help="Build only this paper and the index. Repeatable."),
    ] = None,
    cores: Annotated[
        int | None, Option(metavar="N", min=1, help="Cores to use; all by default.")
    ] = None,
    replications: Annotated[
        int | None, Option(metavar="N", help="Replace each simulated paper's default.")
    ] = None,
) -> None:
    """Recompute the papers, audit them, and build the reports."""
    from lifeaudit.cli.running import run_workflow

    with _clear_errors():
        raise typer.Exit(run_workflow(out, paper or [], cores, replications, snakemake_args or []))


@app.command()
def audit(
    out: Out = Path(),
    paper: Annotated[str | None, Option(metavar="ID", help="Only this paper.")] = None,
    verdict: Annotated[
        str | None, Option(metavar="V", help="List the rows with this verdict.")
    ] = None,
    json: Json = False,
) -> None:
    """Show the scoreboard and the findings, or rows of the ledgers."""
    from lifeaudit.cli.ledgers import show_audit

    with _clear_errors():
        show_audit(out / "results", paper, verdict, json)


@app.command()
def explain(
    claim: Annotated[str, Argument(help="A claim, formula, conclusion or finding.")],
    out: Out = Path(),
) -> None:
    """Show the evidence behind one verdict."""
    from lifeaudit.cli.ledgers import show_claim

    with _clear_errors():
        show_claim(out / "results", claim)


@app.command()
def compare(published: Path, computed: Path, json: Json = False, decimal: Decimal = None) -> None:
    """Audit any published table against a recomputation. Exits 1 if a number is discrepant."""
    from lifeaudit.cli.ledgers import show_comparison

    with _clear_errors():
        raise typer.Exit(show_comparison(published, computed, decimal, json))


@app.command()
def fit(
    file: Annotated[Path, Argument(help="A CSV, TSV or xlsx file.")],
    distribution: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="weibull (the default), inverse-weibull, lognormal, log-logistic or exponential.",
        ),
    ] = None,
    group_size: Annotated[
        int, Option(metavar="K", help="Units in each group of a first-failure test.")
    ] = 1,
    ages_unknown: Annotated[
        bool, Option("--ages-unknown", help="Window times are not counted from installation.")
    ] = False,
    calibrate: Annotated[
        bool, Option("--calibrate", help="For windows, simulate the intervals' cut-off.")
    ] = False,
    level: Annotated[float, Option(metavar="L", help="The confidence level.")] = 0.95,
    at: Annotated[
        list[float] | None,
        Option(metavar="T", help="Give the reliability at this time. Repeatable."),
    ] = None,
    seed: Annotated[
        int | None, Option(metavar="N", help="The seed of simulated limits and p-values.")
    ] = None,
    json: Json = False,
    report: Annotated[
        Path | None, Option(metavar="FILE.html", help="Write a page with plots.")
    ] = None,
    sheet: Annotated[str | None, Option(metavar="NAME", help="The workbook's sheet.")] = None,
    column: Annotated[
        list[str] | None, Option(metavar="ROLE=HEADING", help="A column's role. Repeatable.")
    ] = None,
    ignore: Annotated[
        list[str] | None, Option(metavar="HEADING", help="Leave a column out. Repeatable.")
    ] = None,
    failure_code: Annotated[
        str | None, Option(metavar="CODE", help="The status that means failed.")
    ] = None,
    decimal: Decimal = None,
    encoding: Annotated[
        str | None, Option(metavar="NAME", help="The text's encoding, if it is not detected.")
    ] = None,
) -> None:
    """Analyse your own data. The file's columns decide the model."""
    options = dict(locals())
    from lifeaudit.cli.fitting import show_fit

    with _clear_errors():
        show_fit(file, options)
