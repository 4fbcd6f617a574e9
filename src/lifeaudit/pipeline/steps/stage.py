from pathlib import Path

import pandas as pd

from lifeaudit.pipeline.calling import View, by_name, functions_of, results_of
from lifeaudit.storage.results import write_tables


def run(output: Path, view: View) -> None:
    ((name, stage),) = functions_of(view).items()
    write_tables(by_name(name, stage(results_of(view, output)), pd.DataFrame), output)
