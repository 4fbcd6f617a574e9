from pathlib import Path

from lifeaudit.pipeline.calling import View, functions_of, results_of, tables_of
from lifeaudit.storage.results import Tables, write_tables


def run(output: Path, view: View, tables: Tables | None = None) -> None:
    tables = tables or {}
    if prepare := functions_of(view).get("prepare"):
        tables = tables_of("prepare", prepare(results_of(view, output), tables))
    write_tables(tables, output)
