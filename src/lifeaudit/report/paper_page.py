"""The sections that every paper's report has."""

from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from lifeaudit.audit.ledgers import Ledgers
from lifeaudit.report import page
from lifeaudit.report.markup import part
from lifeaudit.report.tables import file_name, grid
from lifeaudit.storage.files import read_json
from lifeaudit.storage.results import Results, read_csv

FEW_REPLICATIONS = 1000


def _counted(count: int, singular: str, plural: str) -> str:
    return f"{count or 'none'} {singular if count <= 1 else plural}"


class PaperPage:
    """One paper's stored results. `facts` holds the numbers that its prose may quote."""

    def __init__(self) -> None:
        told = page.context()
        self.name = told["paper"]
        self.folder = Path(told["results"], "papers", self.name)
        self.ledgers = Ledgers.read(self.folder / "audit")
        stored = read_json(self.folder / "audit" / "paper.json")
        self.about, self.facts = stored["about"], stored["facts"]

    @cached_property
    def _replications(self) -> int | None:
        if not (self.folder / "simulation").exists():
            return None
        measures = self.table("measures")
        return int((measures.replications + measures.failed).max())

    def table(self, name: str) -> pd.DataFrame:
        return Results(self.folder).table(name)

    def opening(self, advice: str = "") -> None:
        """The verdict in three sentences, of which `advice` is the last; then the scoreboard."""
        board = self.ledgers.scoreboard()
        score = board.iloc[0]
        verdict = (
            f"Of {score.numbers} printed numbers, "
            f"{_counted(score.reproduced + score.consistent, 'agrees', 'agree')} with ours, "
            f"{_counted(score.explained, 'differs', 'differ')} for a known cause and "
            f"{_counted(score.discrepant, 'differs', 'differ')} for no known cause"
            + f", and {score.unverifiable} cannot be checked"
            * int(score.unverifiable > 0)
            + f". Of {score.formulas} formulas {_counted(score.fail, 'fails', 'fail')} as "
            f"printed, and of {score.conclusions} conclusions "
            f"{_counted(score.fall, 'falls', 'fall')}. "
            + (advice or "The findings below say where, and how much it matters.")
        )
        page.show(part("opening", self.about, verdict))
        if self._replications is not None and self._replications < FEW_REPLICATIONS:
            page.say(
                f"**This run used only {self._replications} replications, so its verdicts on "
                "simulated figures are rough.**"
            )
        page.show(part("scoreboard", board.to_dict("index"), {self.name: self.about}))

    def findings(self) -> None:
        page.say(
            "## Findings\n\nOur source was machine-extracted text, transcribed by a language "
            "model. A finding says so where the extraction may have caused it."
        )
        page.show(part("findings", self._records("findings")))

    def tables(self) -> None:
        page.say(
            "## Rebuilt tables\n\nEach cell has the printed value, with ours beneath it. "
            "Choose a cell to see its accepted range, rule, finding and code."
        )
        for name, cells in self.ledgers.numbers.groupby("table", sort=False):
            layout = self.about["tables"][name]
            link = f"../papers/{self.name}/tables/{file_name(name)}"
            page.show(part("rebuilt", name, layout, grid(cells, layout), link))
        if len(causes := self.ledgers.causes):
            page.say(
                "### Causes tried\n\nA cause counts only if it removes two thirds of the "
                "disagreements among its cells. A fitted cause was tuned to the printed numbers, "
                "or found by searching them."
            )
            words = {True: "yes", False: "no"}
            page.table(
                causes.assign(fitted=causes.fitted.map(words), accepted=causes.accepted.map(words)),
                {
                    "cause": "Cause",
                    "description": "Computation",
                    "claims": "Cells",
                    "agree_without": "Agree without",
                    "agree_with": "Agree with",
                    "fitted": "Fitted",
                    "accepted": "Counts",
                },
            )

    def simulation(self) -> None:
        """How the simulated tables were rebuilt, and how far they lie from ours."""
        if self._replications is None:
            return
        measures = self.table("measures")
        page.say("## The simulation")
        page.study(self.table("description"), self._replications)
        failed = measures.groupby("cell").failed.max()
        page.say(
            f"Fits that failed: {failed.sum():,}, in {(failed > 0).sum()} of {failed.size} "
            f"designs. [Every measure](../papers/{self.name}/simulation/measures.csv) has its "
            "Monte Carlo error and its count of failures."
        )
        if (self.folder / "checks" / "z-scores.svg").exists():
            self.figure(
                "printed-against-computed",
                "Printed values against ours. The grey ranges hold jointly: an honest paper has "
                "at most a 5% chance of any value outside them.",
                "checks",
            )
            self.figure(
                "z-scores",
                "The z-score of each cell. △ is explained and ✗ is discrepant.",
                "checks",
            )
            page.table(
                read_csv(self.folder / "audit" / "scatter.csv"),
                {
                    "series": "Series",
                    "cells": "Cells",
                    "mean_z": ("Mean z", "+.1f"),
                    "stated": ("Stated replications", ","),
                    "implied": ("Implied replications", ",.3g"),
                },
                "The replications at which each series' distance from our values would be usual. "
                "A figure far below the stated one means extra scatter, or a shift.",
            )

    def figure(self, name: str, caption: str, stage: str = "figures") -> None:
        page.figure(
            self.folder / stage / f"{name}.svg", caption, f"../papers/{self.name}/{stage}/{name}"
        )

    def statements(self) -> None:
        if len(self.ledgers.formulas):
            page.say("## Formulas")
            page.show(part("formulas", self._records("formulas")))
        if len(self.ledgers.conclusions):
            page.say("## Conclusions")
            page.show(part("conclusions", self._records("conclusions")))

    def closing(self) -> None:
        """The readings chosen, the errata and the ledger."""
        page.say("## Readings")
        readings = self.about.get("readings", [])
        page.say(
            "Where the paper is vague or our text is damaged, we chose as follows."
            if readings
            else "None was needed."
        )
        page.say("\n".join(f"- {reading}" for reading in readings))
        page.say(
            "## Errata\n\nThese could be sent to the authors, and come [as "
            f"text](../papers/{self.name}/audit/errata.md)."
        )
        page.say(
            (self.folder / "audit" / "errata.md").read_text(encoding="utf-8").split("\n", 1)[1]
        )
        page.say("## Ledger")
        page.show(part("ledger", self._records("audit"), f"../papers/{self.name}/audit/audit.csv"))

    def _records(self, name: str) -> list[dict[str, Any]]:
        return self.ledgers.tables[name].to_dict("records")
