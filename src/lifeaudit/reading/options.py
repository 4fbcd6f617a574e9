"""The options of `read`, and the doubts that they settle."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

ROLES = (
    *("time", "event", "censored", "mode", "count", "entry", "lower", "upper", "installed"),
    *("failure_times", "survivor_times", "inspection", "survivors", "remaining", "at_risk"),
    *("tested", "removed", "failures", "total_time", "stopped", "time_1", "time_2", "event_1"),
    *("event_2", "unit", "start", "end", "part_age"),
)
EVERY = "all"  # in place of a heading: every column holds times, or every row is one unit's
BLANK_CODE = "blank"
_FLAGS = {"columns": "--column", "codes": "--code"}


@dataclass(frozen=True)
class Options:
    """`read` documents these."""

    sheet: str | None = None
    rows: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    ignore: Sequence[str] = ()
    failure_code: str | None = None
    codes: Mapping[str, str] = field(default_factory=dict)
    decimal: str | None = None
    encoding: str | None = None
    date_order: str | None = None
    until: str | date | None = None
    survivors: str | None = None
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)
    by: str | None = None
    resolution: float | None = None
    group_size: int = 1
    ages_unknown: bool = False

    def changed(self, change: Mapping[str, Any]) -> "Options":
        settings = merged(vars(self), change)
        settings["ignore"] = tuple(settings["ignore"])
        return Options(**settings)

    def given(self) -> dict[str, Any]:
        usual = vars(Options())
        return {name: value for name, value in vars(self).items() if value != usual[name]}


def merged(settings: Mapping[str, Any], change: Mapping[str, Any]) -> dict[str, Any]:
    """A change adds to the mappings and lists, and replaces the rest."""
    result = dict(settings)
    for name, value in change.items():
        if isinstance(value, Mapping):
            value = {**(result.get(name) or {}), **value}
        elif isinstance(value, list):
            value = list(dict.fromkeys([*(result.get(name) or ()), *value]))
        result[name] = value
    return result


def command_words(settings: Mapping[str, Any]) -> list[str]:
    """Keywords as the command line spells them."""
    words = []
    for name, value in settings.items():
        flag = _FLAGS.get(name, "--" + name.replace("_", "-"))
        if isinstance(value, Mapping):
            value = [f"{key}={one}" for key, each in value.items() for one in several(each)]
        if value is True:
            words.append(flag)
        elif value is not None and value is not False:
            for text in map(str, several(value)):
                words += [f"{flag}={text}"] if text.startswith("-") else [flag, text]
    return words


def several(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple | set | frozenset) else [value]


class Answer(NamedTuple):
    meaning: str
    change: Mapping[str, Any]


def use(meaning: str, **names: str) -> Answer:
    """The answer that gives columns these roles."""
    return Answer(meaning, {"columns": names})


def leave_out(name: str, meaning: str = "") -> Answer:
    return Answer(meaning or f"without {name!r}", {"ignore": [name]})


class Doubt(Exception):
    """A fork in the reading. The likeliest answer comes first.

    With `testable`, the data rule out an answer that fails. Otherwise the failure may be a slip
    in the file, and the user is asked even if one answer is left.
    """

    def __init__(self, problem: str, answers: Sequence[Answer], *, testable: bool = False) -> None:
        super().__init__(problem)
        self.problem, self.answers, self.testable = problem, answers, testable
