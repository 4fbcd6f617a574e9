"""Where the workflow's own files are, and the care of a folder that it runs in."""

import fcntl
import shutil
from functools import cache
from pathlib import Path
from typing import IO

from lifeaudit.data.errors import InputError

_PACKAGE = Path(__file__).resolve().parents[1]
SHIPPED = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parents[1]
_EDITABLE = ("config/config.yaml", "config/README.md", "workflow/profiles/slurm/config.yaml")


def furnish(folder: Path) -> None:
    """Give a new output folder the files that its user may edit. Nothing is overwritten."""
    if not (folder / "config" / "datasets").exists():
        scratch = folder / ".snakemake" / "datasets"
        scratch.mkdir(parents=True, exist_ok=True)
        for path in filter(Path.is_file, SHIPPED.glob("config/datasets/*")):
            shutil.copyfile(path, scratch / path.name)
        (folder / "config").mkdir(exist_ok=True)
        scratch.rename(folder / "config" / "datasets")
    for name in _EDITABLE:
        if not (target := folder / name).exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            scratch = target.with_name(".copying")
            shutil.copyfile(SHIPPED / name, scratch).replace(target)


@cache  # keeps the file open, and so locked, for as long as the process lives
def claim(folder: Path) -> IO[str]:
    """Refuse a second run. The system frees this lock however its holder ends."""
    (folder / ".snakemake").mkdir(parents=True, exist_ok=True)
    lock = (folder / ".snakemake" / "lifeaudit.lock").open("w")
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        lock.close()
        raise InputError(
            f"another run is already working in {folder}; wait for it, or stop it"
        ) from None
    return lock


def sweep(results: Path) -> None:
    """Remove what killed jobs left half-written."""
    for path in list(results.rglob(".partial-*")):
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            path.unlink(missing_ok=True)
