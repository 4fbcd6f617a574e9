from pathlib import Path

from lifeaudit.pipeline.calling import View
from lifeaudit.pipeline.steps import prepare
from lifeaudit.storage.results import read_csv


def run(output: Path, view: View, data: list[Path]) -> None:
    files = [path for path in data if path.parent.name == "data" and path.suffix == ".csv"]
    prepare.run(output, view, {path.stem: read_csv(path) for path in files})
