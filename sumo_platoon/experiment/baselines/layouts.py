"""The network under a signal layout: the scenario's own phases, or ones that netconvert builds."""

import tempfile
import xml.etree.ElementTree as ET
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from sumo_platoon.control.network.reading import read_network, signal_of
from sumo_platoon.control.network.roads import Roads, roads_of
from sumo_platoon.control.site.survey import some
from sumo_platoon.errors import InputError
from sumo_platoon.experiment.running.simulator import netconvert
from sumo_platoon.experiment.scenario import Scenario
from sumo_platoon.experiment.scenario.config import write_xml
from sumo_platoon.experiment.scenario.copies import read_xml
from sumo_platoon.experiment.settings import Layout

_REBUILT = {
    "own": [],  # for junctions that have no signal of their own
    "opposites": ["--tls.layout", "opposites"],
    "permissive": ["--tls.layout", "opposites", "--tls.left-green.time", "0"],
    "incoming": ["--tls.layout", "incoming"],
}
_KEEP = ("--offset.disable-normalization", "--precision", "3")


def signals(scenario: Scenario) -> dict[str, str]:
    """The signal's id for each chosen junction. A junction without one lends its own id."""
    return {node: signal_of(scenario.net.getNode(node)) or node for node in scenario.junctions}


def apply_layout(scenario: Scenario, layout: Layout) -> None:
    """Change the scenario's files and network. Junctions that were not chosen keep their control.

    The network itself is rebuilt, as who yields on a shared green depends on the phases.
    """
    rebuilt = {
        node: signal
        for node, signal in signals(scenario).items()
        if layout != "own" or not signal_of(scenario.net.getNode(node))
    }
    if rebuilt:
        _rebuild_signals(scenario, rebuilt, _REBUILT[layout])
    # A timetable of programs would replace ours.
    _drop(scenario, "wautJunction", "junctionID", signals(scenario).values())


def put_up_stop_signs(scenario: Scenario) -> None:
    """In place of the chosen junctions' own control."""
    _rebuild_signals(scenario, signals(scenario), None)


def fit_for_humans(scenario: Scenario) -> None:
    """Each chosen junction needs a signal, and places where turning drivers wait for a gap.

    Those are made as for a baseline's `permissive` layout. Other junctions stay as they are.
    """
    roads, named = roads_of(scenario.net), signals(scenario)
    bare = {node for node in named if not signal_of(scenario.net.getNode(node))}
    # Where netconvert has made such places before, it had its reasons for leaving some out.
    old = not any(link.via[1:] for node in named for link in roads.links_at(node))
    old &= not scenario.has_state
    unfit = {named[node] for node in named if node in bare or (old and _has_turns(roads, node))}
    if rebuilt := {node: signal for node, signal in named.items() if signal in unfit}:
        _rebuild_signals(scenario, rebuilt, _REBUILT["permissive"])
    for nodes, what in ((bare, "a signal"), (rebuilt.keys() - bare, "places to wait for a gap")):
        if nodes:
            scenario.warnings.append(
                f"For the human drivers, junction {some(sorted(nodes))} was given {what}."
            )


def _has_turns(roads: Roads, node: str) -> bool:
    links = roads.links_at(node)
    return any(roads.turns_across(link, other) for link in links for other in links)


def _rebuild_signals(scenario: Scenario, nodes: dict[str, str], layout: list[str] | None) -> None:
    if scenario.has_state:
        raise InputError(
            f"This controller has to rebuild junction {some(sorted(nodes))}, and the saved state "
            "would not fit it. Leave out load-state, or keep to the scenario's own signals."
        )
    _rebuild(scenario.paths("net-file")[0], nodes, layout)
    scenario.rebuilt = True
    scenario.survey = replace(scenario.survey, net=read_network(scenario.paths("net-file")[0]))
    # A rebuilt signal numbers its links anew.
    _drop(scenario, "tlLogic", "id", nodes.values())
    _drop(scenario, "wautJunction", "junctionID", nodes.values())


def _drop(scenario: Scenario, tag: str, key: str, names: Collection[str]) -> None:
    for path in scenario.paths("additional-files"):
        root = read_xml(path)
        if stale := [element for element in root.findall(tag) if element.get(key) in names]:
            root[:] = [element for element in root if element not in stale]
            write_xml(root, path)


def _rebuild(net: Path, nodes: dict[str, str], layout: list[str] | None) -> None:
    """With no layout, they get stop signs."""
    patch = ET.Element("nodes")
    for node, signal in nodes.items():
        kind = (
            {"type": "allway_stop"} if layout is None else {"type": "traffic_light", "tl": signal}
        )
        ET.SubElement(patch, "node", kind, id=node)
    with tempfile.TemporaryDirectory() as scratch:
        bare, signalled = Path(scratch, "bare.net.xml"), Path(scratch, "signals.nod.xml")
        write_xml(patch, signalled)
        # --tls.rebuild would take every signal, so the chosen ones are removed and put back.
        write_xml(_without_signals(read_xml(net), nodes), bare)
        netconvert("-s", bare, "-n", signalled, "-o", net, *_KEEP, *layout or ())


def _without_signals(root: ET.Element, nodes: dict[str, str]) -> ET.Element:
    """netconvert's own --tls.unset would mark the links as never to be signalled again."""
    names = set(nodes.values())
    root[:] = [part for part in root if part.tag != "tlLogic" or part.get("id") not in names]
    for part in root:
        if part.tag == "junction" and part.get("type") != "internal":
            part.set("customShape", "1")  # or every road would be cut to a new length
            if part.get("id") in nodes:
                part.set("type", "priority")
        elif part.tag == "connection" and part.get("tl") in names:
            for key in ("tl", "linkIndex", "linkIndex2"):
                part.attrib.pop(key, None)
    return root
