"""The rules of the road that are in the network file, and that sumolib does not read."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from sumo_platoon.control.network.reading import edge_of
from sumo_platoon.control.network.spellings import number
from sumo_platoon.control.network.xml_files import elements


@dataclass
class Regulations:
    class_limits: dict[str, dict[str, float]] = field(default_factory=dict)  # by edge type, in m/s
    # The classes that may not change from one lane to another.
    solid_lines: dict[tuple[str, str], frozenset[str]] = field(default_factory=dict)


def read_regulations(files: Sequence[Path]) -> Regulations:
    """From the network and the additional files."""
    from sumolib.net.lane import SUMO_VEHICLE_CLASSES

    found = Regulations()
    for item in elements(files, {"type", "lane"}):
        name = item.get("id", "")
        for limit in item.iter("restriction"):
            if speed := number(limit.get("speed")):
                found.class_limits.setdefault(name, {})[limit.get("vClass", "")] = speed
        for side, shift in (("changeLeft", 1), ("changeRight", -1)):
            if "all" not in (allowed := item.get(side, "all").split()):
                beside = f"{edge_of(name)}_{int(item.get('index', 0)) + shift}"
                found.solid_lines[name, beside] = frozenset(SUMO_VEHICLE_CLASSES).difference(
                    allowed
                )
    return found
