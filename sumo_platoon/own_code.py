"""A user's own code: finding it by name, and calling it so that its faults are told as its own.

It is named FILE.py:NAME or package.module:NAME. An object from a running program, such as a
notebook's function, gets the name <python>:NAME#DIGEST, and travels to other processes by value.
"""

import hashlib
import importlib
import importlib.util
import re
import signal
import sys
import sysconfig
import threading
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import wraps
from itertools import islice
from pathlib import Path
from types import ModuleType
from typing import Any

from sumo_platoon.errors import InputError, RunError

TIME_LIMIT = 30.0  # s for one call
_IMPORT_LIMIT = 300.0  # s
_OBJECT = "<python>"
_NAMED = re.compile(r"(?P<home>.+\.py|<python>|[^\W\d][\w.]*):(?P<name>[^\W\d][\w.]*)(#\w+)?")
_CLASS_IDS = re.compile(rb"\x8c\x20[0-9a-f]{32}")  # cloudpickle draws one for each class
_objects: dict[str, Any] = {}
parcels: dict[str, bytes] = {}  # the same by value, if they can be


class OwnCodeError(RunError):
    """Its first line names the fault, and the rest is the traceback in the user's code."""


class _TooSlow(BaseException):
    """Not an Exception, so that a user's own handler lets it through."""


def is_named(text: str) -> bool:
    return bool(_NAMED.fullmatch(text))


def split(name: str) -> tuple[str, str]:
    """Its file or module, and its name there."""
    found = _NAMED.fullmatch(name)
    assert found is not None
    return found["home"], found["name"]


def name_for(thing: Any) -> str:
    """A name that `load` knows, and that changes with its code."""
    word = re.sub(r"\W", "", getattr(thing, "__name__", type(thing).__name__))
    try:
        parcel = by_value(thing)
    except Exception:  # it may still run in this process
        _objects[name := f"{_OBJECT}:{word}#{id(thing)}"] = thing
        return name
    name = f"{_OBJECT}:{word}#{hashlib.sha256(_CLASS_IDS.sub(b'', parcel)).hexdigest()[:12]}"
    _objects[name], parcels[name] = thing, parcel
    return name


def parcels_for(names: Sequence[str]) -> dict[str, bytes]:
    """What another process needs to load them."""
    wanted = [name for name in names if name.startswith(_OBJECT)]
    for name in (name for name in wanted if name not in parcels):
        raise InputError(
            f"{split(name)[1]} holds something that cannot be sent to another process, such as an "
            "open file. Put it in a file of its own, and give it as FILE.py:NAME."
        )
    return {name: parcels[name] for name in wanted}


def by_value(thing: Any) -> bytes:
    """With the user's own modules, which another machine lacks and which may be edited."""
    import cloudpickle

    known = cloudpickle.list_registry_pickle_by_value()
    own = [x for x in list(sys.modules.values()) if _is_users(x) and x.__name__ not in known]
    own = [module for module in own if sys.modules.get(module.__name__) is module]
    try:
        for module in own:
            cloudpickle.register_pickle_by_value(module)
        return bytes(cloudpickle.dumps(thing))
    finally:
        for module in set(own):
            cloudpickle.unregister_pickle_by_value(module)


def _is_users(module: object) -> bool:
    file = vars(module).get("__file__") if isinstance(module, ModuleType) else None
    ours = sysconfig.get_path("stdlib"), str(Path(__file__).parent)
    return isinstance(file, str) and not (file.startswith(ours) or "-packages" in file)


def file_of(name: str) -> Path | None:
    """Without running it. None for an object."""
    home = split(name)[0]
    if home == _OBJECT:
        return None
    if home.endswith(".py"):
        if not Path(home).expanduser().is_file():
            raise InputError(f"There is no file {home}. Check the name and the path.")
        return Path(home).expanduser().absolute()
    _look_in(Path.cwd())
    with suppress(ImportError, ValueError):
        if (found := importlib.util.find_spec(home)) and found.origin:
            return Path(found.origin)
    raise InputError(f"There is no module {home!r}. Install it, or give a file as FILE.py:NAME.")


def _look_in(folder: Path) -> None:
    if str(folder) not in sys.path:
        sys.path.append(str(folder))


def load(name: str) -> Any:
    (home, word), file = split(name), file_of(name)
    if file is None and name not in _objects and name not in parcels:
        raise InputError(f"{word} was given from Python. Run that program or notebook again.")
    with called(name, _IMPORT_LIMIT):
        if file is None:
            import cloudpickle

            return _objects[name] if name in _objects else cloudpickle.loads(parcels[name])
        found: Any = _run_file(file) if home.endswith(".py") else importlib.import_module(home)
    for part in word.split("."):
        found = getattr(found, part, None)
    if not callable(found):
        raise InputError(f"{home} has no function or class {word!r}. Check the name.")
    return found


def _run_file(file: Path) -> ModuleType:
    """Anew each time, as it may have been edited."""
    _look_in(file.parent)
    module = sys.modules[f"_own_{file.stem}"] = ModuleType(f"_own_{file.stem}")
    module.__file__ = str(file)
    exec(compile(file.read_bytes(), str(file), "exec"), vars(module))
    return module


def discipline(name: str, limit: float | None = None) -> Callable[..., list[Any]]:
    rule = load(name)
    if isinstance(rule, type):
        raise InputError(
            f"{name} is a class, and so a whole controller. Give it as the controller."
        )

    @wraps(rule)
    def watched(queues: Mapping[str, Sequence[Any]], timetable: Any) -> list[Any]:
        most = 1000 + 2 * sum(map(len, queues.values()))  # it may yield for ever
        with called(name, limit or TIME_LIMIT):
            return list(islice(rule(queues, timetable), most))

    return watched


@contextmanager
def called(name: str, limit: float) -> Iterator[None]:
    """Round each call of the user's code. Only the main thread on Unix has a time limit."""

    def ring(*_: object) -> None:
        raise _TooSlow(f"it has not returned after {limit:g} s. --time-limit gives it longer")

    timed = hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    if timed := timed and not signal.getitimer(signal.ITIMER_REAL)[0]:
        before = signal.signal(signal.SIGALRM, ring)
        signal.setitimer(signal.ITIMER_REAL, limit, 1.0)
    try:
        yield
    except (Exception, SystemExit, _TooSlow) as error:
        raise OwnCodeError(_told(name, error)) from error
    finally:
        if timed:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, before)


def _told(name: str, error: BaseException) -> str:
    ours = str(Path(__file__).parent)
    frames = [
        x for x in traceback.extract_tb(error.__traceback__) if not x.filename.startswith(ours)
    ]
    where = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
    what = str(error) if isinstance(error, _TooSlow) else f"{type(error).__name__}: {error}"
    lines = [f"{split(name)[1]} failed{where}: {' '.join(what.split())}.\n"]
    lines += ["Traceback (most recent call last):\n", *traceback.format_list(frames)] * bool(frames)
    return "".join([*lines, *([] if isinstance(error, _TooSlow) else [what])]).rstrip()
