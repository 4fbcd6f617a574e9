"""Where the workflow's own files are, and the care of a folder that it runs in."""

import shutil
import sys
import warnings
from functools import cache
from pathlib import Path

from lifeaudit.data.errors import InputError

_PACKAGE = Path(__file__).resolve().parents[1]
SHIPPED = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parents[1]
SNAKEFILE = SHIPPED / "Snakefile"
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


@cache  # keeps the lock for as long as the process lives
def claim(folder: Path) -> object:
    """Refuse a second run. The system frees this lock however its holder ends."""
    with warnings.catch_warnings(action="ignore"):  # of a missing fcntl, which we report below
        import filelock

    (folder / ".snakemake").mkdir(parents=True, exist_ok=True)
    # A lock that is only a file's presence would outlive a killed run.
    kind = filelock.WindowsFileLock if sys.platform == "win32" else filelock.UnixFileLock
    lock = kind(folder / ".snakemake" / "lifeaudit.lock", fallback_to_soft=False)
    try:
        lock.acquire(blocking=False)
    except filelock.Timeout:
        raise InputError(
            f"another run is already working in {folder}; wait for it, or stop it"
        ) from None
    except OSError as error:
        print(
            f"Warning: the file system of {folder} cannot lock files ({error.strerror}). "
            "This run goes on; start no second one there until it ends.",
            file=sys.stderr,
        )
    return lock
