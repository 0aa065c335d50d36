"""The files that a run reads, and a fingerprint of everything that decides its result."""

import ast
import gzip
import hashlib
import json
import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any
from urllib.parse import unquote
from xml.etree import ElementTree

from sumo_platoon import own_code
from sumo_platoon.control.network.xml_files import open_xml
from sumo_platoon.errors import InputError
from sumo_platoon.experiment.scenario.config import networks
from sumo_platoon.experiment.settings import BUILT_IN, Settings

_WRITES = re.compile(r"(output|dump|log)$|^(-l|save-.*|device\..*\.file)$")  # SUMO options
_READS = re.compile(r"^(net|routes|additional|weights|[nraw]|load-state|.*[-.]files?)$")
_LINKS = {"include": "href", "variableSpeedSign": "file", "rerouter": "file", "calibrator": "file"}
_PACKAGE = Path(__file__).parents[2]


def relocated(settings: Settings, move: Callable[[str], str]) -> Settings:
    """The same settings, with `move` applied to the path of every input file."""
    changes: dict[str, Any] = {"sumo_options": tuple(_moved(settings.sumo_options, move))}
    if settings.scenario not in BUILT_IN:
        changes["scenario"] = move(settings.scenario)
    if settings.arrivals is not None:
        changes["arrivals"] = move(settings.arrivals)
    if settings.separation_file is not None:
        changes["separation"] = move(settings.separation_file)
    if settings.signal_file is not None:
        changes["signal_file"] = move(settings.signal_file)
    for key in ("code", "discipline"):
        if (name := getattr(settings, key)) in settings.own_code:
            home, word = own_code.split(name)
            changes[key] = f"{move(home)}:{word}" if home.endswith(".py") else name
    return settings.model_copy(update=changes)


def _moved(options: Sequence[str], move: Callable[[str], str]) -> Iterator[str]:
    name = ""
    for word in options:
        flag, value = "", word
        if re.match(r"--?[a-z]", word):
            option, equals, value = word.partition("=")
            name, flag = option.lstrip("-"), option + equals
        if value and is_input_option(name):
            value = ",".join(move(part.strip()) for part in value.split(","))
        elif value and _WRITES.search(name) and Path(value).name != value:
            raise InputError(
                f"Every run would overwrite {value}. Give --{name} a plain file name, and each "
                "run writes it in its own folder."
            )
        yield flag + value


def is_input_option(name: str) -> bool:
    return bool(_READS.match(name)) and not _WRITES.search(name)


def anchored(settings: Settings, base: Path) -> Settings:
    """The same settings with absolute paths, so that they mean the same in any folder."""
    return relocated(settings, lambda name: str(_absolute(base, name)))


def _absolute(base: Path, name: str) -> Path:
    # Not `resolve`: SUMO looks for a linked file's neighbours beside the link.
    return Path(os.path.abspath(base / Path(name).expanduser()))  # noqa: PTH100


def links(element: ElementTree.Element, source: Path) -> tuple[str, list[Path]]:
    """The attribute in which an element of a SUMO file names input files, and those files."""
    if element.tag in _LINKS:
        attribute = _LINKS[element.tag]
    elif is_input_option(element.tag):
        attribute = "v" if "v" in element.attrib else "value"
    else:
        return "", []
    text = re.sub(r"\$\{(\w+)\}", lambda m: os.environ.get(m[1], ""), element.get(attribute, ""))
    names = [name.strip() for name in text.split(",") if name.strip()]
    paths = [(_absolute(source.parent, n), _absolute(source.parent, unquote(n))) for n in names]
    return attribute, [typed if typed.exists() else decoded for typed, decoded in paths]


class Inputs:
    """Finds and hashes input files, reading each once however many runs share it."""

    def __init__(self) -> None:
        self._linked = cache(linked)
        self._digests: dict[Path, tuple[tuple[int, int], str]] = {}

    def files(self, settings: Settings) -> list[Path]:
        """The files that the settings name, and those that these name in turn."""
        named: list[str] = []

        def note(name: str) -> str:
            named.append(name)
            return name

        relocated(settings, note)
        modules = filter(None, map(own_code.file_of, settings.own_code))
        found = list(dict.fromkeys([*map(Path, named), *modules]))
        for path in found:
            if not path.is_file():
                raise InputError(f"There is no file {path}. Check the name and the path.")
            found += [link for link in self._linked(path) if link not in found]
        return found

    def digests(self, settings: Settings) -> dict[str, str]:
        """The SHA-256 of each input file as it is now."""
        return {str(path): self._digest(path) for path in self.files(settings)}

    def _digest(self, path: Path) -> str:
        status = path.stat()
        stamp = (status.st_size, status.st_mtime_ns)
        if path not in self._digests or self._digests[path][0] != stamp:
            with path.open("rb") as file:
                self._digests[path] = stamp, hashlib.file_digest(file, "sha256").hexdigest()
        return self._digests[path][1]


def linked(path: Path) -> list[Path]:
    """The existing files that a SUMO file names, or that a user's code imports from beside it."""
    if path.suffix == ".py":
        return _imported(path)
    found: list[Path] = []
    try:
        with open_xml(path) as file:
            for _, element in ElementTree.iterparse(file):
                found += links(element, path)[1]
                element.clear()
    except (ElementTree.ParseError, EOFError, gzip.BadGzipFile, ValueError, LookupError):
        pass  # a table, or broken XML for which SUMO gives the better message
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    return [link for link in dict.fromkeys(found) if link.is_file()]


def _imported(path: Path) -> list[Path]:
    try:
        nodes = list(ast.walk(ast.parse(path.read_bytes())))
    except (SyntaxError, ValueError):  # its runs will say so
        return []
    names = [one.name for node in nodes if isinstance(node, ast.Import) for one in node.names]
    for node in (node for node in nodes if isinstance(node, ast.ImportFrom)):
        names += (f"{node.module or ''}.{one.name}" for one in node.names)
    # An absolute import may begin at the folder that holds the file's package.
    roots = [path.parent, *(x.parent for x in path.parents if (x / "__init__.py").is_file())]
    found = (
        root.joinpath(*parts[:count], *last)
        for root in roots
        for parts in (name.strip(".").split(".") for name in names)
        for count in range(1, len(parts) + 1)
        for last in ((), ("__init__",))
    )
    return [x for x in dict.fromkeys(one.with_suffix(".py") for one in found) if x.is_file()]


@cache
def versions() -> dict[str, str]:
    """`source` tells apart two checkouts that carry the same version number."""
    roots = [*(_PACKAGE / part for part in ("model", "control", "experiment")), networks()]
    digest = hashlib.sha256()
    for root in roots:
        for path in sorted(root.rglob("*"), key=Path.as_posix):
            if path.suffix in (".py", ".xml", ".sumocfg"):
                digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    packages = ("sumo-platoon", "eclipse-sumo", "libsumo", "numpy")
    return {name: version(name) for name in packages} | {"source": digest.hexdigest()[:12]}


def fingerprint(settings: Settings, digests: Mapping[str, str]) -> str:
    """Equal only if the settings, the input files' content and the software are equal."""
    text = json.dumps([settings.model_dump(mode="json"), digests, versions()], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:16]
