from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from lifeaudit.audit import keys
from lifeaudit.audit.claims import Cause, PrintedValues
from lifeaudit.audit.statements import Conclusion, Formula
from lifeaudit.pipeline.auditing import judge_paper
from lifeaudit.pipeline.calling import (
    CHECKING,
    View,
    functions_of,
    kind_of,
    listed,
    results_of,
    slip,
)
from lifeaudit.pipeline.published import Tables, read_claims


def run(output: Path, view: View, paper: str, tables: Tables, printed: dict[str, Any]) -> None:
    claims = read_claims(paper, tables, **printed)
    own = functions_of(view)
    held: dict[str, Callable[..., Any]] = {
        "causes": lambda results, printed: _causes(own["causes"](results, printed), printed),
        "formulas": lambda results: listed("formulas", own["formulas"](results), Formula),
        "conclusions": lambda *given: _conclusions(own["conclusions"](*given)),
        "facts": lambda *given: _facts(own["facts"](*given)),
    }
    functions = {name: held.get(name, function) for name, function in own.items()}
    results = results_of(view, output)
    judge_paper(
        paper, functions, results, claims, {"tables": tables}, output, strict=CHECKING.get()
    )


def _causes(returned: Any, printed: PrintedValues) -> list[Cause]:
    causes = listed("causes", returned, Cause)
    for cause in causes:
        given = list(cause.values.keys()) if hasattr(cause.values, "keys") else []
        for key in (str(key) for key in given if key not in printed):
            if meant := [name for name in printed if name not in given and keys.is_typo(key, name)]:
                problem = f"gives {key!r}, which is not published; did you mean {meant[0]!r}?"
                raise slip("causes", problem, key)
    return causes


def _conclusions(returned: Any) -> list[Conclusion]:
    conclusions = listed("conclusions", returned, Conclusion)
    for each in conclusions:
        if np.size(each.stands) != 1:
            problem = f"must say by True, False or None whether {each.name!r} stands; try .all()"
            raise slip("conclusions", problem, each.name)
    return conclusions


def _facts(returned: Any) -> Mapping[str, Any]:
    if not isinstance(returned, Mapping):
        raise slip("facts", f"must return a dict of values by name, not {kind_of(returned)}")
    for name, value in returned.items():
        if hasattr(value, "columns") or isinstance(value, set):
            raise slip("facts", f"must give numbers or text, but {name!r} is {kind_of(value)}")
    return returned
