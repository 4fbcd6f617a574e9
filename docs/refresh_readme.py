"""Write the README's results and picture from results/; with --check, only compare them."""

import re
import sys
from html import escape
from pathlib import Path

from lifeaudit.audit.ledgers import Ledgers
from lifeaudit.audit.verdicts import SYMBOLS, VERDICTS
from lifeaudit.data.results import read_json

ROOT = Path(__file__).parents[1]
RESULTS = ROOT / "results"
FILLS = dict(zip(VERDICTS, ("#0072b2", "#8fcdf1", "#f2c14e", "#a63e00", "#c3c9cf"), strict=True))


def about(paper):
    return read_json(RESULTS / "papers" / paper / "audit" / "paper.json")["about"]


def results_section(ledgers):
    heads = [
        "Paper",
        *(verdict.capitalize() for verdict in VERDICTS),
        "Formulas that fail",
        "Conclusions that fall",
    ]
    rows = [heads, ["---", *["--:"] * (len(heads) - 1)]]
    for paper, score in ledgers.scoreboard().iterrows():
        name = f"{about(paper)['name']}: {about(paper)['topic']}"
        totals = f"{score.fail} of {score.formulas}", f"{score.fall} of {score.conclusions}"
        rows.append([name, *map(str, score[list(VERDICTS)]), *totals])
    lines = [f"| {' | '.join(row)} |" for row in rows]
    lines += [
        "",
        "![The share of each verdict in each paper](docs/verdicts.svg)",
        "",
        "The three weightiest findings:",
        "",
    ]
    for number, row in enumerate(ledgers.findings.head(3).itertuples(), 1):
        lines.append(f"{number}. **{row.title}** ({about(row.paper)['name']}). {row.evidence}")
    return "\n".join(lines)


def picture(board):
    parts, height = [], 30 * len(board) + 44
    for index, (paper, score) in enumerate(board.iterrows()):
        left, top = 120.0, 10 + 30 * index
        parts.append(f'<text x="10" y="{top + 16}">{escape(about(paper)["name"])}</text>')
        for verdict in VERDICTS:
            if width := 590 * score[verdict] / score.numbers:
                parts.append(
                    f'<rect x="{left:.1f}" y="{top}" '
                    f'width="{width - 1:.1f}" height="23" fill="{FILLS[verdict]}"/>'
                )
            if width > 45:
                ink = "#fff" if verdict in ("reproduced", "discrepant") else "#1f2933"
                parts.append(
                    f'<text x="{left + 6:.1f}" y="{top + 16}" fill="{ink}">'
                    f"{SYMBOLS[verdict]} {score[verdict]}</text>"
                )
            left += width
    for index, verdict in enumerate(VERDICTS):
        left = 120 + 119 * index
        parts.append(
            f'<rect x="{left}" y="{height - 24}" width="12" height="12" fill="{FILLS[verdict]}"/>'
        )
        parts.append(f'<text x="{left + 16}" y="{height - 13}">{SYMBOLS[verdict]} {verdict}</text>')
    size = f'width="720" height="{height}"'
    start = (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">'
    )
    return "\n".join([start, f'<rect {size} fill="#fff"/>', *parts, "</svg>\n"])


if __name__ == "__main__":
    ledgers, readme = Ledgers.read(RESULTS), ROOT / "README.md"
    marked = re.compile(r"(?<=<!-- results -->\n).*(?=<!-- /results -->)", re.DOTALL)
    files = {
        readme: marked.sub(lambda _: results_section(ledgers) + "\n", readme.read_text("utf-8")),
        ROOT / "docs" / "verdicts.svg": picture(ledgers.scoreboard()),
    }
    for path, text in files.items():
        if "--check" not in sys.argv:
            path.write_text(text, "utf-8")
        elif path.read_text("utf-8") != text:
            sys.exit(f"{path.name} does not match results/; run docs/refresh_readme.py")
