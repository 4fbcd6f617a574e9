"""The stages of a user's data set, for the workflow and for `lifeaudit fit --report` alike."""

import inspect
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from lifeaudit.analysis.base import Fit
from lifeaudit.analysis.fitting import fit
from lifeaudit.data.containers import Data
from lifeaudit.data.errors import InputError
from lifeaudit.reading.choice import read
from lifeaudit.reading.questions import MOST_CHOICES, QuestionError, Spell, as_config
from lifeaudit.storage.files import read_json, write_json
from lifeaudit.storage.results import write_csv, write_tables


def _options_of(function: Callable[..., Any], options: Mapping[str, Any]) -> dict[str, Any]:
    """Those that are set, among the function's own. So an option's name is written only there."""
    _, *names = inspect.signature(function).parameters
    return {name: options[name] for name in names if options.get(name) is not None}


def source_name(path: Path) -> str:
    return "standard input" if str(path) == "-" else str(path)


def read_data(path: Path, options: Mapping[str, Any], spell: Spell | None = None) -> Data:
    """A question offers only readings that can be fitted: by `spell`, or as config entries."""
    try:
        return read(str(path), **_options_of(read, options))
    except QuestionError as question:
        choices, errors = [], []
        for choice in question.choices:
            try:
                fit(choice.data, **_options_of(fit, {**options, "calibrate": None}))
                choices.append(choice)
            except InputError as error:
                errors.append(f"if {choice.meanings[-1]}, {error}")
            if len(choices) > MOST_CHOICES:
                break
        if not choices:
            raise InputError(f"{question.problem}; {errors[0]}") from None
        spell = spell or as_config(path.name, _options_of(read, options))
        raise QuestionError(question.problem, choices, spell) from None


def analyse(data: Data, path: Path, options: Mapping[str, Any]) -> tuple[Fit, dict[str, Any]]:
    try:
        result = fit(data, **_options_of(fit, options))
        return result, result.summary(**_options_of(Fit.summary, options), rng=options["seed"])
    except InputError as error:
        raise InputError(f"{source_name(path)}: {error}") from None


def store_analysis(result: Fit, summary: Mapping[str, Any], path: Path, folder: Path) -> None:
    plots = result.plot_data(summary["level"], summary["seed"])
    tables = {f"plot-{name}": pd.DataFrame(columns) for name, columns in plots.items()}
    intervals = summary.get("intervals") or [
        {"group": label, **row}
        for label, group in summary.get("groups", {}).items()
        for row in group.get("intervals", ())
    ]
    write_tables(tables | {"intervals": pd.DataFrame(intervals)}, folder)
    write_json({"file": source_name(Path(path.name)), **summary}, folder / "analysis.json")


def prepare_stage(path: Path, options: Mapping[str, Any], folder: Path) -> None:
    """The data under standard headings, and how they were read; or why they could not be."""
    try:
        data = read_data(path, options)
    except InputError as error:
        write_json({"error": str(error)}, folder / "reading.json")
        return
    write_csv(pd.DataFrame(data.columns()), folder / "data.csv")
    write_json({"reading": data.reading, "cautions": data.cautions}, folder / "reading.json")


def estimate_stage(path: Path, options: Mapping[str, Any], prepared: Path, folder: Path) -> None:
    """A file that fails is recorded, so that the other reports and the index are still built."""
    record = read_json(prepared / "reading.json")
    if "error" not in record:
        try:
            # The file is read again, as data.csv lacks the unused columns that the checks test.
            store_analysis(*analyse(read_data(path, options), path, options), path, folder)
            return
        except (InputError, ArithmeticError) as error:
            record["error"] = str(error)
    write_json({"file": path.name, "error": record["error"]}, folder / "analysis.json")
