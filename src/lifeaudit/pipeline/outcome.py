"""What a run says last: the scoreboard, then each warning, then each error."""

import sys
from pathlib import Path

from lifeaudit.pipeline.jobs import Job, below
from lifeaudit.pipeline.plan import Plan


def conclude(plan: Plan, jobs: list[Job], out: Path = Path()) -> int:
    """Report on these jobs and all below them, and give the exit status that they call for."""
    records = {job: job.record() for job in below(jobs)}
    warnings = plan.doubts
    warnings += [text for record in records.values() for text in record.get("warnings", ())]
    index = next((job for job in records if job.outputs == ["reports/index.html"]), None)
    if index and "content" in records[index]:
        print("\n" + (plan.results / "scoreboard.txt").read_text(encoding="utf-8"))
        print(f"Report: {out / index.paths[0]}", flush=True)
        left = [name for name in plan.project.others if name not in plan.papers]
        if left := [name for name in left if (plan.results / "papers" / name).exists()]:
            warnings.append(f"left out of the ledgers, as not up to date: {', '.join(left)}")
    for warning in dict.fromkeys(warnings):
        print(f"Warning: {warning}", file=sys.stderr)

    failed: dict[str, Job] = {}
    for job, record in records.items():
        if "error" in record:
            failed.setdefault(record["error"], job)  # every block of a study fails alike
    for message, job in failed.items():
        print(f"\nError: {message}\nLog: {out / job.task().log}", file=sys.stderr)
    if not failed:
        return 0
    return 2 if all(records[job]["bad_input"] for job in failed.values()) else 1
