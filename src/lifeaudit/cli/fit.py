"""The options of `lifeaudit fit`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from lifeaudit.cli.options import Decimal, Json, clear_errors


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

    with clear_errors():
        show_fit(file, options)
