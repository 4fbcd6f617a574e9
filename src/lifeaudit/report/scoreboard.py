"""The scoreboard as plain text."""

import textwrap

from lifeaudit.audit.ledgers import Ledgers
from lifeaudit.audit.verdicts import VERDICTS
from lifeaudit.report.counts import asides_in_words


def scoreboard_text(ledgers: Ledgers) -> str:
    """Each paper's results, and a line on the asides."""
    board = ledgers.scoreboard("result")
    board.loc["all"] = board.sum()
    rows = [["Paper", *VERDICTS, "groups at fault", "formulas that fail", "conclusions that fall"]]
    rows += [
        [
            str(name),
            *map(str, score[[*VERDICTS, "groups"]]),
            f"{score.fail}/{score.formulas}",
            f"{score.fall}/{score.conclusions}",
        ]
        for name, score in board.iterrows()
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    lines += textwrap.wrap(asides_in_words(ledgers.scoreboard("aside").sum()), len(lines[0]))
    return "\n".join(lines) + "\n"
