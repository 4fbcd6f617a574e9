"""The ledgers as they are stored."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from lifeaudit.audit.verdicts import VERDICTS
from lifeaudit.data.errors import InputError
from lifeaudit.storage.results import read_csv

NAMES = ("audit", "formulas", "conclusions", "findings", "causes")
_TEXT = (
    *("paper", "claim", "table", "row", "column", "printed", "rule", "finding", "cause", "code"),
    *("formula", "conclusion", "corrected", "where", "right", "evidence", "title", "confidence"),
    *("together", "group", "weight"),
)


def read_ledger(path: Path) -> pd.DataFrame:
    table = read_csv(path, _TEXT)
    return table.astype({"replications": "Int64"}) if "replications" in table else table


@dataclass(frozen=True)
class Ledgers:
    numbers: pd.DataFrame
    formulas: pd.DataFrame
    conclusions: pd.DataFrame
    findings: pd.DataFrame
    causes: pd.DataFrame

    @classmethod
    def read(cls, *folders: Path) -> "Ledgers":
        for folder in folders:
            if not all((folder / f"{name}.csv").is_file() for name in NAMES):
                raise InputError(
                    f"{folder} holds no ledgers; run `lifeaudit replicate`, or give --out"
                )
        tables = []
        for name in NAMES:
            parts = [read_ledger(folder / f"{name}.csv") for folder in folders]
            tables.append(pd.concat([p for p in parts if len(p)] or parts[:1], ignore_index=True))
        return cls(*tables)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return dict(zip(NAMES, vars(self).values(), strict=True))

    def of(self, paper: str) -> "Ledgers":
        return Ledgers(*(table[table.paper == paper] for table in self.tables.values()))

    def scoreboard(self) -> pd.DataFrame:
        """A row of counts for each paper."""
        rows = {}
        for paper in self.numbers.paper.unique():
            own = self.of(paper)
            rows[paper] = {"numbers": len(own.numbers)}
            rows[paper] |= {verdict: (own.numbers.verdict == verdict).sum() for verdict in VERDICTS}
            rows[paper] |= {
                "formulas": len(own.formulas),
                "fail": (own.formulas.verdict == "fails").sum(),
            }
            rows[paper] |= {
                "conclusions": len(own.conclusions),
                "fall": (own.conclusions.verdict == "falls").sum(),
            }
        return pd.DataFrame.from_dict(rows, orient="index")
