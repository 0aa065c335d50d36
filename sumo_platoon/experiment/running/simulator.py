"""Starting SUMO, and turning its complaints into our messages."""

import os
import re
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from platform import python_version
from typing import IO, Any

from sumo_platoon.errors import InputError

OLDEST_SUMO = (1, 27)  # the floor in pyproject.toml
ONE_AT_A_TIME = threading.RLock()  # libsumo and the standard streams are the whole process's
_SYSTEM_PACKAGES = "libx11-6 libxext6 libxrender1 libgl1 libatomic1"
_LONGEST_REASON = 8  # lines


@cache
def library() -> Any:
    """The libsumo module, if it loads and is new enough."""
    try:
        import libsumo
    except ImportError as error:
        raise InputError(explain_missing(str(error))) from None
    check_version(libsumo.getVersion()[1])
    return libsumo


def explain_missing(complaint: str) -> str:
    """The fix for a SUMO that does not load."""
    if missing := re.search(r"(lib[\w+.-]+\.so[\d.]*): ", complaint):
        return (
            f"SUMO needs the system library {missing[1]}, even without its GUI. On Debian or "
            f"Ubuntu, run: sudo apt-get install {_SYSTEM_PACKAGES}"
        )
    return f"SUMO does not load ({complaint}). Run: pip install --upgrade eclipse-sumo libsumo"


def check_version(description: str) -> None:
    found = re.search(r"(\d+)[._](\d+)", description)
    if found and (int(found[1]), int(found[2])) < OLDEST_SUMO:
        raise InputError(
            f"{description} is too old: {OLDEST_SUMO[0]}.{OLDEST_SUMO[1]} or newer is needed. "
            "Run: pip install --upgrade eclipse-sumo libsumo sumolib traci"
        )


def binary(name: str) -> str:
    """A program of the installed SUMO wheel, so that SUMO_HOME cannot mix in another version."""
    import sumo

    check_version(f"SUMO {version('eclipse-sumo')}")
    return str(Path(sumo.SUMO_HOME, "bin", name))


def versions(sumo: str | None = None) -> dict[str, str]:
    """`sumo` is the description of the one that ran, if that was not libsumo."""
    return {
        "sumo-platoon": version("sumo-platoon"),
        "sumo": (sumo or library().getVersion()[1]).removeprefix("SUMO "),
        "numpy": version("numpy"),
        "python": python_version(),
    }


def failures() -> tuple[type[Exception], ...]:
    """What libsumo raises."""
    return library().TraCIException, library().FatalTraCIError


@contextmanager
def simulation(arguments: Sequence[str]) -> Iterator[Any]:
    """A headless simulation, closed on leaving. If it does not load, SUMO's reason is raised."""
    with ONE_AT_A_TIME:
        sumo = library()
        if sumo.isLoaded():
            raise InputError("libsumo holds one simulation per process. Close the open one first.")
        try:
            with refusals():
                sumo.start(["sumo", *arguments])
        except InputError:
            with suppress(*failures()):  # it may lack the outputs that closing writes to
                sumo.close()
            raise
        try:
            yield sumo
        finally:
            sumo.close()


@contextmanager
def diverted(descriptor: int) -> Iterator[IO[bytes]]:
    """Send what SUMO writes to standard output (1) or error (2) to a temporary file.

    What Python prints meanwhile, as another thread may, still goes where it did.
    """
    name = "stdout" if descriptor == 1 else "stderr"
    with ONE_AT_A_TIME, tempfile.TemporaryFile() as capture:
        (stream := getattr(sys, name)).flush()
        with os.fdopen(os.dup(descriptor), "w", 1, errors="replace") as original:
            if stream is getattr(sys, f"__{name}__"):
                setattr(sys, name, original)
            os.dup2(capture.fileno(), descriptor)
            try:
                yield capture
            finally:
                os.dup2(original.fileno(), descriptor)
                setattr(sys, name, stream)


@contextmanager
def refusals() -> Iterator[None]:
    """Raise a failure of SUMO as InputError. It gives its reason only on standard error."""
    with diverted(2) as capture:
        try:
            yield
        except failures() as error:
            capture.seek(0)
            said = reason(capture.read().decode(errors="replace")) or str(error).strip()
            raise InputError(f"SUMO says: {said}") from None


def reason(log: str) -> str:
    """The errors in one of SUMO's logs, without its warnings."""
    errors = re.findall(r"^Error: (.*(?:\n .*)*)", log, flags=re.MULTILINE)
    return "\n".join("\n".join(dict.fromkeys(errors)).splitlines()[:_LONGEST_REASON]).strip()


def netconvert(*arguments: str | Path) -> None:
    command = [binary("netconvert"), "--xml-validation", "never", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode:
        raise InputError(f"netconvert says: {reason(done.stderr) or done.stderr.strip()}")
