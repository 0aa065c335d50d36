"""Which junctions of a network can be controlled, and why the others cannot."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from sumo_platoon.control.demand.files import Demand, read_demand
from sumo_platoon.control.network.crossings import crossings_at
from sumo_platoon.control.network.reading import RAIL, connections_through, signal_of
from sumo_platoon.errors import InputError

_RAILWAY = "It is a level crossing or a rail signal, and those stay SUMO's. Choose another."
_NO_INTERNAL_LANES = (
    "The network has no internal lanes, so paths through the junction are unknown. Rebuild it: "
    "netconvert -s OLD.net.xml --no-internal-links false -o NEW.net.xml"
)
_UNREGULATED = (
    "It is unregulated, so SUMO would not report collisions there. "
    "Set its type to priority or traffic_light in netedit."
)
_GROUPED = (
    "A crossing shares its light with another link, so it cannot get a walk signal of its own. "
    "Rebuild it: netconvert -s OLD.net.xml --tls.ungroup-signals -o NEW.net.xml"
)
_SHOWN = 5  # ids in one message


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
    findings = [
        Finding(
            node.getID(),
            node.getType(),
            None if _is_railway(node) else signal_of(node),
            _refusal(net, node, demand),
        )
        for node in sorted(net.getNodes(), key=lambda node: node.getID())
        if connections_through(node)
    ]
    refused = {found.signal: found for found in findings if found.signal and found.refusal}
    findings = [
        replace(found, refusal=other.refusal)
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
    kept = _by_cause([found for found in signalised if found.refusal], "")
    return chosen, ["These junctions keep their own signal.\n" + kept] if kept else []


def with_riders(survey: Survey, chosen: Sequence[str]) -> Survey:
    """Trams have human drivers. So do bicycles, if every chosen junction has a light for them."""
    nodes, demand = list(map(survey.net.getNode, chosen)), survey.demand
    riders = {name for name in RAIL & demand.classes if any(_passes(name, x) for x in nodes)}
    if all(map(signal_of, nodes)):
        riders.add("bicycle")  # also those that no file foretells
    has_humans = demand.has_humans or not riders.isdisjoint(demand.classes)
    demand = replace(demand, riders=frozenset(riders), has_humans=has_humans)
    return replace(survey, demand=demand)


def _passes(vclass: str, node: Any) -> bool:
    links = connections_through(node)
    return any(x.getFromLane().allows(vclass) and x.getToLane().allows(vclass) for x in links)


def _is_railway(node: Any) -> bool:
    return bool(node.getType().startswith("rail"))


def _refusal(net: Any, node: Any, demand: Demand) -> str | None:
    if _is_railway(node):
        return _RAILWAY
    if not all(link.getViaLaneID() for link in connections_through(node)):
        return _NO_INTERNAL_LANES
    if "unregulated" in node.getType():
        return _UNREGULATED
    for crossing in crossings_at(net, node.getID()) if demand.has_people else ():
        for signal, index in crossing.lights:
            if sum(link[2] == index for link in net.getTLS(signal).getConnections()) > 1:
                return _GROUPED
    return None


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
    return _by_cause(refused, "Cannot control junction ")


def _by_cause(refused: Sequence[Finding], lead: str) -> str:
    by_cause: dict[str | None, list[str]] = {}
    for found in refused:
        by_cause.setdefault(found.refusal, []).append(found.id)
    return "\n".join(f"{lead}{some(ids)}. {cause}" for cause, ids in by_cause.items())


def some(ids: Iterable[str]) -> str:
    names = [repr(name) for name in ids]
    more = f" and {len(names) - _SHOWN} more" if len(names) > _SHOWN else ""
    return ", ".join(names[:_SHOWN]) + more
