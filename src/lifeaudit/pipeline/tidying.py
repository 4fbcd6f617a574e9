"""Remove the results that a run from an empty folder would not have made."""

from contextlib import suppress
from pathlib import Path

from lifeaudit.data.errors import InputError
from lifeaudit.pipeline.jobs import RECORDS, Job, below, read_record
from lifeaudit.pipeline.plan import Plan
from lifeaudit.storage.files import remove


def make_way(plan: Plan, job: Job) -> None:
    """Remove, before a job, what it must not see or what it makes untrue."""
    job.record_file.unlink(missing_ok=True)
    if job.paper:
        for path in plan.absent(job.paper.name):
            with suppress(FileNotFoundError):  # another of the paper's jobs was quicker
                remove(path)
    elif job.step == "ledgers":
        remove(plan.results / "provenance.json")
    elif job.step == "provenance" and not plan.project.narrowed:
        _prune(plan)


def _prune(plan: Plan) -> None:
    """Only what a record names is ours to remove."""
    wanted = {job.record_file for job in below(plan.goals)}
    for path in set((plan.results / RECORDS).rglob("[!.]*.json")) - wanted:
        record = read_record(path)
        if "outputs" in record and not _is_spare_block(plan, record["outputs"][0]):
            for name in [*record["outputs"], f"logs/{record['log']}.log"]:
                _discard(plan.results / name, plan.results)
            _discard(path, plan.results)


def _is_spare_block(plan: Plan, output: str) -> bool:
    """A block that is still right is kept: it may have taken a cluster hours."""
    if not output.endswith(".npz"):
        return False
    kind, subject, _, name = output.removesuffix(".npz").split("/")
    try:
        return plan.simulate(kind, subject, *name.split("-")).current
    except (InputError, KeyError):  # its paper or its study has gone
        return False


def _discard(path: Path, results: Path) -> None:
    if results.resolve() not in path.resolve().parents:
        return
    remove(path)
    with suppress(OSError):  # the first folder that is not empty
        for folder in path.relative_to(results).parents[:-1]:
            (results / folder).rmdir()
