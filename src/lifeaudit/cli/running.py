"""`lifeaudit replicate`."""

import gc
import logging
import os
import sys
from pathlib import Path
from typing import Any

from lifeaudit.data.errors import InputError
from lifeaudit.pipeline import workers
from lifeaudit.pipeline.folders import SNAKEFILE, claim, furnish
from lifeaudit.pipeline.jobs import below
from lifeaudit.pipeline.outcome import conclude
from lifeaudit.pipeline.plan import Plan
from lifeaudit.pipeline.project import Project

# What an edit to a paper's prose makes stale.
_QUICK, _FEW = ("audit", "ledgers", "report", "provenance", "check_datasets"), 8


def run_workflow(
    out: Path, papers: list[str], cores: int | None, replications: int | None, extra: list[str]
) -> int:
    settings: dict[str, Any] = {"only": papers} if papers else {}
    settings |= {} if replications is None else {"replications": replications}
    try:
        out.mkdir(parents=True, exist_ok=True)
        os.chdir(out)
        claim(Path.cwd())
        furnish(Path.cwd())
    except OSError as error:
        raise InputError(f"--out {out} cannot be used: {error.strerror}") from None
    plan = None
    if not extra:  # Snakemake takes longer to load than we take to see that it is not needed
        plan = Plan(Project(settings))
        if not (stale := [job for job in below(plan.goals) if not job.current]):
            print("Nothing to be done.", file=sys.stderr)
            return conclude(plan, plan.goals, out)
        logging.getLogger("snakemake.logging").addFilter(_is_news)
        workers.warm_up([job.task() for job in stale])
        if len(stale) <= _FEW and all(job.step in _QUICK for job in stale):
            cores = 1  # they are over before a second worker would have loaded
    try:
        return _run_snakemake(_arguments(settings, cores, extra), out, plan)
    finally:
        workers.dismiss()


def _is_news(record: logging.LogRecord) -> bool:
    """Of the five lines that Snakemake prints for each job, the count of steps is enough."""
    return not str(record.msg).startswith(("Select jobs", "Execute ", "Finished jobid"))


def _arguments(settings: dict[str, Any], cores: int | None, extra: list[str]) -> list[str]:
    pairs = [f"{key}={value!r}" for key, value in settings.items()]
    place = next((i + 1 for i, word in enumerate(extra) if word in ("--config", "-C")), None)
    if place is not None:  # a second --config would replace the first
        extra, pairs = [*extra[:place], *pairs, *extra[place:]], []
    config = ["--config", *pairs] if pairs else []
    return [*config, "--snakefile", str(SNAKEFILE), "--cores", str(cores or "all"), *extra]


def _run_snakemake(arguments: list[str], out: Path, plan: Plan | None) -> int:
    """In this process, so that killing it leaves no second scheduler behind."""
    gc.disable()  # imports make no garbage worth the search
    from snakemake.cli import args_to_api, parse_args
    from snakemake.exceptions import print_exception
    from snakemake.settings.enums import Quietness

    from lifeaudit.pipeline.session import Session

    gc.freeze()
    gc.enable()
    Session.concluded_by_caller, Session.callers_plan = True, plan
    try:
        parser, options = parse_args(arguments)
        if options.quiet is None and not options.dryrun and options.executor != "dryrun":
            options.quiet = {Quietness.RULES, Quietness.HOST}
        status = int(not args_to_api(options, parser))
    except SystemExit as stop:
        if isinstance(stop.code, str):  # the Snakefile refused a setting
            raise InputError(stop.code.removeprefix("Error: ")) from None
        status = int(bool(stop.code))
    except Exception as error:
        print_exception(error)
        status = 1
    if (session := Session.latest) and session.builds:
        return conclude(session.plan, session.asked, out) or status
    return status
