"""The sections of the index and of a data set's page."""

from pathlib import Path

from lifeaudit.audit.ledgers import Ledgers
from lifeaudit.report import page
from lifeaudit.report.markup import part
from lifeaudit.report.wording import fit_heading
from lifeaudit.storage.files import read_json


class Index:
    def __init__(self) -> None:
        self.told = page.context()
        self.results = Path(self.told["results"])
        self.ledgers = Ledgers.read(self.results)
        self.board = self.ledgers.scoreboard()
        self.papers = {
            name: read_json(self.results / "papers" / name / "audit" / "paper.json")["about"]
            for name in self.board.index
        }

    def scoreboard(self) -> None:
        page.show(part("scoreboard", self.board.to_dict("index"), self.papers, linked=True))

    def findings(self) -> None:
        page.show(part("ranking", self.ledgers.findings.to_dict("records"), self.papers))

    def datasets(self) -> None:
        folder, rows = self.results / "datasets", []
        for name in self.told["datasets"]:
            summary = read_json(folder / name / "estimates" / "analysis.json")
            text = summary.get("error") or fit_heading(summary)
            rows.append(
                {"name": name, "file": summary["file"], "text": text, "bad": "error" in summary}
            )
        page.show(part("datasets", rows))

    def ledger(self) -> None:
        page.show(part("ledger", self.ledgers.numbers.to_dict("records"), "../audit.csv"))
