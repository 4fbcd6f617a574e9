"""`lifeaudit replicate`."""

import json
import os
import sys
from pathlib import Path
from typing import Any

from lifeaudit.data.errors import InputError
from lifeaudit.pipeline.folders import SHIPPED, claim, furnish
from lifeaudit.pipeline.project import Project

QUIETLY = "LIFEAUDIT_ANNOUNCES"  # tells the Snakefile that its caller prints the scoreboard
_NO_BUILD = {
    "-n",
    "--dry-run",
    "--dryrun",
    "--report",
    "--lint",
    "--dag",
    "--rulegraph",
    "--summary",
}


def run_workflow(
    out: Path, papers: list[str], cores: int | None, replications: int | None, extra: list[str]
) -> int:
    settings: dict[str, Any] = {"papers": papers, "papers_only": True} if papers else {}
    settings |= {} if replications is None else {"replications": replications}
    try:
        out.mkdir(parents=True, exist_ok=True)
        os.chdir(out)
        claim(Path.cwd())
        furnish(Path.cwd())
    except OSError as error:
        raise InputError(f"--out {out} cannot be used: {error.strerror}") from None
    project = Project(settings)  # a bad setting gets our message, before Snakemake starts

    pairs = [f"{key}={value!r}" for key, value in settings.items()]
    place = next((i + 1 for i, word in enumerate(extra) if word in ("--config", "-C")), None)
    if place is not None:  # a second --config would replace the first
        extra, pairs = [*extra[:place], *pairs, *extra[place:]], []
    arguments = [
        "--snakefile",
        str(SHIPPED / "Snakefile"),
        *(["--config", *pairs] if pairs else []),
    ]
    arguments += ["--quiet", "rules", "host"] * _NO_BUILD.isdisjoint(extra)
    arguments += ["--cores", str(cores or "all"), *extra]

    from snakemake.cli import main

    os.environ[QUIETLY] = "1"
    status = 0
    try:
        main(arguments)  # in this process, so that killing it leaves no second scheduler behind
    except SystemExit as stop:
        if isinstance(stop.code, str):  # the Snakefile refused a setting
            raise InputError(stop.code.removeprefix("Error: ")) from None
        status = int(bool(stop.code))
    if not _NO_BUILD.isdisjoint(extra):
        return status
    problems = _bad_datasets(project) if status else []
    if not status or problems:
        announce(out)
    for problem in problems:
        print(f"Error: {problem}", file=sys.stderr)
    return 2 if problems else status


def _bad_datasets(project: Project) -> list[str]:
    paths = [Path("results/datasets", name, "estimates/analysis.json") for name in project.datasets]
    records = [json.loads(path.read_bytes()) for path in paths if path.exists()]
    return [record["error"] for record in records if "error" in record]


def announce(out: Path = Path()) -> None:
    """Print the working folder's scoreboard, and where its reports are."""
    from lifeaudit.audit.ledgers import Ledgers
    from lifeaudit.cli.ledgers import show_scoreboard

    index = Path("results/reports/index.html")
    if index.exists():
        show_scoreboard(Ledgers.read(Path("results")))
        print(f"\nReport: {out / index}")
