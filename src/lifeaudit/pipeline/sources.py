"""Which files a result rests on, found from the import statements without running them."""

import ast
import hashlib
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from lifeaudit.data.errors import InputError

PACKAGE = Path(__file__).resolve().parents[1]
# These only gather names, so their user rests on the homes of the names that it takes.
_FACADES = (PACKAGE / "__init__.py", PACKAGE / "authoring.py")
_LITTER = ("Thumbs.db", "desktop.ini", "__pycache__")
_OUR_IMPORT = re.compile(
    rb"^ *(from lifeaudit[\w.]* import (?:\([^)]*\)|.*)|import lifeaudit.*)", re.MULTILINE
)


def shown(path: Path) -> Path:
    """A path as the user would type it."""
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def is_litter(path: Path) -> bool:
    """What editors, spreadsheets and file managers leave beside a user's files."""
    name = path.name
    return name.startswith((".", "~$")) or name.endswith("~") or name in _LITTER


def files_in(folder: Path) -> list[Path]:
    """The files in and below a folder, in the same order on every system."""
    entries = sorted(folder.iterdir(), key=lambda path: path.name) if folder.is_dir() else []
    return [file for path in entries if not is_litter(path) for file in files_of(path)]


def files_of(path: Path) -> list[Path]:
    return files_in(path) if path.is_dir() else [path]


@cache
def _parse(text: bytes) -> ast.Module:
    return ast.parse(text)


def tree(path: Path) -> ast.Module:
    try:
        return _parse(path.read_bytes())
    except SyntaxError as error:
        raise InputError(f"{shown(path)}, line {error.lineno or 1}: {error.msg}") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{shown(path)} cannot be read as Python: {error}") from None


def imported(module: ast.Module) -> Iterator[tuple[str, str]]:
    """Each module that is imported, with the name taken from it. A relative one keeps its dots."""
    for node in ast.walk(module):
        if isinstance(node, ast.Import):
            yield from ((alias.name, "*") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = "." * node.level + (node.module or "")
            yield from ((origin, alias.name) for alias in node.names)


@cache
def _our_imports(path: Path) -> list[tuple[str, str]]:
    # Parsing our modules whole would take longer than the rest of a run with nothing to do.
    return list(imported(ast.parse(b"\n".join(_OUR_IMPORT.findall(path.read_bytes())))))


@cache
def _file(module: str) -> Path | None:
    base = PACKAGE.parent.joinpath(*module.split("."))
    return next(filter(Path.is_file, (base.with_suffix(".py"), base / "__init__.py")), None)


@cache
def _homes(module: str, name: str) -> frozenset[Path]:
    """The package's files behind `from module import name`."""
    file = _file(module) if module.partition(".")[0] == "lifeaudit" else None
    if file is None:
        return frozenset()
    if inner := _file(f"{module}.{name}"):
        return _homes(f"{module}.{name}", "*") if inner in _FACADES else frozenset([inner])
    if file not in _FACADES:
        return frozenset([file])
    gathered = _our_imports(file)
    taken = [pair for pair in gathered if pair[1] == name]
    return frozenset().union(*(_homes(*pair) for pair in taken or gathered))


def _helpers(path: Path, module: str, name: str) -> list[Path]:
    """The files of a paper's folder behind an import. A folder of modules counts whole."""
    home = next((folder for folder in path.parents if (folder / "paper.yaml").exists()), None)
    first = module.lstrip(".").partition(".")[0] or name
    if home is None:
        return []
    found = [home / f"{first}.py", *files_in(home / first)]
    return [file for file in found if file.suffix == ".py" and file.is_file()]


@cache
def _imports_of_ours(path: Path) -> frozenset[Path]:
    return frozenset().union(*(_homes(*pair) for pair in _our_imports(path)))


def imports(path: Path) -> frozenset[Path]:
    """The modules that a file imports directly: the package's, and a paper's own."""
    if is_ours(path):
        return _imports_of_ours(path)
    pairs = set(imported(tree(path)))
    return frozenset(file for pair in pairs for file in (*_homes(*pair), *_helpers(path, *pair)))


@cache
def _resources(folder: Path) -> dict[str, list[Path]]:
    """What a folder of the package holds besides modules, by name."""
    return {
        path.name: files_of(path)
        for path in folder.iterdir()
        if path.suffix != ".py" and not is_litter(path) and not (path / "__init__.py").exists()
    }


@cache
def _reach(path: Path) -> frozenset[Path]:
    """What a module of ours imports, and the data beside it that it names or shares a name with."""
    text = path.read_bytes()
    named = [
        files
        for name, files in _resources(path.parent).items()
        if name.encode() in text or Path(name).stem == path.stem
    ]
    return imports(path).union(*named)


def closure(*paths: Path) -> set[Path]:
    """The files, and all that they rest on, however indirectly."""
    found, waiting = set(), set(paths)
    while waiting:
        found.add(path := waiting.pop())
        if path.suffix == ".py":
            waiting |= (_reach(path) if is_ours(path) else imports(path)) - found
    return found


@cache
def is_ours(path: Path) -> bool:
    return path.is_relative_to(PACKAGE) and not path.is_relative_to(PACKAGE / "shipped")


def definitions(path: Path) -> dict[str, ast.FunctionDef | ast.ClassDef]:
    """The top-level functions and classes."""
    kinds = ast.FunctionDef, ast.ClassDef
    return {node.name: node for node in tree(path).body if isinstance(node, kinds)}


def constant(path: Path, name: str, default: Any) -> Any:
    for node in tree(path).body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == name:
            try:
                return ast.literal_eval(node.value)
            except ValueError:
                place = f"{shown(path)}, line {node.lineno}"
                raise InputError(f"{place}: write {name} as a plain number") from None
    return default


def module_name(path: Path) -> str:
    if is_ours(path):
        return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
    return f"{path.parent.name}_{path.stem}"


def checksum(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:  # the job that reads the file reports it
        return f"unreadable: {error.strerror}"
