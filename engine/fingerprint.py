"""What tells one build's rules from another's."""

import hashlib
import re
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from pathlib import Path

# With the rules, these and all that they import are the code between a logged message and an amount.
_ROOTS = ("tallywatt.events.catalog", "tallywatt.events.codec", "tallywatt.engine.parallel")
_IMPORT = re.compile(r"^ *from (tallywatt[\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)
# Python's own parser would find these too, but it is slow at start-up and its trees differ between versions.
_DOCSTRING = r'(?:\A|(?<=:)\n *)"""(?s:.*?)"""'
_STRING = r'''"""(?s:.*?)"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*\''''
_PROSE = re.compile(rf"{_DOCSTRING}|({_STRING})| *#.*")


@cache
def fingerprint(rules_package: str) -> str:
    """A digest of the code and data that an amount can depend on. Comments and docstrings are no part of it."""
    digest = hashlib.sha256()
    for name, path in sorted(covered_files(rules_package).items()):
        digest.update(f"{name}\0{without_prose(path.read_text('utf-8'))}".encode())
    return digest.hexdigest()[:16]


def covered_files(rules_package: str) -> dict[str, Path]:
    found: dict[str, Path] = {}
    waiting = [pair for root in (rules_package, *_ROOTS) for pair in _files(root, whole_folder=True)]
    for name, path in waiting:
        if name not in found:
            found[name] = path
            for module, names in _IMPORT.findall(path.read_text("utf-8")):
                for imported in (module, *(f"{module}.{word}" for word in re.findall(r"\w+", names))):
                    waiting += _files(imported)
    return found


def without_prose(source: str) -> str:
    code = _PROSE.sub(lambda found: found[1] or "", source)
    return "\n".join(filter(None, code.split("\n")))


@cache
def _folder(package: str) -> Path:
    return Path(import_module(f"tallywatt.{package}").__path__[0])


def _files(module: str, whole_folder: bool = False) -> Iterator[tuple[str, Path]]:
    _, package, *inner = module.split(".")
    place = _folder(package).joinpath(*inner)
    for path in (place.with_suffix(".py"), *(place.rglob("*") if whole_folder else ())):
        if path.suffix in (".py", ".toml") and path.is_file():
            yield f"{package}/{path.relative_to(_folder(package)).as_posix()}", path
