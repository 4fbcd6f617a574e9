"""`lifeaudit fit`."""

import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lifeaudit.analysis.base import Fit
from lifeaudit.cli import terminal
from lifeaudit.data.errors import InputError
from lifeaudit.pipeline.datasets import analyse, read_data, source_name, store_analysis
from lifeaudit.pipeline.folders import SHIPPED
from lifeaudit.reading.questions import as_command
from lifeaudit.report.target import check_target, write_page
from lifeaudit.report.wording import Section, fit_heading, fit_outline


def show_fit(path: Path, options: dict[str, Any], defaults: Mapping[str, Any]) -> None:
    options["columns"] = dict(_pairs(options.pop("column"), "--column", "time=Hours"))
    options["codes"] = dict(_pairs(options.pop("code"), "--code", "2=left"))
    wanted, options["where"] = _pairs(options["where"], "--where", "Site=North"), {}
    for heading, value in wanted:
        options["where"].setdefault(heading, []).append(value)
    given = {name: value for name, value in options.items() if value != defaults.get(name)}
    if report := options["report"]:
        check_target(report, path)
    data = read_data(path, options, as_command(str(path), given))
    result, summary = analyse(data, path, options)
    if report:
        _write_report(result, summary, path, report)
    if options["json"]:
        terminal.print_json(summary)
        return
    terminal.say(f"{source_name(path)}: {fit_heading(summary)}", "bold")
    for section in fit_outline(summary):
        if section.rank != "appendix":
            _show(section)
    if report:
        terminal.say()
        terminal.say(f"Report: {report}")


def _pairs(texts: list[str] | None, option: str, example: str) -> list[tuple[str, str]]:
    pairs = [text.partition("=") for text in texts or ()]
    if not all(name and sign and (value or option == "--where") for name, sign, value in pairs):
        raise InputError(f"{option} needs a name and a value, as in {option} {example}")
    return [(name.strip(), value) for name, _, value in pairs]


def _show(section: Section) -> None:
    if section.rows:
        terminal.table(section.headings, section.rows, section.title)
    else:
        terminal.say()
        terminal.say(section.title, "bold")
    for warning in section.warnings:
        terminal.say(f"  Warning: {warning}", "yellow")
    for line in section.lines:
        terminal.say(f"  {line}", "" if section.rank == "answer" else "dim")


def _write_report(result: Fit, summary: dict[str, Any], path: Path, report: Path) -> None:
    from lifeaudit.report.dataset_figures import dataset_figures
    from lifeaudit.report.notebook import render
    from lifeaudit.report.plotting import save_figures
    from lifeaudit.report.style import house_style

    with tempfile.TemporaryDirectory() as scratch:
        estimates, figures = Path(scratch, "estimates"), Path(scratch, "figures")
        estimates.mkdir()
        figures.mkdir()
        store_analysis(result, summary, path, estimates)
        with house_style():
            save_figures(dataset_figures(estimates), figures)
        page = render(SHIPPED / "reports" / "dataset.py", {"folder": scratch}, home=False)
    write_page(page, report)
