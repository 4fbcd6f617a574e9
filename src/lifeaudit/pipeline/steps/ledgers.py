from dataclasses import replace
from pathlib import Path

from lifeaudit.audit.findings import ranked
from lifeaudit.audit.ledgers import Ledgers
from lifeaudit.report.scoreboard import scoreboard_text
from lifeaudit.storage.results import write_csv


def run(*outputs: Path, names: list[str], audits: list[Path]) -> None:
    *files, scoreboard = outputs
    ledgers = Ledgers.read(*audits)
    tables = replace(ledgers, findings=ranked(ledgers.findings)).tables
    for name, path in zip(names, files, strict=True):
        write_csv(tables[name], path)
    scoreboard.write_text(scoreboard_text(ledgers), encoding="utf-8")
