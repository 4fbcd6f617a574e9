from pathlib import Path
from typing import Any

from lifeaudit.pipeline.auditing import judge_paper
from lifeaudit.pipeline.calling import View, functions_of, results_of
from lifeaudit.pipeline.published import Tables, read_claims


def run(
    output: Path, view: View, paper: str, tables: Tables, printed: dict[str, Any], strict: bool
) -> None:
    claims = read_claims(paper, tables, **printed)
    functions, results = functions_of(view), results_of(view, output)
    judge_paper(paper, functions, results, claims, {"tables": tables}, output, strict=strict)
