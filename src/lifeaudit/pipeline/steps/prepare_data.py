from pathlib import Path

import pandas as pd

from lifeaudit.data.errors import InputError
from lifeaudit.pipeline.calling import View
from lifeaudit.pipeline.steps import prepare
from lifeaudit.reading.frames import read_frame
from lifeaudit.storage.results import SPARE, Tables, write_tables

_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_PERHAPS = (".txt", ".dat", ".tab", ".prn", ".md", ".tex", ".html")  # or notes


class _Data(dict[str, pd.DataFrame]):
    """Papers written when only CSV files were read may loop over all, and must find no more."""

    def __init__(self, listed: Tables, others: Tables) -> None:
        super().__init__(listed or others)
        self._others = others

    def __missing__(self, name: str) -> pd.DataFrame:
        return self._others[name]


def _read(path: Path) -> pd.DataFrame:
    frame = read_frame(path)
    for note in frame.attrs.pop("reading", ()):
        print(f"{path}: {note}")
    return frame


def run(output: Path, view: View, data: list[Path]) -> None:
    listed = {path.stem: _read(path) for path in data if path.suffix == ".csv"}
    others: dict[str, pd.DataFrame] = {}
    for path in data:
        suffix = path.suffix.lower()
        if path.stem in listed or suffix not in _TABLES + _PERHAPS or path.stem == "README":
            continue
        if path.stem in others:
            print(f"Warning: {path} is not read, as another file gives the table {path.stem!r}.")
            continue
        try:
            others[path.stem] = _read(path)
        except InputError as error:  # the paper may read it for itself
            print("Warning: " * (suffix in _TABLES) + f"no table was read from {error}")
    if others:
        (output / SPARE).mkdir()
        write_tables(others, output / SPARE)
    if "prepare" in view["functions"]:
        prepare.run(output, view, _Data(listed, others))
    else:
        write_tables(listed, output)
