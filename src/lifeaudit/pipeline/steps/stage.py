from pathlib import Path

from lifeaudit.pipeline.calling import View, functions_of, results_of, tables_of
from lifeaudit.storage.results import write_tables


def run(output: Path, view: View) -> None:
    ((name, stage),) = functions_of(view).items()
    write_tables(tables_of(name, stage(results_of(view, output))), output)
