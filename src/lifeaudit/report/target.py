"""The file that `--report` names."""

import os
from pathlib import Path
from typing import Any

from lifeaudit.data.errors import InputError
from lifeaudit.storage.files import publishing


def check_target(report: Path, *sources: Any) -> None:
    if report.suffix.lower() not in (".html", ".htm") or report.is_dir():
        raise InputError(f"--report {report} must name a file that ends in .html")
    for source in (Path(own) for own in sources if isinstance(own, str | os.PathLike)):
        if report.exists() and source.exists() and report.samefile(source):
            raise InputError(f"--report {report} would overwrite the data")


def write_page(page: str, report: Path) -> None:
    try:
        with publishing(report) as target:
            target.write_text(page, encoding="utf-8", errors="replace")
    except OSError as error:
        raise InputError(f"--report {report} cannot be written: {error.strerror}") from None
