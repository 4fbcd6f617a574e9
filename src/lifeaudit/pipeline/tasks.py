"""Run one job's step, and say in one message what went wrong and where."""

import re
import time
import traceback
from contextlib import ExitStack, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

from lifeaudit.data.errors import AuthorError, InputError
from lifeaudit.pipeline import loading, sources
from lifeaudit.pipeline.jobs import Task
from lifeaudit.storage.files import publishing


def attempt(task: Task) -> None:
    with loading.isolated(), ExitStack() as stack:
        scratch = [
            stack.enter_context(publishing(path, folder=not path.suffix)) for path in task.outputs
        ]
        loading.load(task.step).run(*scratch, **task.arguments)


def perform(task: Task) -> dict[str, Any]:
    """The outcome: `warnings`, or `error` and whether it is `bad_input`. The rest is in the log."""
    started = time.perf_counter()
    task.log.parent.mkdir(parents=True, exist_ok=True)
    with task.log.open("w", 1, encoding="utf-8", errors="backslashreplace") as log:
        try:
            with redirect_stdout(log), redirect_stderr(log):
                attempt(task)
        except (Exception, SystemExit) as error:
            traceback.print_exc(file=log)
            return {
                "error": describe(error, task.authored),
                "bad_input": isinstance(error, InputError),
            }
        print(f"Made {task.outputs[0]} in {time.perf_counter() - started:.1f} s.", file=log)
    lines = task.log.read_text(encoding="utf-8").splitlines()
    return {"warnings": [line[9:] for line in lines if line.startswith("Warning: ")]}


def describe(error: BaseException, authored: list[Path]) -> str:
    """The cause, after the last place in the author's own files that led to it."""
    cause = str(error).strip()
    if isinstance(error, OSError) and error.filename:
        cause = f"{error.filename}: {error.strerror}"
    elif not isinstance(error, InputError):
        cause = f"{type(error).__name__}: {cause}".removesuffix(": ")
    frames = [
        (Path(frame.f_code.co_filename), line, frame.f_code.co_name)
        for frame, line in traceback.walk_tb(error.__traceback__)
    ]
    own = [f for f in frames if any(f[0].is_relative_to(path.parent) for path in authored)]
    if not own and isinstance(error, AuthorError):
        own = _mentions(error, authored)[:1]
    elif not own and not isinstance(error, InputError | OSError):
        own = [frame for frame in frames if sources.is_ours(frame[0])]
    if not own:
        return cause
    path, line, function = own[-1]
    within = f", in {function}" * function.isidentifier()
    code = f"\n    {''.join(_lines(path)[line - 1 : line]).strip()}" * bool(function)
    return f"{sources.shown(path)}, line {line}{within}: {cause}{code}"


def _lines(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8", errors="replace").split("\n")


def _mentions(error: AuthorError, authored: list[Path]) -> list[tuple[Path, int, str]]:
    """The lines that hold what the error mentions, then its function's definition."""
    text = re.escape(error.mention)
    pattern = re.compile(f"[\"']{text}[\"']" if re.fullmatch(r"[\w.-]+", error.mention) else text)
    found = [
        (path, number, "")
        for path in (authored if error.mention else ())
        for number, line in enumerate(_lines(path), 1)
        if pattern.search(line)
    ]
    for path in (path for path in authored if path.suffix == ".py"):
        if node := sources.definitions(path).get(error.function):
            inside = range(node.lineno, (node.end_lineno or 0) + 1)
            own = [place for place in found if place[0] == path and place[1] in inside]
            return own + found + [(path, node.lineno, "")]
    return found
