"""Which code a result rests on, found from the import statements without running them."""

import ast
import hashlib
import sys
from collections.abc import Iterable
from functools import cache
from importlib import import_module, metadata, util
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).resolve().parents[1]
NUMERICAL = ("numpy", "scipy", "pandas")


@cache
def _tree(path: Path) -> ast.Module:
    return ast.parse(path.read_bytes(), filename=str(path))


def _file(module: str) -> Path | None:
    path = PACKAGE.parent.joinpath(*module.split(".")).with_suffix(".py")
    return path if module.startswith("lifeaudit.") and path.is_file() else None


@cache
def imports(path: Path) -> frozenset[Path]:
    """The package's modules that a file imports directly."""
    names = []
    for node in ast.walk(_tree(path)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    # Public names load lazily, so a user of them may rest on any of their homes.
    public = [PACKAGE / "__init__.py"] * ("lifeaudit" in names)
    return frozenset([*filter(None, map(_file, names)), *public])


def closure(*paths: Path) -> list[Path]:
    """The files, and every module of the package that they import, however indirectly."""
    found, waiting = set(), list(paths)
    while waiting:
        if (path := waiting.pop()) not in found:
            found.add(path)
            waiting += imports(path)
    return sorted(found)


def definitions(path: Path) -> dict[str, int]:
    """The line of each top-level function and class."""
    kinds = ast.FunctionDef, ast.ClassDef
    return {node.name: node.lineno for node in _tree(path).body if isinstance(node, kinds)}


def constant(path: Path, name: str, default: Any) -> Any:
    for node in _tree(path).body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == name:
            return ast.literal_eval(node.value)
    return default


def module_name(path: Path) -> str:
    if path.is_relative_to(PACKAGE):
        return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
    return f"{path.parent.name}_{path.stem}"


def load(path: str | Path) -> Any:
    """Import a module of the package, or a paper's module from its config folder."""
    path = Path(path).resolve()
    name = module_name(path)
    if name not in sys.modules and not path.is_relative_to(PACKAGE):
        spec = util.spec_from_file_location(name, path)
        assert spec
        assert spec.loader
        sys.modules[name] = util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[name])
    return import_module(name)


@cache
def checksum(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:  # the job that reads the file reports it
        return f"unreadable: {error.strerror}"


@cache
def _versions() -> str:
    return " ".join(metadata.version(name) for name in NUMERICAL)


def digest(paths: Iterable[str | Path]) -> str:
    """Changes with the files' contents, whatever their dates, and with the numerical libraries."""
    parts = [_versions(), *(checksum(Path(path)) for path in paths)]
    return hashlib.sha256(" ".join(parts).encode()).hexdigest()[:16]
