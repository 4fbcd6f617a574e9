from pathlib import Path
from typing import Any

from lifeaudit.pipeline.datasets import estimate_stage


def run(output: Path, data: Path, options: dict[str, Any], prepared: Path) -> None:
    estimate_stage(data, options, prepared, output)
