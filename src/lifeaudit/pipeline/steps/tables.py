from pathlib import Path
from typing import Any

from lifeaudit.audit.ledgers import read_ledger
from lifeaudit.report.tables import write_rebuilt


def run(output: Path, verdicts: Path, tables: dict[str, Any]) -> None:
    write_rebuilt(read_ledger(verdicts / "audit.csv"), tables, output)
