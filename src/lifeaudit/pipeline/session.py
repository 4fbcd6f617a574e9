"""The plan, as Snakemake's rules use it."""

import atexit
import sys
import time
from collections.abc import Callable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

from snakemake.exceptions import WorkflowError
from snakemake.io import ancient

from lifeaudit.data.errors import InputError
from lifeaudit.pipeline import folders, workers
from lifeaudit.pipeline.jobs import Job
from lifeaudit.pipeline.outcome import conclude
from lifeaudit.pipeline.plan import Plan
from lifeaudit.pipeline.project import Project
from lifeaudit.pipeline.sources import files_of
from lifeaudit.pipeline.tidying import make_way
from lifeaudit.storage.files import IN_USE, is_in_use, sweep

Maker = Callable[..., Job]
_CHANGED = Path(".snakemake/lifeaudit-changed")


class Session:
    """One reading of our Snakefile, on its own or as a module of another workflow."""

    latest: ClassVar["Session | None"] = None
    concluded_by_caller: ClassVar[bool] = False
    callers_plan: ClassVar[Plan | None] = None  # from the same settings, and already worked out

    def __init__(self, workflow: Any, config: Mapping[str, Any]) -> None:
        self.workflow, self.guest = workflow, not workflow.modifier.is_main_snakefile()
        results = Path(workflow.modifier.path_modifier.replace_prefix("results/"))
        try:
            self.plan = self.callers_plan or Plan(Project(config, guest=self.guest), results)
            for name in self.plan.project.chosen:
                _ = self.plan.known[name].functions
        except InputError as error:
            sys.exit(f"Error: {error}")
        if self.guest and workflow.is_main_process:  # a module's handlers are never called
            for doubt in self.plan.doubts:
                print(f"Warning: {doubt}", file=sys.stderr)
        self.asked: list[Job] = []
        Session.latest = self
        atexit.register(workers.dismiss)

    @property
    def builds(self) -> bool:
        """Whether Snakemake was asked to make results, rather than to describe or mark them."""
        workflow = self.workflow
        return workflow.executor_plugin is not None and not (workflow.dryrun or workflow.touch)

    def _source(self, path: Path) -> str:
        """A module's prefix is for results, and leaves an absolute path alone."""
        return (path.absolute() if self.guest else path).as_posix()

    @cached_property
    def _unchanged(self) -> str:
        if not _CHANGED.exists():
            _CHANGED.parent.mkdir(exist_ok=True)
            _CHANGED.touch()
        return ancient(self._source(_CHANGED))

    @cached_property
    def _changed(self) -> str:
        """A file newer than any result: Snakemake has no other way to hear that one is stale."""
        _ = self._unchanged
        if self.workflow.is_main_process:
            _CHANGED.write_text(str(time.time_ns()), encoding="ascii")
        return self._source(_CHANGED)

    def inputs(self, make: Maker) -> Callable[[Any], list[str]]:
        def listed(wildcards: Any) -> list[str]:
            try:
                job = make(*wildcards)
                mark = self._unchanged if job.current else self._changed
            except InputError as error:
                raise WorkflowError(str(error)) from None
            self.asked.append(job)
            # The key covers these. They are listed for the reader, if Snakemake can take the name.
            files = [
                ancient(self._source(path))
                for path in job.files
                if not path.is_absolute() and path.is_file() and _is_plain(str(path))
            ]
            return [*_outputs(job.needs), *files, mark]

        return listed

    def key(self, make: Maker) -> Callable[[Any], str]:
        return lambda wildcards: make(*wildcards).key

    def goals(self, _: Any) -> list[str]:
        try:
            return _outputs(self.plan.goals)
        except InputError as error:
            raise WorkflowError(str(error)) from None

    def perform(self, make: Maker, wildcards: Any) -> None:
        job = make(*wildcards)
        make_way(self.plan, job)
        outcome = workers.run(job.task())
        job.note(outcome)
        if "error" in outcome:
            raise WorkflowError(outcome["error"])

    def begin(self) -> None:
        try:
            folders.claim(Path.cwd())
        except InputError as error:
            sys.exit(f"Error: {error}")
        stale = [path for job in self.asked if not job.current for path in job.paths]
        for path in [file for each in stale for file in files_of(each)]:
            if path.is_file() and is_in_use(path):  # as a ledger is, in Excel
                sys.exit(f"Error: {path} must be made again, but {IN_USE}")
        sweep(self.plan.results)

    def end(self) -> None:
        if self.builds and not self.concluded_by_caller:
            conclude(self.plan, self.asked)


def _outputs(jobs: list[Job]) -> list[str]:
    return [f"results/{name}" for job in jobs for name in job.outputs]


def _is_plain(name: str) -> bool:
    return name.isprintable() and not {"{", "}"} & set(name)
