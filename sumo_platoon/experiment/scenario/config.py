"""SUMO's options as a dictionary. SUMO itself parses them, so synonyms and paths mean the same."""

import os
import re
import tempfile
import xml.etree.ElementTree as ET
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from urllib.parse import unquote

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.folders import write_atomically
from sumo_platoon.experiment.running.simulator import diverted, simulation
from sumo_platoon.experiment.settings import BUILT_IN

Options = dict[str, str]  # by full name; several files are joined by commas
NO_FILE = ("NUL", "nul", "/dev/null", "stdout", "STDOUT", "stderr", "STDERR", "-")
_INPUT_ENDINGS = ("-file", "-files", "replay.files", "-distances", "-path", "load-state")


def shipped(name: str) -> Path:
    """A folder that is inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parents[2]
    return package / name if (package / name).is_dir() else package.parent / name


def networks() -> Path:
    return shipped("networks")


def config_file(scenario: str) -> Path:
    if scenario in BUILT_IN:
        return networks() / scenario / f"{scenario}.sumocfg"
    path = Path(scenario).expanduser()
    if not path.is_file():
        problem = "is a folder" if path.is_dir() else "does not exist"
        raise InputError(
            f"The scenario {scenario!r} {problem}. Give {', '.join(BUILT_IN)} or a .sumocfg file."
        )
    if path.name.removesuffix(".gz").endswith((".net.xml", ".rou.xml", ".add.xml")):
        raise InputError(f"{scenario} is not a SUMO configuration. Give the .sumocfg that uses it.")
    return path.absolute()


def read_config(scenario: str) -> Options:
    """A scenario's own options, with absolute paths."""
    path = config_file(scenario)
    if "," in str(path):
        raise InputError(f"SUMO splits paths at commas, so it cannot read {path}. Rename it.")
    options = parse_options(["--configuration-file", str(path)])
    if "net-file" not in options:
        raise InputError(f"{scenario} names no net-file. Give a SUMO configuration (.sumocfg).")
    return options


def parse_options(arguments: Sequence[str]) -> Options:
    """Command-line options of SUMO, with absolute paths."""
    if not arguments:
        return {}
    with tempfile.TemporaryDirectory() as scratch:
        saved = _saved([*arguments, "--save-configuration"], Path(scratch))
        options = {element.tag: element.attrib["value"] for element in saved}
        for name in options.keys() & _file_options():
            paths = [unquote(part) for part in options[name].split(",") if part]
            options[name] = ",".join(_meant(path, Path(scratch)) for path in paths)
    return options


def _meant(saved: str, base: Path) -> str:
    """SUMO drops the blanks round a name as it loads it, but saves them after the folder."""
    if (name := saved.strip()) in NO_FILE:
        return name
    cuts = (base / name[: x.start()] / name[x.end() :] for x in re.finditer(r"(?<=/)\s+", name))
    readings = [base / name, *cuts]
    return os.path.normpath(next((x for x in readings if x.exists()), readings[-1]))


def _saved(arguments: Sequence[str], scratch: Path) -> list[ET.Element]:
    """The options that SUMO writes to the file named after `arguments`."""
    path = scratch / "options.xml"
    with diverted(1), simulation([*arguments, str(path)]):  # `verbose` would name our file
        pass
    if not path.exists():
        raise InputError("With those SUMO options, SUMO would not simulate. Leave them out.")
    return [element for element in ET.parse(path).iter() if "value" in element.attrib]


@cache
def _file_options() -> frozenset[str]:
    with tempfile.TemporaryDirectory() as scratch:
        template = _saved(["--save-template"], Path(scratch))
    return frozenset(element.tag for element in template if element.get("type") == "FILE")


def is_output(name: str) -> bool:
    """Whether an option names a file that SUMO writes."""
    if name.startswith("device.") and name.endswith(".file"):
        return True
    return name in _file_options() and not name.endswith(_INPUT_ENDINGS)


def files(options: Options, name: str) -> list[Path]:
    return [Path(part) for part in options.get(name, "").split(",") if part]


def write_config(options: Options, path: Path) -> None:
    root = ET.Element("configuration")
    for name, value in options.items():
        if value:
            escaped = value.replace("%", "%25") if name in _file_options() else value
            ET.SubElement(root, name, value=escaped)
    write_xml(root, path)


def write_xml(root: ET.Element, path: Path) -> None:
    ET.indent(root, "    ")
    write_atomically(path, ET.tostring(root, encoding="utf-8", xml_declaration=True) + b"\n")
