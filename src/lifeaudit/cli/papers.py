"""`lifeaudit new` and `check`."""

import os
import sys
import tempfile
from contextlib import chdir, redirect_stdout
from contextvars import copy_context
from pathlib import Path

from lifeaudit.cli import terminal
from lifeaudit.data.errors import InputError
from lifeaudit.pipeline import sources
from lifeaudit.pipeline.folders import SHIPPED
from lifeaudit.pipeline.jobs import Task, below
from lifeaudit.pipeline.paper import check_name
from lifeaudit.pipeline.plan import Plan
from lifeaudit.pipeline.project import Project
from lifeaudit.pipeline.tasks import attempt, describe
from lifeaudit.pipeline.workers import ENVIRONMENT
from lifeaudit.storage.files import publishing
from lifeaudit.storage.shell import quote

_TEMPLATE = SHIPPED / "config" / "new-paper"
_DRAFT = 500  # replications
_COLUMNS = ("printed", "ours", "range", "verdict", "finding")
_MOST_ROWS = 60  # beyond this, the numbers that agree are only counted


def _command(words: str, out: Path) -> str:
    return f"lifeaudit {words}" + f" --out {quote(str(out))}" * (out != Path())


def new_paper(name: str, out: Path) -> None:
    check_name(name)
    folder = out / "config" / "papers" / name
    if folder.exists():
        raise InputError(f"{folder} already exists; choose another name, or move it away")
    if (SHIPPED / "config" / "papers" / name).exists():
        raise InputError(f"lifeaudit comes with a paper named {name!r}; choose another name")
    files = {path.relative_to(_TEMPLATE): path for path in sources.files_in(_TEMPLATE)}
    title = name.replace("_", " ").capitalize()
    try:
        with publishing(folder, folder=True) as scratch:
            for place, path in files.items():
                (scratch / place).parent.mkdir(exist_ok=True)
                text = path.read_text(encoding="utf-8").replace("name: NAME", f'name: "{title}"')
                (scratch / place).write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(f"{folder} cannot be written: {error.strerror}") from None
    terminal.say(f"Wrote an invented paper in {folder}, for you to replace piece by piece:")
    for place in files:
        terminal.say(f"  {place}")
    terminal.say()
    terminal.say(f"After each edit:  {_command(f'check {name}', out)}")
    terminal.say(f"For the report:   {_command(f'replicate --paper {name}', out)}")


def check_paper(name: str, out: Path) -> None:
    if not out.is_dir():
        raise InputError(f"--out {out} is not a folder")
    os.environ.update(ENVIRONMENT)  # so that an author's pyplot opens no window
    with chdir(out), tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        full = Project({"papers": [name]}).replications(name)
        draft = {"papers": [name], "replications": min(full, _DRAFT)}
        plan = Plan(Project(draft), Path(scratch))
        if plan.doubts:
            raise InputError(plan.doubts[0])
        functions = plan.known[name].functions
        # The page too, which is where a slip in a formula's LaTeX shows.
        own_report = not plan.project.report(name).is_absolute()
        for job in below([plan.paper_report(name)]):
            if own_report or job.step not in ("listing", "audit_figures"):
                copy_context().run(_check, job.task())
        _show_verdicts(plan.audit(name).paths[0])
    terminal.say()
    if "study" in functions and full > _DRAFT:
        terminal.say(
            f"This draft used {_DRAFT} of {full:,} replications, so its accepted ranges are wide "
            "and may miss an error."
        )
    terminal.say(f"For the report: {_command(f'replicate --paper {name}', out)}")


def _check(task: Task) -> None:
    from lifeaudit.pipeline.calling import CHECKING

    CHECKING.set(True)
    try:
        with redirect_stdout(sys.stderr):
            attempt(task)
    except (Exception, SystemExit) as error:
        raise InputError(describe(error, task.authored)) from None


def _show_verdicts(folder: Path) -> None:
    from lifeaudit.audit.ledgers import Ledgers
    from lifeaudit.audit.verdicts import AGREEING
    from lifeaudit.cli.ledgers import show_groups
    from lifeaudit.report.scoreboard import scoreboard_text
    from lifeaudit.report.wording import claim_details

    ledgers = Ledgers.read(folder)
    numbers, title = ledgers.numbers, "Numbers"
    if len(numbers) > _MOST_ROWS:
        numbers, title = numbers[~numbers.verdict.isin(AGREEING)], "Numbers that do not agree"
    unchecked = numbers.verdict == "unverifiable"
    numbers = numbers.assign(
        verdict=numbers.verdict.mask(unchecked, "unverifiable: " + numbers.rule)
    )
    rows = [
        [row["claim"].partition(".")[2], *(shown[name] for name in _COLUMNS)]
        for row in numbers.to_dict("records")
        for shown in [row | claim_details(row)]
    ]
    if rows:
        headings = ["Claim", "Printed", "Ours", "Accepted range", "Verdict", "Finding"]
        terminal.table(headings, rows, title)
    show_groups([folder])
    for key, ledger in (("formula", ledgers.formulas), ("conclusion", ledgers.conclusions)):
        if len(ledger):
            columns = [key, "where", "verdict", "finding"]
            terminal.table([name.capitalize() for name in columns], ledger[columns].to_numpy())
    print("\n" + scoreboard_text(ledgers), end="")
