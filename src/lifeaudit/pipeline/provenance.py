"""What a run's results were made from."""

import json
import platform
import subprocess
from collections.abc import Iterable, Mapping
from importlib import metadata
from pathlib import Path
from typing import Any

from lifeaudit.pipeline.folders import SHIPPED
from lifeaudit.pipeline.jobs import NUMERICAL, version
from lifeaudit.pipeline.sources import checksum

# Readers of earlier records expect nbconvert, which is null unless something else installed it.
LIBRARIES = ("lifeaudit", "snakemake", *NUMERICAL, "matplotlib", "jupytext", "ipython", "nbconvert")


def _commit() -> str | None:
    """The checkout's commit, or the one that the package was installed from."""
    if not (SHIPPED / ".git").exists():
        origin = metadata.distribution("lifeaudit").read_text("direct_url.json") or "{}"
        return json.loads(origin).get("vcs_info", {}).get("commit_id")
    command = [
        "git",
        "-C",
        str(SHIPPED),
        "describe",
        "--always",
        "--dirty",
        "--abbrev=40",
        "--exclude=*",
    ]
    try:
        return subprocess.run(
            command, capture_output=True, encoding="utf-8", check=True
        ).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return None


def provenance(
    config: Mapping[str, Any], replications: Mapping[str, int], inputs: Iterable[Path]
) -> dict[str, Any]:
    def short(path: Path) -> str:
        return (path.relative_to(SHIPPED) if path.is_relative_to(SHIPPED) else path).as_posix()

    return {
        "seed": config["seed"],
        "commit": _commit(),
        "versions": {"python": platform.python_version()} | {n: version(n) for n in LIBRARIES},
        "config": dict(config),
        "replications": dict(replications),
        "inputs": {short(path): {"sha256": checksum(path)} for path in inputs},
    }
