"""What every job's script shares."""

import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

import yaml

from lifeaudit.data.errors import InputError
from lifeaudit.pipeline.sources import load
from lifeaudit.storage.files import publishing
from lifeaudit.storage.results import Results


@contextmanager
def job(snakemake: Any) -> Iterator[Path]:
    """Log the job, and give it a scratch path that becomes its first output once it succeeds."""
    target, started = Path(snakemake.output[0]), time.perf_counter()
    log = Path(snakemake.log[0])
    with log.open("w", encoding="utf-8", errors="backslashreplace") as file:
        try:
            with (
                redirect_stdout(file),
                redirect_stderr(file),
                publishing(target, folder=not target.suffix) as scratch,
            ):
                yield scratch
        except Exception as error:
            traceback.print_exc(file=file)
            reason = (
                error if isinstance(error, InputError) else f"{type(error).__name__}; see {log}"
            )
            sys.exit(f"Error: {reason}")
        print(f"Made {target} in {time.perf_counter() - started:.1f} s.", file=file)


def load_yaml(*paths: str | Path) -> Any:
    """The first file's content, or nothing if the paper has no such file."""
    return (yaml.safe_load(Path(paths[0]).read_bytes()) if paths else None) or {}


def results_of(snakemake: Any) -> Results:
    """What a paper's stage may see."""
    settings = {
        name: value for name, value in snakemake.params.items() if name in ("seed", "level")
    }
    folder = Path("results/papers", snakemake.wildcards.paper)
    return Results(folder, load_yaml(*snakemake.input.design), **settings)


def functions_of(snakemake: Any) -> dict[str, Callable[..., Any]]:
    return {name: getattr(load(path), name) for name, path in snakemake.params.functions.items()}
