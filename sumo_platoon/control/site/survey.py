"""Which junctions of a network can be controlled, and why the others cannot."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from sumo_platoon.control.site.demand import Demand, read_demand
from sumo_platoon.control.site.network import RAIL, connections_through, is_road, signal_of
from sumo_platoon.control.site.walks import junctions_walked
from sumo_platoon.errors import InputError

_RAIL = "Rail or tram traffic passes it. Remove the tracks there, or choose other junctions."
_NO_INTERNAL_LANES = (
    "The network has no internal lanes, so paths through the junction are unknown. Rebuild it: "
    "netconvert -s OLD.net.xml --no-internal-links false -o NEW.net.xml"
)
_UNREGULATED = (
    "It is unregulated, so SUMO would not report collisions there. "
    "Set its type to priority or traffic_light in netedit."
)
_PEDESTRIANS = (
    "Pedestrians walk over its crossings or roadway. "
    "Leave their walks out of the demand, or choose other junctions."
)
_SHOWN = 5  # ids or causes in one message


@dataclass(frozen=True, slots=True)
class Finding:
    """One node that vehicles pass."""

    id: str
    type: str  # SUMO's junction type
    signal: str | None
    refusal: str | None  # why it cannot be controlled, and the way round


@dataclass(frozen=True)
class Survey:
    net: Any
    demand: Demand
    findings: list[Finding]  # every node that vehicles pass, by id


def survey(net: Any, demand_files: Sequence[Path], humans: bool = False) -> Survey:
    """`demand_files` are additional and route files. They need not show that there are `humans`."""
    demand = read_demand(demand_files)
    demand.has_humans |= humans
    walked = junctions_walked(net, demand_files) if demand.has_people else set()
    trains = RAIL & demand.classes
    findings = [
        Finding(node.getID(), node.getType(), signal_of(node), _refusal(node, trains, walked))
        for node in sorted(net.getNodes(), key=lambda node: node.getID())
        if connections_through(node)
    ]
    refused = {found.signal: found for found in findings if found.signal and found.refusal}
    findings = [
        replace(found, refusal=f"It shares its signal with junction {other.id!r}. {other.refusal}")
        if found.signal and not found.refusal and (other := refused.get(found.signal))
        else found
        for found in findings
    ]
    return Survey(net, demand, findings)


def choose_junctions(survey: Survey, wanted: Sequence[str] | None) -> tuple[list[str], list[str]]:
    """The nodes to control, and warnings. `wanted` names nodes or signals; None is every signal.

    Nodes that share a signal are taken or left together.
    """
    net, findings = survey.net, survey.findings
    if wanted:
        named = {found.id: found for name in wanted for found in _named(name, findings, net)}
        if refused := [found for found in named.values() if found.refusal]:
            raise InputError(_refusals(refused))
        return sorted(named), []
    signalised = [found for found in findings if found.signal]
    if not signalised:
        busiest = sorted(
            findings, key=lambda found: -len(connections_through(net.getNode(found.id)))
        )
        raise InputError(
            "The network has no signalised junction. Name those to control with --junction, "
            f"such as {some(found.id for found in busiest)}."
            if findings
            else "The network has no junction that vehicles pass."
        )
    chosen = [found.id for found in signalised if not found.refusal]
    if not chosen:
        raise InputError(_refusals(signalised))
    return chosen, [
        f"Junction {found.id!r} keeps its own signal. {found.refusal}"
        for found in signalised
        if found.refusal
    ]


def _refusal(node: Any, trains: frozenset[str], walked: set[str]) -> str | None:
    links = connections_through(node)
    if node.getType().startswith("rail") or any(_is_rail(link, trains) for link in links):
        return _RAIL
    if not all(link.getViaLaneID() for link in links):
        return _NO_INTERNAL_LANES
    if "unregulated" in node.getType():
        return _UNREGULATED
    return _PEDESTRIANS if node.getID() in walked else None


def _is_rail(link: Any, trains: frozenset[str]) -> bool:
    # Lanes allow every class by default, so a shared one counts only if the demand has trains.
    source, target = link.getFromLane(), link.getToLane()
    return not is_road(source) or bool(trains & source.getPermissions() & target.getPermissions())


def _named(name: str, findings: Sequence[Finding], net: Any) -> list[Finding]:
    node = next((found for found in findings if found.id == name), None)
    if node and not node.signal:
        return [node]
    signal = node.signal if node else name
    if group := [found for found in findings if found.signal == signal]:
        return group
    if net.hasNode(name):
        raise InputError(f"No vehicle can pass node {name!r}. Choose a junction.")
    known = sorted({*(found.id for found in findings), *(f.signal for f in findings if f.signal)})
    near = get_close_matches(name, known, 1)
    hint = f"Did you mean {near[0]!r}?" if near else "`sumo-platoon inspect` lists them."
    raise InputError(f"The network has no junction or signal {name!r}. {hint}")


def _refusals(refused: Sequence[Finding]) -> str:
    by_cause: dict[str | None, list[str]] = {}
    for found in refused:
        by_cause.setdefault(found.refusal, []).append(found.id)
    lines = [f"Cannot control junction {some(ids)}. {cause}" for cause, ids in by_cause.items()]
    return "\n".join(lines[:_SHOWN])


def some(ids: Iterable[str]) -> str:
    names = [repr(name) for name in ids]
    more = f" and {len(names) - _SHOWN} more" if len(names) > _SHOWN else ""
    return ", ".join(names[:_SHOWN]) + more
