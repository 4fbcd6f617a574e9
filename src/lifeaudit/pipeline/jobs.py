"""A job, and the record by which a results folder knows what each result was made from.

The record lies among the results and holds checksums, so neither dates nor Snakemake's own notes
matter: a copied folder is judged like any other.
"""

import hashlib
import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from importlib import metadata
from pathlib import Path
from typing import Any

from lifeaudit.pipeline import sources
from lifeaudit.pipeline.paper import Paper
from lifeaudit.storage.files import publishing, read_json, write_json

RECORDS = ".records"
NUMERICAL = ("numpy", "scipy", "pandas")
_PRESENTERS = [sources.PACKAGE / "report" / name for name in ("dataset_figures.py", "display.py")]
STEPS = sources.PACKAGE / "pipeline" / "steps"


@cache
def version(library: str) -> str | None:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return None


_our_checksum = cache(sources.checksum)


def _checksum(path: Path) -> str:
    return _our_checksum(path) if sources.is_ours(path) else sources.checksum(path)


def _digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, default=str).encode()).hexdigest()[:20]


def _mapped(value: Any, change: Callable[[Any], Any]) -> Any:
    if isinstance(value, Mapping):
        return {key: _mapped(item, change) for key, item in value.items()}
    return [_mapped(item, change) for item in value] if isinstance(value, list) else change(value)


def _held(value: Any, kind: type) -> list[Any]:
    found: list[Any] = []
    _mapped(value, found.append)
    return list(dict.fromkeys(item for item in found if isinstance(item, kind)))


def _fingerprint(result: Path) -> int | str:
    """Replicates are too large to read at each run, and nobody edits them."""
    return result.stat().st_size if result.suffix == ".npz" else sources.checksum(result)


@dataclass(frozen=True)
class Task:
    """A job as its process gets it."""

    step: Path
    outputs: list[Path]
    log: Path
    arguments: dict[str, Any]
    code: list[Path]  # what the step loads
    authored: list[Path]  # where an author's mistake is to be sought


@dataclass(frozen=True, eq=False)
class Job:
    """A call of the function `run` in a module of `steps`, with its outputs and its arguments.

    An argument may hold settings, source files and other jobs, which arrive as their outputs.
    `also` holds the jobs and files that the step finds without being given them.
    """

    step: str
    results: Path
    outputs: list[str]
    log: str
    arguments: dict[str, Any]
    also: list[Any]
    paper: Paper | None = None

    @cached_property
    def needs(self) -> list["Job"]:
        return _held([self.arguments, self.also], Job)

    @cached_property
    def files(self) -> list[Path]:
        return _held([self.arguments, self.also], Path)

    @property
    def paths(self) -> list[Path]:
        return [self.results / name for name in self.outputs]

    @cached_property
    def _code(self) -> list[Path]:
        given = [value for name, value in self.arguments.items() if name != "data"]
        return [path.absolute() for path in _held(given, Path) if path.suffix == ".py"]

    @cached_property
    def key(self) -> str:
        """Changes with anything that could change the result, and not with where the files lie."""

        def identity(item: Any) -> Any:
            if isinstance(item, Path):
                return [item.name, _checksum(item)]
            return item.key if isinstance(item, Job) else item

        code = sources.closure(STEPS / f"{self.step}.py", *self._code)
        draws = sources.PACKAGE / "report" / "style.py" in code
        if draws and sources.PACKAGE / "analysis" / "base.py" in code:  # a fit may show itself
            code |= sources.closure(*_PRESENTERS)
        libraries = [version(name) for name in NUMERICAL + ("matplotlib",) * draws]
        told = _mapped([self.outputs, self.arguments, self.also], identity)
        return _digest([told, sorted(map(identity, code)), libraries])

    def task(self) -> Task:
        told = _mapped(self.arguments, lambda x: x.paths[0] if isinstance(x, Job) else x)
        log = self.results / "logs" / f"{self.log}.log"
        authored = self._code + (self.paper.written if self.paper else [])
        return Task(STEPS / f"{self.step}.py", self.paths, log, told, self._code, authored)

    @property
    def record_file(self) -> Path:
        return self.results / RECORDS / f"{self.outputs[0]}.json"

    def record(self) -> dict[str, Any]:
        """How the job last ended, if it has run as it is now defined."""
        record = read_record(self.record_file)
        return record if record and record.get("key") == self.key else {}

    def _content(self) -> str | None:
        if not all(map(Path.exists, self.paths)):
            return None
        files = [file for path in self.paths for file in sources.files_of(path)]
        return _digest([(file.name, _fingerprint(file)) for file in files])

    def _made_from(self) -> str:
        return _digest([read_record(need.record_file).get("content") for need in self.needs])

    def note(self, outcome: Mapping[str, Any]) -> None:
        record = {"key": self.key, "outputs": self.outputs, "log": self.log, **outcome}
        if "error" not in outcome:
            record |= {"content": self._content(), "from": self._made_from()}
        with publishing(self.record_file) as scratch:
            write_json(record, scratch)

    @cached_property
    def current(self) -> bool:
        """Whether the result, and all below it, was up to date when this was first asked."""
        record = self.record()
        return (
            "content" in record
            and all(need.current for need in self.needs)
            and (record["from"], record["content"]) == (self._made_from(), self._content())
        )


def read_record(path: Path) -> dict[str, Any]:
    try:
        return read_json(path)
    except (OSError, ValueError):
        return {}


def below(jobs: list[Job], seen: set[Job] | None = None) -> Iterator[Job]:
    """These jobs and all that they need, each once and after its needs."""
    seen = set() if seen is None else seen
    for job in jobs:
        if job not in seen:
            seen.add(job)
            yield from below(job.needs, seen)
            yield job
