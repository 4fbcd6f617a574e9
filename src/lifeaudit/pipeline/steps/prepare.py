from pathlib import Path

import pandas as pd

from lifeaudit.pipeline.calling import View, functions_of, results_of, tables_of
from lifeaudit.storage.results import Tables, write_tables


class Data(dict[str, pd.DataFrame]):
    """Papers written when only CSV files were read may loop over all, and must find no more."""

    def __init__(self, listed: Tables, others: Tables) -> None:
        super().__init__(listed or others)
        self._others = others

    def __missing__(self, name: str) -> pd.DataFrame:
        if name not in self._others:
            known = ", ".join(sorted({*self, *self._others})) or "none"
            raise KeyError(
                f"no file in the paper's data/ gives a table {name!r}; there are: {known}"
            )
        return self._others[name]


def run(output: Path, view: View, data: Data | None = None) -> None:
    if prepare := functions_of(view).get("prepare"):
        write_tables(
            tables_of("prepare", prepare(results_of(view, output), data or Data({}, {}))), output
        )
