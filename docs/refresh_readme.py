"""Write the README's answers from results/; with --check, only compare them.

With --picture, also photograph a report for the README, which needs Chromium.
"""

import re
import subprocess
import sys
from pathlib import Path

from lifeaudit.audit.ledgers import Ledgers
from lifeaudit.storage.files import read_json

ROOT = Path(__file__).parents[1]
RESULTS = ROOT / "results"


def answers():
    lines = ["| Can I rely on it? | |", "|---|---|"]
    for paper in Ledgers.read(RESULTS).scoreboard().index:
        stored = read_json(RESULTS / "papers" / paper / "audit" / "paper.json")
        about, answer = stored["about"], stored["answer"]
        if "brief" in answer:
            lines.append(
                f"| {about['name']}, *{about['topic']}* "
                f"| **{answer['verdict'].capitalize().rstrip('.')}.** {answer['brief']} |"
            )
    return "\n".join(lines) + "\n"


def photograph():
    options = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    picture = [f"--screenshot={ROOT / 'docs/report.png'}", "--window-size=960,630"]
    page = (RESULTS / "reports/elhag.html").as_uri()
    subprocess.run(["chromium", *options, *picture, "--hide-scrollbars", page], check=True)


if __name__ == "__main__":
    readme = ROOT / "README.md"
    marked = re.compile(r"(?<=<!-- results -->\n).*(?=<!-- /results -->)", re.DOTALL)
    picture = "\n![The top of a paper's report](docs/report.png)\n"
    text = marked.sub(lambda _: answers() + picture, readme.read_text("utf-8"))
    if "--check" not in sys.argv:
        readme.write_text(text, "utf-8")
    elif readme.read_text("utf-8") != text:
        sys.exit("README.md does not match results/; run docs/refresh_readme.py")
    if "--picture" in sys.argv:
        photograph()
