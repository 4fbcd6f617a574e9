"""The study that a simulation job is about."""

from pathlib import Path
from typing import Any

from lifeaudit.pipeline.calling import slip
from lifeaudit.pipeline.loading import load
from lifeaudit.pipeline.settings import read_yaml
from lifeaudit.simulation.engine import Study


def study_of(module: Path, design: Path | None = None, **audited: Any) -> Study:
    """The auditor's study is `of` a paper's, and tests the bands in that paper's `verdicts`."""
    if audited:
        return load(module).study(audited["paper"], study_of(**audited["of"]), audited["verdicts"])
    study = load(module).study(read_yaml(design))
    if not isinstance(study, Study):
        raise slip("study", "must return a Study")
    return study
