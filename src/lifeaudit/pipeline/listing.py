"""A page of the code behind a paper's numbers."""

from collections.abc import Iterable
from pathlib import Path

from lifeaudit.pipeline.sources import definitions, module_name
from lifeaudit.report.markup import document, part


def listing(paper: str, files: Iterable[Path]) -> str:
    """The paper's own modules, then the models that they use."""
    by_name = {module_name(path.resolve()): path for path in files}
    own = [name for name in by_name if name.startswith((f"lifeaudit.papers.{paper}", f"{paper}_"))]
    modules = {
        name: {
            "lines": by_name[name].read_text(encoding="utf-8").splitlines(),
            "anchors": {line: defined for defined, line in definitions(by_name[name]).items()},
        }
        for name in [*own, *(name for name in by_name if name.startswith("lifeaudit.models."))]
    }
    return document(part("listing", paper, modules))
