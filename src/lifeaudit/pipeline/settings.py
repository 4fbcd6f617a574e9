"""YAML files, checked against the workflow's schemas."""

import difflib
from collections.abc import Iterable, Sequence
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from lifeaudit.data.errors import InputError
from lifeaudit.pipeline.folders import SHIPPED
from lifeaudit.pipeline.sources import shown

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def read_yaml(path: Path | None) -> Any:
    """A file's content. An empty file, or none, gives an empty mapping."""
    if path is None:
        return {}
    try:
        return yaml.load(path.read_bytes(), _LOADER) or {}
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(
            f"{shown(path)}{line}: {error.problem}. Check the indentation, and quote text that "
            "holds ': ' or starts with a symbol."
        ) from None
    except yaml.reader.ReaderError as error:
        raise InputError(f"{shown(path)}: {error.reason}; save it as UTF-8 text") from None
    except OSError as error:
        raise InputError(f"{shown(path)}: {error.strerror}") from None


@cache
def schema(name: str) -> Any:
    return read_yaml(SHIPPED / "workflow" / "schemas" / f"{name}.schema.yaml")


def _place(origin: Path | str, keys: Sequence[Any]) -> str:
    """The file, with the line of the deepest of these keys that it has."""
    if isinstance(origin, str):
        return origin
    node, line = yaml.compose(origin.read_bytes(), _LOADER), ""
    for wanted in keys:
        for key, value in node.value if isinstance(node, yaml.MappingNode) else ():
            if key.value == str(wanted):
                node, line = value, f", line {key.start_mark.line + 1}"
    return f"{shown(origin)}{line}"


def validate(content: Any, name: str, origin: Path | str) -> Any:
    errors = list(jsonschema.Draft202012Validator(schema(name)).iter_errors(content))
    # A misspelt key is also a missing one, and the first is the better thing to say.
    unknown = [error for error in errors if error.validator == "additionalProperties"]
    error = jsonschema.exceptions.best_match(unknown or errors)
    if error is None:
        return content
    keys = list(error.absolute_path)
    within = "".join(f"{key}: " for key in keys)
    if error.validator == "additionalProperties":
        known = error.schema["properties"]
        for key in error.instance:
            check_names([key], known, f"{_place(origin, [*keys, key])}: {within}unknown key")
    if "propertyNames" in error.schema_path:
        rule = {"type": "is not text; quote it"}.get(
            error.validator, "may hold only a-z, 0-9 and -"
        )
        place = _place(origin, [*keys, error.instance])
        raise InputError(f"{place}: {within}the name {error.instance!r} {rule}")
    problem = error.message
    if error.validator == "type" and error.validator_value == "string":
        if isinstance(error.instance, float | int | date):
            problem = f"{error.instance} is not read as text; quote it"
        elif isinstance(error.instance, list | dict):
            problem += "; quote text that starts with [ or {"
    raise InputError(f"{_place(origin, keys)}: {within}{problem}")


def check_names(given: Iterable[str], known: Iterable[str], what: str) -> None:
    for name in given:
        if name not in known:
            close = difflib.get_close_matches(str(name), list(known), 1)
            advice = f"did you mean {close[0]!r}?" if close else f"choose from {', '.join(known)}"
            raise InputError(f"{what} {name!r}; {advice}")
