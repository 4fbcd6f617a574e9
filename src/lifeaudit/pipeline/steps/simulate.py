from pathlib import Path
from typing import Any

from lifeaudit.pipeline.studies import guarded, study_of
from lifeaudit.simulation.engine import KEPT, run_block


def run(
    output: Path, kind: str, study: dict[str, Any], seed: int, number: int, size: int, first: int
) -> None:
    own = guarded(study_of(**study)) if kind == "papers" else study_of(**study)
    run_block(own, seed, number, size, keep=first < KEPT).save(output)
