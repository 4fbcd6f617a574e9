"""Processes that run jobs, so that NumPy, SciPy, pandas and Matplotlib are not loaded for each.

A worker imports what a job needs of our package, and then forks. The job runs in the fork, so
nothing that it changes reaches another job. Off Linux, a worker runs one job and ends.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from typing import IO, Any

from lifeaudit.pipeline import loading, sources
from lifeaudit.pipeline.jobs import Task
from lifeaudit.pipeline.tasks import perform

_FORKS = sys.platform == "linux" and hasattr(os, "fork")  # on macOS, libraries may not survive it
_THREADS = ("OMP_NUM", "OPENBLAS_NUM", "MKL_NUM", "VECLIB_MAXIMUM", "NUMEXPR_NUM")
ENVIRONMENT = {
    **{f"{name}_THREADS": "1" for name in _THREADS},
    "MPLBACKEND": "agg",
    "PYTHONHASHSEED": "0",
    "PYTHONUTF8": "1",
    # Otherwise glibc hands each large array back to the system, and page faults cost dearly.
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
    "MALLOC_TRIM_THRESHOLD_": str(2**28),
}
_idle: list["_Worker"] = []


class _Worker:
    def __init__(self) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "lifeaudit.pipeline.workers"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | ENVIRONMENT,
        )

    def send(self, tasks: list[Task], run: bool) -> None:
        assert self.process.stdin
        pickle.dump((tasks, run), self.process.stdin)
        self.process.stdin.flush()

    def end(self) -> None:
        self.process.kill()
        self.process.communicate()


def warm_up(tasks: list[Task]) -> None:
    """Start a worker on these tasks' imports, while the caller does something else."""
    _idle.append(worker := _Worker())
    worker.send(tasks, run=False)


def run(task: Task) -> dict[str, Any]:
    """The task's outcome. Any number of threads may call this."""
    try:
        worker = _idle.pop()
    except IndexError:
        worker = _Worker()
    try:
        worker.send([task], run=True)
        assert worker.process.stdout
        outcome = pickle.load(worker.process.stdout)
    except (EOFError, OSError):
        worker.end()
        return _died(worker.process.returncode)
    if _FORKS:
        _idle.append(worker)
    else:
        worker.end()
    return outcome


def dismiss() -> None:
    while _idle:
        _idle.pop().end()


def _died(status: int) -> dict[str, Any]:
    how = f"was stopped by signal {-status}" if status < 0 else f"ended with status {status}"
    hint = "; it may have run out of memory" * (status == -9)
    if status == -signal.SIGINT:
        how, hint = "was interrupted", "; give the same command again to go on"
    return {"error": f"the job's process {how}{hint}", "bad_input": False}


def _import_for(task: Task) -> None:
    with suppress(Exception):  # the job will meet the error again, and report it
        direct = {task.step, *task.code}.union(*map(sources.imports, task.code))
        for path in sorted(filter(sources.is_ours, direct)):
            loading.load(path)


def _answer(outcome: dict[str, Any], answers: IO[bytes]) -> None:
    pickle.dump(outcome, answers)
    answers.flush()


def _end_with_caller(requests: IO[bytes]) -> None:
    """Nothing is sent during a job, so this read returns only if the caller has died."""
    os.read(requests.fileno(), 1)
    os._exit(1)


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    while requests.peek(1):
        tasks, wanted = pickle.load(requests)
        gc.disable()  # imports make no garbage worth the search
        for task in tasks:
            _import_for(task)
        gc.freeze()
        gc.enable()
        if not wanted:
            continue
        if not _FORKS:
            _answer(perform(tasks[0]), answers)
            return
        _answer(_in_fork(tasks[0], requests), answers)


def _in_fork(task: Task, requests: IO[bytes]) -> dict[str, Any]:
    reading, writing = os.pipe()
    if (child := os.fork()) == 0:
        try:
            threading.Thread(target=_end_with_caller, args=[requests], daemon=True).start()
            _answer(perform(task), os.fdopen(writing, "wb"))
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        outcome = pickle.load(pipe) if pipe.peek(1) else None
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    return outcome or _died(status)


if __name__ == "__main__":
    with suppress(BrokenPipeError):
        _serve()
