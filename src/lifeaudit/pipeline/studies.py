"""The study that a simulation job is about."""

from pathlib import Path
from typing import Any

from lifeaudit.pipeline.jobs import load_yaml
from lifeaudit.pipeline.sources import load
from lifeaudit.simulation.engine import KEY, Study
from lifeaudit.storage.results import read_csv


def study_of(snakemake: Any) -> Study:
    modules = {name: load(path) for name, path in snakemake.params.sources.items()}
    design = load_yaml(*snakemake.input.design)
    if "paper" not in modules:
        return modules["study"].study(design)
    figures = read_csv(Path(snakemake.input.basis[0], "simulated.csv"), text=(*KEY, "table", "row"))
    return modules["study"].study(
        snakemake.wildcards.subject, modules["paper"].study(design), figures
    )
