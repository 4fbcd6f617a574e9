from pathlib import Path
from typing import Any

from lifeaudit.pipeline.auditing import judge_paper, read_claims
from lifeaudit.pipeline.calling import View, functions_of, results_of


def run(
    output: Path, view: View, paper: str, tables: dict[str, Any], printed: list[Path], strict: bool
) -> None:
    about = {"tables": tables}
    claims = read_claims(printed[0], paper, about)
    judge_paper(
        paper, functions_of(view), results_of(view, output), claims, about, output, strict=strict
    )
