"""The options of `lifeaudit fit`."""

from inspect import signature
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from lifeaudit.cli.options import Json, clear_errors


def _reading(metavar: str, help: str) -> Any:
    return Option(metavar=metavar, help=help, rich_help_panel="Answers to questions about the file")


def fit(
    file: Annotated[Path, Argument(help="A text file or a workbook, or - for standard input.")],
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
        bool, Option("--calibrate", help="Simulate the cut-off for windows that are not thin too.")
    ] = False,
    shape: Annotated[
        float | None, Option(metavar="B", help="The Weibull shape, if it is known.")
    ] = None,
    resolution: Annotated[
        float | None, Option(metavar="R", help="Failure times were rounded to multiples of R.")
    ] = None,
    level: Annotated[float, Option(metavar="L", help="The confidence level.")] = 0.95,
    at: Annotated[
        list[float] | None,
        Option(metavar="T", help="Give the reliability at this time. Repeatable."),
    ] = None,
    b_life: Annotated[
        list[float] | None,
        Option(metavar="P", help="Give the age by which P percent fail. Repeatable."),
    ] = None,
    seed: Annotated[
        int | None, Option(metavar="N", help="The seed of simulated limits and p-values.")
    ] = None,
    json: Json = False,
    report: Annotated[
        Path | None, Option(metavar="FILE.html", help="Write a page with plots.")
    ] = None,
    by: Annotated[
        str | None, Option(metavar="HEADING", help="Fit each group, or each failure mode, apart.")
    ] = None,
    where: Annotated[
        list[str] | None, Option(metavar="HEADING=VALUE", help="Keep these rows. Repeatable.")
    ] = None,
    until: Annotated[
        str | None, Option(metavar="DATE", help="When observation ended, for records with dates.")
    ] = None,
    survivors: Annotated[
        str | None,
        Option(metavar="N@AGE", help="Add N units that ran to this age and have no rows."),
    ] = None,
    sheet: Annotated[str | None, _reading("NAME", "The workbook's sheet.")] = None,
    rows: Annotated[str | None, _reading("FIRST-LAST", "The rows that hold the data.")] = None,
    column: Annotated[
        list[str] | None, _reading("ROLE=HEADING", "A column's role. Repeatable.")
    ] = None,
    ignore: Annotated[
        list[str] | None, _reading("HEADING", "Leave a column out. Repeatable.")
    ] = None,
    failure_code: Annotated[str | None, _reading("CODE", "The status that means failed.")] = None,
    code: Annotated[
        list[str] | None,
        _reading("CODE=MEANING", "A status means failed, survived, left or interval. Repeatable."),
    ] = None,
    date_order: Annotated[str | None, _reading("ORDER", "dmy, mdy or ymd.")] = None,
    decimal: Annotated[str | None, _reading("MARK", "The decimal mark: '.' or ','.")] = None,
    encoding: Annotated[str | None, _reading("NAME", "The text's encoding.")] = None,
) -> None:
    """Analyse your own data. The file's columns decide the model."""
    options = dict(locals())
    from lifeaudit.cli.fitting import show_fit

    defaults = {name: each.default for name, each in signature(fit).parameters.items()}
    with clear_errors():
        show_fit(options.pop("file"), options, defaults)
