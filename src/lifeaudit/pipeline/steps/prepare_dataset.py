from pathlib import Path
from typing import Any

from lifeaudit.pipeline.datasets import prepare_stage


def run(output: Path, data: Path, options: dict[str, Any]) -> None:
    prepare_stage(data, options, output)
