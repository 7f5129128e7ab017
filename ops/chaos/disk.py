"""A disk that can be filled."""

import resource
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_MEGABYTES = 128


@contextmanager
def small_disk(folder: Path) -> Iterator[None]:
    """Make the folder a disk of its own, if this user may mount one."""
    folder.mkdir(parents=True)
    if shutil.which("mount"):
        subprocess.run(
            ["mount", "-t", "tmpfs", "-o", f"size={_MEGABYTES}m", "tmpfs", folder], capture_output=True, check=False
        )
    try:
        yield
    finally:
        if folder.is_mount():
            subprocess.run(["umount", "--lazy", folder], check=True)


@contextmanager
def filled(folder: Path) -> Iterator[None]:
    assert folder.is_mount(), "only a disk made by `small_disk` may be filled"
    filler = folder / "filler"
    try:
        with filler.open("wb", buffering=0) as file, suppress(OSError):
            for _ in range(_MEGABYTES + 1):
                file.write(bytes(2**20))
        yield
    finally:
        filler.unlink()


@contextmanager
def writes_refused(pid: int) -> Iterator[None]:
    """The nearest thing that needs no privilege: the process may not write past a file's first byte."""
    limits = resource.prlimit(pid, resource.RLIMIT_FSIZE)
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (1, limits[1]))
    try:
        yield
    finally:
        resource.prlimit(pid, resource.RLIMIT_FSIZE, limits)
