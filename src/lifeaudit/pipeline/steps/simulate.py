from pathlib import Path
from typing import Any

from lifeaudit.pipeline.studies import guarded, study_of
from lifeaudit.simulation.engine import KEPT, run_block


def run(output: Path, study: dict[str, Any], seed: int, number: int, size: int, first: int) -> None:
    run_block(guarded(study_of(**study)), seed, number, size, keep=first < KEPT).save(output)
