from pathlib import Path

from lifeaudit.pipeline.calling import View, doubt, functions_of, results_of, slip, tables_of
from lifeaudit.storage.results import write_tables


def run(output: Path, view: View) -> None:
    ((name, stage),) = functions_of(view).items()
    tables = tables_of(name, stage(results_of(view, output)))
    for table in tables:
        if any((folder / f"{table}.csv").exists() for folder in view["stages"]):
            problem = f"gives a table {table!r}, which an earlier one of that name hides; rename it"
            doubt(slip(name, problem, str(table)))
    write_tables(tables, output)
