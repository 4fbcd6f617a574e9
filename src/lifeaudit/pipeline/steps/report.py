from pathlib import Path
from typing import Any

from lifeaudit.report.notebook import get_ready, render

get_ready()  # once in a worker, and not in each of its forks


def run(output: Path, source: Path, context: dict[str, Any]) -> None:
    output.write_text(render(source, context), encoding="utf-8", errors="replace")
