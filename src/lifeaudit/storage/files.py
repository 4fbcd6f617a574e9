"""Files and folders that appear whole or not at all."""

import itertools
import json
import os
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

PARTIAL = ".partial-"
IN_USE = "it is open in another program, or read-only; close it and try again"
_SERIAL = itertools.count()
_PAUSES = (0.05, 0.2, 0.75)  # seconds for which Windows' virus scanner may hold a new file


@contextmanager
def publishing(target: str | Path, *, folder: bool = False) -> Iterator[Path]:
    """A scratch path that becomes `target` only once it is complete."""
    target = Path(target)
    target.parent.mkdir(parents=True, exist_ok=True)
    scratch = target.with_name(f"{PARTIAL}{os.getpid()}-{next(_SERIAL)}{target.suffix}")
    remove(scratch)
    if folder:
        scratch.mkdir()
    try:
        yield scratch
        _replace(scratch, target, folder)
    finally:
        remove(scratch)


def _replace(scratch: Path, target: Path, folder: bool) -> None:
    """Windows will not replace a file that another program has open."""
    for pause in (*_PAUSES, None):
        try:
            if folder:
                remove(target)
            scratch.replace(target)
            return
        except PermissionError as error:
            if pause is None:
                raise PermissionError(error.errno, IN_USE, str(target)) from None
            time.sleep(pause)


def is_in_use(path: Path) -> bool:
    """Windows will not rename an open file, even to its own name. Elsewhere that does nothing."""
    try:
        path.replace(path)
    except OSError as error:
        return isinstance(error, PermissionError)
    return False


def remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def sweep(folder: Path) -> None:
    """Remove what killed writers left half-written."""
    for path in list(folder.rglob(f"{PARTIAL}*")):
        with suppress(OSError):
            remove(path)


def write_json(content: Any, path: Path) -> None:
    text = json.dumps(content, indent=2, default=lambda value: value.tolist())  # NumPy's types
    path.write_text(text + "\n", encoding="utf-8", newline="\n")


def read_json(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))
