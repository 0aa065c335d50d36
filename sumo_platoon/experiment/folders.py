"""Results folders that never overwrite, and files that are whole or absent."""

import errno
import json
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any

from sumo_platoon.errors import InputError, RunError

RESULTS = Path("results")
EFFORT = "effort.json"  # in a run's folder
_NO_ROOM = 1 << 16  # bytes
_FULL = "The disk is full at {}. Free some space, and run the command again."


def fresh_folder(out: Path | None, name: str) -> Path:
    """Create `out`, which must be new or empty, or else the first free results/NAME[-N]."""
    try:
        if out is None:
            return _numbered(plain_name(name))
        if out.exists() and (not out.is_dir() or any(out.iterdir())):
            raise InputError(f"{out} is already in use. Give --out a new or empty folder.")
        out.mkdir(parents=True, exist_ok=True)
        if not os.access(out, os.W_OK):
            raise InputError(f"Cannot write to {out}. Give --out another folder.")
    except OSError as error:
        raise InputError(
            f"Cannot create {out or RESULTS}: {error.strerror}. Give --out another folder."
        ) from None
    return out


def plain_name(name: str) -> str:
    return re.sub(r"[^\w.-]+", "-", name)


def _numbered(name: str) -> Path:
    RESULTS.mkdir(exist_ok=True)
    for number in count(1):
        folder = RESULTS / (name if number == 1 else f"{name}-{number}")
        try:
            folder.mkdir()  # claims the name even against another process
        except FileExistsError:
            continue
        break
    return folder


def full_disk(folder: Path) -> str | None:
    """The message, if there is no room left there or for temporary files."""
    for place in (folder, Path(tempfile.gettempdir())):
        if place.exists() and shutil.disk_usage(place).free < _NO_ROOM:
            return _FULL.format(place)
    return None


@contextmanager
def room_in(folder: Path) -> Iterator[None]:
    """SUMO says nothing of a full disk. It cuts its files short, and reading them then fails."""
    try:
        yield
    except Exception as error:
        refused = isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT)
        if message := full_disk(folder) or (refused and _FULL.format(folder)):
            raise RunError(message) from error
        raise


def write_atomically(path: Path, content: str | bytes) -> None:
    """Readers see the old file or the new one, even if the process is killed."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_json(path: Path, value: Any) -> None:
    write_atomically(path, json.dumps(value, indent=2, allow_nan=False) + "\n")
