"""Cycles in a graph of waits, and chains of waits in words."""

from collections.abc import Collection, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, zip_longest
from typing import NamedTuple

from sumo_platoon.control.loop.state.call import Call
from sumo_platoon.control.loop.state.constraints import Cause
from sumo_platoon.control.loop.state.snapshot import Body

Node = Body | Call


class Wait(NamedTuple):
    blocker: Node | None
    cause: Cause
    is_ours: bool = True  # false where we only infer what SUMO's driver waits for

    @property
    def holds(self) -> bool:
        """Whether it would end with our control. A place in a queue would not."""
        return self.is_ours and self.cause is not Cause.AHEAD


Graph = Mapping[Node, Sequence[Wait]]  # of those at rest


def knots(graph: Graph) -> list[list[Node]]:
    """The groups in which everybody waits, by way of others, for everybody."""
    onward = {
        node: [x.blocker for x in graph[node] if x.blocker and x.blocker in graph] for node in graph
    }
    found: list[list[Node]] = []
    while True:
        try:
            TopologicalSorter(onward).prepare()
            return found
        except CycleError as error:
            start: Node = error.args[1][0]
        back: dict[Node, list[Node]] = {node: [] for node in onward}
        for node, others in onward.items():
            for other in others:
                back[other].append(node)
        knot = _reached(onward, start) & _reached(back, start)
        found += [[node for node in onward if node in knot]] * (len(knot) > 1)
        onward |= {node: [] for node in knot}


def _reached(links: Mapping[Node, Sequence[Node]], start: Node) -> set[Node]:
    found, frontier = {start}, [start]
    for node in frontier:
        frontier += (new := {*links[node]} - found)
        found |= new
    return found


def shortest(graph: Graph, start: Node, ends: Collection[Node]) -> list[Node]:
    """A chain of waits to one of the `ends`. Only `start` if there is none."""
    chains, seen = [[start]], {start}
    for chain in chains:
        for other in (wait.blocker for wait in graph.get(chain[-1], ()) if wait.blocker):
            if other in ends:
                return [*chain, other]
            if other not in seen:
                seen.add(other)
                chains.append([*chain, other])
    return [start]


def story(graph: Graph, node: Node) -> str:
    """From there into a cycle and round it, or else to where the waits end."""
    locked = [one for knot in knots(graph) for one in knot]
    chain = [node] if node in locked else shortest(graph, node, locked)
    if chain[-1] in locked:
        return in_words(graph, chain + shortest(graph, chain[-1], chain[-1:])[1:])
    ends = [one for one in graph if not any(wait.blocker in graph for wait in graph[one])]
    return in_words(graph, [node] if node in ends else shortest(graph, node, ends))


def in_words(graph: Graph, chain: Sequence[Node]) -> str:
    """With each queue cut short."""
    waits = [next(x for x in graph[one] if x.blocker is two) for one, two in pairwise(chain)]
    last, ending = chain[-1], list[str]()
    if last not in chain[:-1] and graph.get(last):
        waits.append(max(graph[last], key=lambda wait: wait.blocker is not None))
    elif last not in chain[:-1]:
        ending = ["waits for nobody"]
    steps = [
        f"{wait.cause.words} {_name(wait.blocker)}".strip()
        for wait, then in zip_longest(waits, waits[1:])
        if not (then and wait.cause is then.cause is Cause.AHEAD and then.blocker not in chain[:-1])
    ]
    return f"{_name(chain[0])} {', who '.join(steps + ending)}"


def _name(node: Node | None) -> str:
    if isinstance(node, Body):
        return f"{'driver' if node.human else 'vehicle'} {node.id!r}"
    return f"a pedestrian at {node.crossing.edge!r}" if node else ""
