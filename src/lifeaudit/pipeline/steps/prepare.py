from pathlib import Path

import pandas as pd

from lifeaudit.pipeline.calling import View, by_name, functions_of, results_of
from lifeaudit.storage.results import Tables, write_tables


def run(output: Path, view: View, tables: Tables | None = None) -> None:
    tables = tables or {}
    if prepare := functions_of(view).get("prepare"):
        tables = by_name("prepare", prepare(results_of(view, output), tables), pd.DataFrame)
    write_tables(tables, output)
