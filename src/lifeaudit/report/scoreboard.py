"""The scoreboard as plain text."""

from lifeaudit.audit.ledgers import Ledgers
from lifeaudit.audit.verdicts import VERDICTS


def scoreboard_text(ledgers: Ledgers) -> str:
    board = ledgers.scoreboard()
    board.loc["all"] = board.sum()
    rows = [["Paper", *VERDICTS, "formulas that fail", "conclusions that fall"]] + [
        [
            str(name),
            *map(str, score[list(VERDICTS)]),
            f"{score.fail}/{score.formulas}",
            f"{score.fall}/{score.conclusions}",
        ]
        for name, score in board.iterrows()
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)
