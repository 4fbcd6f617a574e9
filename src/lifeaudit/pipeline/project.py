"""The settings, papers, studies and data sets of one run: what the Snakefile asks about."""

import difflib
import hashlib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from lifeaudit.data.errors import InputError
from lifeaudit.pipeline import sources
from lifeaudit.pipeline.folders import SHIPPED

STAGES = ("prepare", "estimate", "intervals", "study", "figures")
AUDIT = ("claims", "causes", "formulas", "conclusions", "facts")
RESERVED = ("index", "methods", "dataset", "paper")  # names of other reports
DEFAULT_REPLICATIONS, DEFAULT_BLOCK = 10_000, 5_000


def read_yaml(path: Path) -> Any:
    try:
        loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
        return yaml.load(path.read_bytes(), loader) or {}
    except (OSError, yaml.YAMLError) as error:
        raise InputError(f"{path}: {error}") from None


def _schema(name: str) -> Any:
    return read_yaml(SHIPPED / "workflow" / "schemas" / f"{name}.schema.yaml")


def validate(content: Any, schema: str, origin: object) -> Any:
    rules = _schema(schema)
    error = jsonschema.exceptions.best_match(
        jsonschema.Draft202012Validator(rules).iter_errors(content)
    )
    if error is None:
        return content
    place = "".join(f"{part}: " for part in error.absolute_path)
    if error.validator == "additionalProperties":
        _check_names(error.instance, error.schema["properties"], f"{origin}: {place}unknown key")
    raise InputError(f"{origin}: {place}{error.message}")


def _check_names(given: Iterable[str], known: Iterable[str], what: str) -> None:
    for name in given:
        if name not in known:
            close = difflib.get_close_matches(str(name), list(known), 1)
            advice = f"did you mean {close[0]!r}?" if close else f"choose from {', '.join(known)}"
            raise InputError(f"{what} {name!r}; {advice}")


@dataclass(frozen=True)
class Paper:
    name: str
    folder: Path

    @cached_property
    def functions(self) -> dict[str, Path]:
        """The file that defines each of the paper's stages. A stage without one is skipped."""
        home = sources.PACKAGE / "papers" / self.name
        files = [*self.folder.glob("*.py")] or [
            *home.glob("*.py"),
            *home.parent.glob(f"{self.name}.py"),
        ]
        found = {
            name: path.resolve()
            for path in sorted(files)
            for name in sources.definitions(path)
            if name in STAGES + AUDIT
        }
        if "claims" not in found:
            raise InputError(f"{self.folder}: the paper needs a module with a function `claims`")
        return found

    def files(self, *patterns: str) -> list[Path]:
        return [path for pattern in patterns for path in sorted(self.folder.glob(pattern))]


class Project:
    """The working folder's config, laid over the schema's defaults."""

    def __init__(self, overrides: Mapping[str, Any]) -> None:
        config = {key: rule["default"] for key, rule in _schema("config")["properties"].items()}
        own, shipped_sizes = Path("config/config.yaml"), config["replications"]
        layers = {
            str(own): read_yaml(own) if own.exists() else {},
            "the command line": dict(overrides),
        }
        for origin, layer in layers.items():
            for key, value in validate(layer, "config", origin).items():
                both = isinstance(value, dict) and isinstance(config[key], dict)
                config[key] = config[key] | value if both else value
        self.config = config = config | {"datasets": config["datasets"] or {}}

        folders = [
            *SHIPPED.glob("config/papers/*/paper.yaml"),
            *Path().glob("config/papers/*/paper.yaml"),
        ]
        self.known = {path.parent.name: Paper(path.parent.name, path.parent) for path in folders}
        chosen = self.known if config["papers"] == "all" else config["papers"]
        _check_names(chosen, self.known, "unknown paper")
        if isinstance(config["replications"], dict):
            named = set(config["replications"]) - set(shipped_sizes)
            _check_names(named, self.known, f"{own}: replications: unknown paper")
        order = {name: self._checked(self.known[name]).get("order", 1e9) for name in chosen}
        self.papers = sorted(order, key=lambda name: (order[name], name))

        files = sorted(path for path in Path().glob("config/datasets/*") if _is_data(path))
        _check_names(
            config["datasets"], [path.name for path in files], f"{own}: datasets: there is no file"
        )
        self.datasets = {} if config["papers_only"] else {_slug(path.name): path for path in files}

    @staticmethod
    def _checked(paper: Paper) -> Any:
        if not re.fullmatch(r"[a-z][a-z0-9_]*", paper.name) or paper.name in RESERVED:
            raise InputError(
                f"{paper.folder}: name it in a-z, 0-9 and _, and none of {', '.join(RESERVED)}"
            )
        for path in paper.files("findings.yaml"):
            validate(read_yaml(path), "findings", path)
        return validate(
            read_yaml(paper.folder / "paper.yaml"), "paper", paper.folder / "paper.yaml"
        )

    @property
    def simulated(self) -> list[str]:
        return [name for name in self.papers if "study" in self.known[name].functions]

    @property
    def studies(self) -> list[str]:
        """Our own studies, as folders under results."""
        own = [f"studies/{name}" for name in self.config["studies"] if name != "auditor"]
        return own + [f"auditor/{name}" for name in self.simulated]

    def study_file(self, kind: str, subject: str) -> Path:
        if kind == "papers":
            return self.known[subject].functions["study"]
        return sources.PACKAGE / "studies" / f"{subject if kind == 'studies' else kind}.py"

    def block_size(self, kind: str, subject: str) -> int:
        return int(sources.constant(self.study_file(kind, subject), "BLOCK", DEFAULT_BLOCK))

    def replications(self, kind: str, subject: str) -> int:
        if kind != "papers":
            return int(self.config["studies"][subject if kind == "studies" else kind])
        sizes = self.config["replications"]
        return int(sizes.get(subject, DEFAULT_REPLICATIONS) if isinstance(sizes, dict) else sizes)

    def blocks(self, kind: str, subject: str) -> list[str]:
        """Each block's number and size. More replications add blocks, and change no full one."""
        total, size = self.replications(kind, subject), self.block_size(kind, subject)
        return [f"{first // size}-{min(size, total - first)}" for first in range(0, total, size)]

    def report(self, name: str) -> Path:
        """A report's source: the working folder's, ours, or the one that suits any paper."""
        places = Path("reports", f"{name}.py"), SHIPPED / "reports" / f"{name}.py"
        return next((path for path in places if path.exists()), SHIPPED / "reports" / "paper.py")


def _is_data(path: Path) -> bool:
    # Spreadsheets leave hidden and lock files beside the ones that are open.
    return not (
        path.is_dir() or path.name.startswith((".", "~$", "README")) or path.name == "Thumbs.db"
    )


def _slug(name: str) -> str:
    """A name that is safe in a path, a wildcard and a link, and still unique."""
    plain = re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")[:60]
    if re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*\.[a-z]+", name) and len(name) <= 60:
        return plain
    return (
        f"{plain}-{hashlib.sha256(name.encode(errors='backslashreplace')).hexdigest()[:8]}".lstrip(
            "-"
        )
    )
