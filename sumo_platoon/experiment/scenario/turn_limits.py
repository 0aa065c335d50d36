"""Giving an older network the speed limits in turns that netconvert now sets."""

from pathlib import Path

from sumo_platoon.control.network.reading import read_network
from sumo_platoon.control.network.roads import roads_of
from sumo_platoon.control.network.spellings import number
from sumo_platoon.control.network.turn_speeds import TURN_LIMIT, turn_speed
from sumo_platoon.experiment.scenario.config import write_xml
from sumo_platoon.experiment.scenario.copies import network_root, read_xml

_MARK = "limitTurnSpeed"  # netconvert keeps to this when it rebuilds a network


def limit_turns(path: Path, setting: float | str | None) -> list[str]:
    """Change the copy at `path`, and nothing but its speeds. Returns what the user must be told."""
    root = network_root(path)
    if root is None or isinstance(setting, str):
        return []
    if setting is None and (number(root.get(_MARK)) or 0) > 0:
        return []
    roads, sideways = roads_of(read_network(path)), setting or TURN_LIMIT
    speeds = {
        lane: turn_speed(roads, link, sideways)
        for node in roads.net.getNodes()
        for link in roads.links_at(node.getID())
        for lane in link.via
    }
    root, slowed = read_xml(path), 0
    for lane in root.iter("lane"):
        if (speed := speeds.get(lane.attrib["id"], 1e9)) < float(lane.attrib["speed"]) - 0.01:
            lane.set("speed", f"{speed:.2f}")
            slowed += 1
    if slowed:
        root.set(_MARK, f"{sideways:g}")
        write_xml(root, path)
    if setting or not slowed:
        return []
    return [
        "The network has no speed limits in turns, so they were added for every controller, at "
        f"{sideways:g} m/s² sideways. --turn-limit off leaves them out."
    ]
