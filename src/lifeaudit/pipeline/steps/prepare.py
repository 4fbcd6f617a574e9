from pathlib import Path

from lifeaudit.pipeline.calling import View, functions_of, results_of, tables_of
from lifeaudit.storage.results import Tables, write_tables


def run(output: Path, view: View, data: Tables | None = None) -> None:
    if prepare := functions_of(view).get("prepare"):
        write_tables(tables_of("prepare", prepare(results_of(view, output), data or {})), output)
