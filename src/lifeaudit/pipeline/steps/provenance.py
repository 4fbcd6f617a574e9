from pathlib import Path
from typing import Any

from lifeaudit.storage.files import write_json


def run(output: Path, record: dict[str, Any]) -> None:
    write_json(record, output)
