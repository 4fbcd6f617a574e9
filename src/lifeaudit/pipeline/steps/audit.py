from pathlib import Path

from lifeaudit.pipeline.auditing import write_up
from lifeaudit.pipeline.settings import read_yaml


def run(output: Path, paper: str, verdicts: Path, about: Path, findings: Path | None) -> None:
    write_up(paper, read_yaml(about), read_yaml(findings), verdicts, output)
