"""What a report's cells call to put prose, tables and figures on the page."""

import base64
import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import display

from lifeaudit.report.markup import markdown, part


def context() -> dict[str, Any]:
    """What the workflow tells the page: where its results are, and which it is to show."""
    return json.loads(os.environ["LIFEAUDIT_PAGE"])


def show(html: str) -> None:
    display({"text/html": str(html)}, raw=True)


def say(text: str) -> None:
    """Markdown, with mathematics between dollar signs. Never give it a user's text."""
    show(markdown(text))


def rows(headings: Sequence[str], cells: Sequence[Sequence[str]], caption: str = "") -> None:
    show(part("table", headings, cells, caption))


def table(
    frame: pd.DataFrame, columns: Mapping[str, str | tuple[str, str]], caption: str = ""
) -> None:
    """The named columns, each under a heading, or under a heading and with a format."""
    specs = {name: (spec, "") if isinstance(spec, str) else spec for name, spec in columns.items()}
    cells = [
        [
            "–" if pd.isna(row[name]) else format(row[name], form)
            for name, (_, form) in specs.items()
        ]
        for row in frame.to_dict("records")
    ]
    rows([heading for heading, _ in specs.values()], cells, caption)


def measures(
    frame: pd.DataFrame,
    down: Sequence[str],
    across: str,
    caption: str,
    *,
    percent: bool = False,
    folded: bool = False,
) -> None:
    """Simulated measures, each with its Monte Carlo standard error and any failed fits."""
    scale, form = (100, ".1f") if percent else (1, "#.3g")

    def cell(row: Any) -> str:
        failed = f", {row.failed:,} failed" * (row.failed > 0)
        return (
            "–"
            if pd.isna(row.value)
            else f"{scale * row.value:{form}} "
            f"({scale * row.mc_se:{form if percent else '.1g'}}{failed})"
        )

    columns, cells = list(frame[across].unique()), []
    for labels, own in frame.groupby(list(down), sort=False):
        found = {getattr(row, across): cell(row) for row in own.itertuples()}
        cells.append([*map(str, labels), *(found.get(column, "") for column in columns)])
    headings = [*(name.replace("cell", "design").capitalize() for name in down), *map(str, columns)]
    show(
        part(
            "table",
            headings,
            cells,
            f"{caption} Monte Carlo standard errors are in brackets.",
            folded,
            len(down),
        )
    )


def study(description: pd.DataFrame, replications: int | None = None) -> None:
    show(part("study", description.to_dict("records"), replications))


def figure(path: Path, caption: str, link: str = "") -> None:
    """Embed an SVG file, so that the page stands alone. `link` leads to the files."""
    show(part("figure", base64.b64encode(path.read_bytes()).decode(), caption, link))
