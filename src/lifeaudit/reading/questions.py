"""A question: several readings, each with its meaning and a command that selects it."""

import json
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from lifeaudit.data import containers
from lifeaudit.data.containers import Data
from lifeaudit.data.errors import InputError
from lifeaudit.data.groups import Groups
from lifeaudit.reading.options import command_words, merged
from lifeaudit.storage.shell import quote

MOST_CHOICES = 6
Settings = Mapping[str, Any]
Spell = Callable[[Settings], str]


class Choice(NamedTuple):
    """`change` holds the options that select the reading, beyond those already given."""

    meanings: tuple[str, ...]
    change: Settings
    data: Data


class QuestionError(InputError):
    """Every choice has been read. `spell` writes one for the user to copy."""

    def __init__(self, problem: str, choices: Sequence[Choice], spell: Spell) -> None:
        self.problem, self.choices = problem, list(choices)
        lines = [f"{problem}. " + ("Choose a reading:" if len(choices) > 1 else "To go on:")]
        for choice in choices[:MOST_CHOICES]:
            meaning = "; ".join(choice.meanings)
            lines.append(f"  {meaning[:1].upper()}{meaning[1:]} ({outcome(choice.data)}):")
            lines.append(f"    {spell(choice.change)}")
        if len(choices) > MOST_CHOICES:
            lines.append("  Other readings are possible: name their columns with --column.")
        super().__init__("\n".join(lines))

    def __reduce__(self) -> tuple[Any, ...]:
        return InputError, self.args


def as_command(file: str, given: Settings) -> Spell:
    def spell(change: Settings) -> str:
        name = f"./{file}" if file.startswith("-") and file != "-" else file
        words = [name, *command_words(merged(given, change))]
        return "lifeaudit fit " + " ".join(map(quote, words))

    return spell


def as_call(given: Settings) -> Spell:
    def spell(change: Settings) -> str:
        keywords = "".join(f", {name}={value!r}" for name, value in merged(given, change).items())
        return f"lifeaudit.read(frame{keywords})"

    return spell


def as_config(file: str, given: Settings) -> Spell:
    def spell(change: Settings) -> str:
        entry = {
            file: {name: value for name, value in merged(given, change).items() if name in change}
        }
        return f"datasets: {json.dumps(entry, ensure_ascii=False, default=str)}"

    return spell


def outcome(data: Data) -> str:
    """What a reading comes to, such as `7 failed, 23 survived`."""
    if isinstance(data, Groups):
        parts = [each for each in data.groups.values() if isinstance(each, Data)]
        return f"{len(data.groups)} groups, the first with {outcome(parts[0])}"
    if isinstance(data, containers.LifeData):
        failed = np.isfinite(data.upper)
        vague = data.count[failed & (data.lower < data.upper)].sum()
        text = f"{data.count[failed].sum():,.0f} failed"
        text += f", {vague:,.0f} of them in an interval" * bool(vague)
        longest = np.where(failed, data.upper, data.lower).max()
        return f"{text}, {data.count[~failed].sum():,.0f} survived, times up to {longest:.6g}"
    if isinstance(data, containers.WindowData):
        return f"{data.names.size:,} systems with {data.failure_time.size:,} failures"
    if isinstance(data, containers.ProgressiveSample):
        return f"{data.time.size:,} failed, {data.removed.sum():,.0f} removed"
    if isinstance(data, containers.MergedRecords):
        return f"{data.failures.size:,} records with {data.failures.sum():,.0f} failures"
    return f"{len(next(iter(data.columns().values()))):,} pairs"
