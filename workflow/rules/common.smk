import os
import sys
from pathlib import Path

from lifeaudit.cli.running import QUIETLY, announce
from lifeaudit.data.errors import InputError
from lifeaudit.pipeline import folders, sources
from lifeaudit.pipeline.environment import prepare_environment
from lifeaudit.pipeline.project import AUDIT, Project
from lifeaudit.pipeline.provenance import provenance
from lifeaudit.storage.files import sweep

try:
    project = Project(config)
except InputError as error:
    sys.exit(f"Error: {error}")

ENVIRONMENT = "../envs/lifeaudit.yaml"
SCRIPTS = folders.SHIPPED / "workflow" / "scripts"
TEMPLATES = sorted((sources.PACKAGE / "report" / "templates").iterdir())
LEDGERS = ("audit", "formulas", "conclusions", "findings", "causes")
SEED = project.config["seed"]
OUTPUTS = {
    "prepare": "prepared",
    "estimate": "estimates",
    "intervals": "intervals",
    "study": "simulation",
}

prepare_environment()


wildcard_constraints:
    paper="|".join(project.known),
    subject="[a-z0-9_]+",
    kind="papers|studies|auditor",
    dataset="[a-z0-9-]+",
    number="[0-9]+",
    size="[0-9]+",


def begin():
    try:
        folders.claim(Path.cwd())
    except InputError as error:
        sys.exit(f"Error: {error}")
    sweep(Path("results"))


def finish():
    if QUIETLY not in os.environ:
        announce()


def checksums(*lists):
    """Dates alone would miss a file that is replaced by an older one.

    Snakemake ignores a parameter that is computed from `input`, so the files are listed again.
    """
    return lambda wildcards: sources.digest(path for files in lists for path in files(wildcards))


def paper_files(*patterns):
    return lambda wildcards: project.known[wildcards.paper].files(*patterns)


def published(wildcards):
    return project.known[wildcards.paper].folder / "published.csv"


def functions(*names):
    """Where the paper defines these functions."""
    return lambda wildcards: {
        name: str(path)
        for name, path in project.known[wildcards.paper].functions.items()
        if name in names
    }


def code(script, *names):
    """The script, the paper's functions that it calls, and all that those import."""

    def files(wildcards):
        own = functions(*names)(wildcards).values() if names else ()
        return sources.closure(SCRIPTS / script, *map(Path, own))

    return files


def stages(*names):
    """The outputs of those of these stages that the paper has."""
    return lambda wildcards: [
        f"results/papers/{wildcards.paper}/{OUTPUTS[name]}"
        for name in names
        if name == "prepare" or name in project.known[wildcards.paper].functions
    ]


def study_sources(wildcards):
    files = {"study": project.study_file(wildcards.kind, wildcards.subject)}
    if wildcards.kind == "auditor":
        files["paper"] = project.study_file("papers", wildcards.subject)
    return {name: str(path) for name, path in files.items()}


def study_code(script):
    return lambda wildcards: sources.closure(
        SCRIPTS / script, *map(Path, study_sources(wildcards).values())
    )


def study_design(wildcards):
    return (
        [] if wildcards.kind == "studies" else project.known[wildcards.subject].files("design.yaml")
    )


def study_basis(wildcards):
    """A paper's study follows its preparation; the auditor's tests the paper's finished audit."""
    stage = {"papers": "prepared", "auditor": "audit"}.get(wildcards.kind)
    return [f"results/papers/{wildcards.subject}/{stage}"] if stage else []


def block_size(wildcards):
    return project.block_size(wildcards.kind, wildcards.subject)


def blocks(wildcards):
    folder = f"results/{wildcards.kind}/{wildcards.subject}/blocks"
    return [f"{folder}/{block}.npz" for block in project.blocks(wildcards.kind, wildcards.subject)]


def dataset_file(wildcards):
    """Snakemake would take braces in a name for wildcards, so such a file is only checksummed."""
    path = project.datasets[wildcards.dataset]
    return (
        [path]
        if path.is_file() and path.name.isprintable() and not {"{", "}"} & set(path.name)
        else []
    )


def dataset(wildcards):
    path = project.datasets[wildcards.dataset]
    options = {"level": project.config["level"], "seed": SEED} | project.config["datasets"].get(
        path.name, {}
    )
    return {"path": str(path), "options": options, "checksum": sources.checksum(path)}


def report_source(name=None):
    return lambda wildcards: project.report(name or wildcards.paper)


def report_code(name=None):
    return lambda wildcards: [
        *sources.closure(SCRIPTS / "report.py", report_source(name)(wildcards)),
        *TEMPLATES,
    ]


def paper_results(wildcards):
    found = project.known[wildcards.paper].functions
    extra = (
        ["tables", "audit"] + ["figures"] * ("figures" in found) + ["checks"] * ("study" in found)
    )
    return stages(*OUTPUTS)(wildcards) + [
        f"results/papers/{wildcards.paper}/{name}" for name in extra
    ]


def page_context(wildcards):
    told = {"results": "results", **dict(wildcards.items())}
    if "dataset" in told:
        folder = f"datasets/{wildcards.dataset}"
        told |= {"folder": f"results/{folder}", "link": f"../{folder}"}
    return told


def run_record(wildcards):
    files = [path for name in project.papers for path in project.known[name].files("*.*", "data/*")]
    return provenance(
        project.config, [*Path().glob("config/config.yaml"), *files, *project.datasets.values()]
    )
