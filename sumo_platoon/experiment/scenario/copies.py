"""Copies of a scenario's XML files that read from where they did and write into the run folder."""

import re
import xml.etree.ElementTree as ET
import zlib
from pathlib import Path

from sumo_platoon.control.network.xml_files import open_xml
from sumo_platoon.errors import InputError
from sumo_platoon.experiment.scenario.config import NO_FILE

OUTPUTS = "outputs"  # the folder for what the scenario itself asks SUMO to write
_READERS = ("rerouter", "variableSpeedSign", "calibrator")  # their `file` is an input
_INPUTS = ("edgesFile", "imgFile", "osgFile")
_OUTPUT_PARAMETERS = ("device.ssm.file", "device.toc.file")
_HIDES = re.compile(r"has\.(tripinfo|emissions)\.device|device\.(tripinfo|emissions)\.probability")
_DEEPEST_INCLUDE = 20
_UNREADABLE = (OSError, ET.ParseError, EOFError, ValueError, LookupError, zlib.error)


class UnreadableError(InputError):
    """A file that is missing or is not XML."""

    def __init__(self, path: Path, cause: object) -> None:
        super().__init__(f"Cannot read {path}: {cause}.")
        self.path = path


class Copier:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._outputs: dict[Path, str] = {}
        self.dropped: set[str] = set()  # attributes and parameters that would bend a measure

    def output(self, path: Path) -> str:
        """Where an output goes instead, relative to the run folder."""
        if str(path) in NO_FILE:
            return str(path)
        if path not in self._outputs:
            (self._folder / OUTPUTS).mkdir(exist_ok=True)
            taken = f"{OUTPUTS}/{path.name}" in self._outputs.values()
            prefix = f"{len(self._outputs)}-" if taken else ""
            self._outputs[path] = f"{OUTPUTS}/{prefix}{path.name}"
        return self._outputs[path]

    def read(self, path: Path, depth: int = 0) -> ET.Element:
        """A file's root, with the files that it includes put in place."""
        if depth > _DEEPEST_INCLUDE:
            raise InputError(f"{path} includes itself. Remove that <include>.")
        root = read_xml(path)
        for parent in list(root.iter()):
            self._redirect(parent, path.parent)
            if parent.find("include") is not None:
                parent[:] = [new for old in parent for new in self._included(old, path, depth)]
        return root

    def _included(self, element: ET.Element, source: Path, depth: int) -> list[ET.Element]:
        if element.tag != "include":
            return [element]
        root = self.read(source.parent / element.get("href", ""), depth + 1)
        return [root] if root.keys() else list(root)  # a bare root is only a wrapper

    def _redirect(self, element: ET.Element, base: Path) -> None:
        for key, value in list(element.items()):
            if key.startswith("{"):  # a schema, which SUMO might fetch over the network
                del element.attrib[key]
            elif key in _INPUTS or (key == "file" and element.tag in _READERS):
                element.set(key, value and str(base / value))
            elif key in ("file", "dest", "output") and value not in ("", *NO_FILE):
                # SUMO takes a calibrator's output from the working folder, not from its file's.
                home = self._folder.absolute() if element.tag == "calibrator" else Path()
                element.set(key, str(home / self.output(base / value)))
        if element.attrib.pop("collisionMinGapFactor", None):
            self.dropped.add("collisionMinGapFactor")
        for parameter in element.findall("param"):
            key, value = parameter.get("key", ""), parameter.get("value", "")
            if _HIDES.fullmatch(key):
                element.remove(parameter)
                self.dropped.add(key)
            writes = key in _OUTPUT_PARAMETERS or (key == "file" and element.tag == "tlLogic")
            if writes and value not in ("", *NO_FILE):
                parameter.set("value", self.output(base / value))


def network_root(path: Path) -> ET.Element | None:
    """Only its attributes are sure to be there. None if it cannot be read."""
    try:
        with open_xml(path) as source:
            root: ET.Element = next(ET.iterparse(source, ("start",)))[1]
    except _UNREADABLE:
        return None
    return root


def check_network(path: Path) -> None:
    """SUMO crashes on a network that states no version. It explains other faults itself."""
    if (root := network_root(path)) is None:
        return
    if root.tag != "net" or not root.get("version"):
        raise InputError(
            f'{path} is not a SUMO network, which starts with <net version="...">. '
            "Build one with netconvert or netedit."
        )


def read_xml(path: Path) -> ET.Element:
    try:
        with open_xml(path) as source:
            return ET.parse(source).getroot()
    except _UNREADABLE as error:
        raise UnreadableError(path, getattr(error, "strerror", None) or error) from None
