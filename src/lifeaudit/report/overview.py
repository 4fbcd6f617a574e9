"""The sections of the index and of a data set's page."""

from pathlib import Path
from typing import Any

from lifeaudit.audit.ledgers import Ledgers
from lifeaudit.report import page
from lifeaudit.report.markup import part
from lifeaudit.report.wording import fit_heading, fit_tables
from lifeaudit.storage.files import read_json

CAPTIONS = {
    "probability": "Probability plot with pointwise limits. Points near the line support the "
    "distribution.",
    "reliability": "Reliability against age, with pointwise limits.",
    "records": "Each record's failures against its total time. The band is for the line, not for "
    "single records.",
    "mixture": "Time per failure in the records stopped at a failure, against what exponential "
    "lives would give.",
    "profile": "The profile likelihood of the shape. The interval spans the shapes below the "
    "cut-off.",
    "region": "The joint confidence region of the parameters.",
}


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


class DatasetPage:
    def __init__(self) -> None:
        told = page.context()
        self.folder, self.link = Path(told["folder"]), told.get("link")
        self.summary: dict[str, Any] = read_json(self.folder / "estimates" / "analysis.json")
        self.fitted = "error" not in self.summary

    def opening(self) -> None:
        page.show(part("dataset", self.summary, fit_heading(self.summary) if self.fitted else ""))

    def tables(self) -> None:
        for title, (headings, rows) in fit_tables(self.summary).items():
            page.rows(headings, rows, title)

    def figures(self) -> None:
        for name, caption in CAPTIONS.items():
            if (path := self.folder / "figures" / f"{name}.svg").exists():
                page.figure(path, caption, f"{self.link}/figures/{name}" if self.link else "")

    def reading(self) -> None:
        page.show(part("items", [*self.summary["reading"], *self.summary["notes"]]))
