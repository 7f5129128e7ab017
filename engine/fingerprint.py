"""What tells one build's rules from another's."""

import hashlib
from functools import cache
from importlib import import_module
from pathlib import Path


@cache
def rules_fingerprint() -> str:
    """A digest of all the code and data that an amount can depend on."""
    digest = hashlib.sha256()
    for package in ("events", "engine", "tariff"):
        root = Path(import_module(f"tallywatt.{package}").__path__[0])
        files = {path.relative_to(root).as_posix(): path for path in root.rglob("*") if path.suffix in (".py", ".toml")}
        for name, path in sorted(files.items()):
            digest.update(f"{package}/{name}\0".encode() + path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]
