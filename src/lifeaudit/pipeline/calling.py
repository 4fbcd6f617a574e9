"""Call a paper's functions, and refuse what is not theirs to return."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from lifeaudit.data.errors import InputError
from lifeaudit.pipeline.loading import load
from lifeaudit.pipeline.settings import read_yaml
from lifeaudit.storage.results import Results

View = Mapping[str, Any]  # the functions that a step calls, and what they may see


def functions_of(view: View) -> dict[str, Callable[..., Any]]:
    return {name: getattr(load(path), name) for name, path in view["functions"].items()}


def results_of(view: View, output: Path) -> Results:
    settings = {name: view[name] for name in ("seed", "level") if name in view}
    stages = tuple(path.name for path in view["stages"])
    return Results(output.parent, read_yaml(view["design"]), stages=stages, **settings)


def slip(function: str, problem: str) -> InputError:
    """A mistake in what a function returned. The message will point to its definition."""
    error = InputError(f"`{function}` {problem}")
    error.function = function  # type: ignore[attr-defined]
    return error


def by_name(function: str, returned: Any, kind: type) -> Mapping[str, Any]:
    """What a function returned, if that is tables or figures under names that suit files."""
    wanted = f"must return a dict of {kind.__name__}s by name"
    if not isinstance(returned, Mapping):
        raise slip(function, f"{wanted}, not {_kind(returned)}")
    for name, value in returned.items():
        if not isinstance(value, kind):
            raise slip(function, f"{wanted}, but {name!r} is {_kind(value)}")
        if {"/", "\\"} & set(str(name)):
            raise slip(function, f"gives the name {name!r}, which cannot name a file")
    return returned


def _kind(value: Any) -> str:
    return "None" if value is None else f"a {type(value).__name__}"
