"""The wait-for graph of all sites: who is locked, and where a lock can safely be broken.

A chain of waits that ends in somebody who moves, or who stands by choice, is no lock. A cycle is
one, and so is a chain that ends in nobody.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from sumo_platoon.control.loop.observe.room import FREE_ROAD, just_ahead
from sumo_platoon.control.loop.right_of_way.cycles import (
    Graph,
    Node,
    Wait,
    in_words,
    knots,
    shortest,
)
from sumo_platoon.control.loop.right_of_way.encounters import can_pass
from sumo_platoon.control.loop.right_of_way.neighbours import Escort
from sumo_platoon.control.loop.right_of_way.waits import User, imposed, is_held_by_us, waits_of
from sumo_platoon.control.loop.state.commands import Commands, Detour, Mode
from sumo_platoon.control.loop.state.constraints import Cause, Firmness, Wall, blocker_of
from sumo_platoon.control.loop.state.margins import REVIEW_EVERY
from sumo_platoon.control.loop.state.scene import Scene, Shared
from sumo_platoon.control.loop.state.snapshot import Body
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.network.reading import edge_of

_AT_REST = 1.0  # s from which a wait counts
_FOR_NOBODY = 5.0  # s that a start may take with no blocker
_FOR_GOOD = 20.0  # s at rest, after which SUMO's drivers are not expected to sort it out
Passage = tuple[Scene, User]


class WayOut(NamedTuple):
    rank: tuple[float, ...]  # the lowest is taken
    passage: Passage
    passes: dict[Node, Firmness]
    cycle: list[Node]


class WaitGraph:
    def __init__(self, scenes: Sequence[Scene], escort: Escort) -> None:
        self._scenes, self._escort, self._shared = scenes, escort, scenes[0].shared
        self._users: dict[Node, list[Passage]] = {}  # those at rest. One can be at two sites.
        self._passing: dict[Passage, None] = {}
        self._unexplained: dict[Node, float] = {}  # since when
        self._reviewed = -math.inf
        self._sent_round: set[Body] = set()  # since each last moved
        self.graph: dict[Node, list[Wait]] = {}
        self._held: dict[Node, float] = {}  # for how long in locks, since each last moved
        self.locked: dict[Node, float] = {}  # the same, for those that are in one now

    def review(self, now: float, commands: Commands) -> None:
        if (elapsed := now - self._reviewed) < REVIEW_EVERY - 1e-6:
            return
        self._reviewed, self._users, self.graph = now, {}, {}
        for scene in self._scenes:
            users: list[tuple[Node, User]] = [(call, call) for call in scene.calls.values()]
            for node, user in chain(scene.vehicles.items(), users):
                if self._stands(node, now):
                    self._users.setdefault(node, []).append((scene, user))
        for node in (nodes := list(self._users)):
            if node not in self.graph:
                self.graph[node] = waits = self._waits(node, now)
                nodes += (x.blocker for x in waits if x.blocker and self._stands(x.blocker, now))
        locked = [*self._break_cycles(now, commands), *self._wait_for_nobody(now)]
        held = {node: time for node, time in self._held.items() if node in self.graph}
        self.locked = {node: held[node] + elapsed if node in held else 0.0 for node in locked}
        self._held = held | self.locked
        self._sent_round &= self.graph.keys()

    def lapse(self, now: float) -> None:
        """What was given up holds again as soon as the blocker moves."""
        for scene, user in list(self._passing):
            here = user.present if isinstance(user, Vehicle) else bool(user.arrivals)
            for node, firmness in list(user.passes.items()):
                stands = here and self._stands(node, now)
                if not (stands and self._may_pass((scene, user), node, firmness, now)):
                    del user.passes[node]
                    scene.agenda.review_at = -math.inf
            if not user.passes:
                del self._passing[scene, user]

    def _may_pass(self, passage: Passage, other: Node, firmness: Firmness, now: float) -> bool:
        """SUMO's driver may set off with no warning once somebody else is out of its way."""
        if firmness is not Firmness.PRECAUTION:
            return firmness is Firmness.COURTESY
        own = getattr(passage[1], "body", None)
        awaited = (x.blocker for x in self.graph.get(other, ()) if not x.is_ours)
        stays = all(x is None or x is own or self._stands(x, now) for x in awaited)
        return stays and can_pass(*passage, other)

    def _stands(self, node: Node, now: float) -> bool:
        snapshot = self._shared.snapshot
        if isinstance(node, Body):
            return node.waited >= _AT_REST and snapshot.bodies.get(node.id) is node
        if node.shut:
            return node.crossing.edge in snapshot.halted
        return bool(node.arrivals) and now >= node.arrivals[0] + _AT_REST

    def _waits(self, node: Node, now: float) -> list[Wait]:
        passages, others = self._users.get(node, []), list[Wall]()
        if isinstance(node, Body):
            if node.itinerary and node.itinerary.stop and node.itinerary.stop.reached:
                return [Wait(None, Cause.CHOICE)]
            if ahead := _just_ahead(self._shared, node):  # nothing else matters before that moves
                return [Wait(ahead, Cause.AHEAD, is_ours=False)]
            if not any(is_held_by_us(*passage) for passage in passages):
                others += imposed(passages[0][0] if passages else self._scenes[0], node)
                if escorted := self._escort.vehicles.get(node):
                    others += escorted.hazards
                others = others or [Wall(None, Cause.CHOICE)]
        ours = (one for scene, user in passages for one in waits_of(scene, user, now))
        found = [Wait(blocker_of(one), one.cause) for one in ours]
        # A commanded vehicle that heeds SUMO's driver can be told not to.
        heeds = any(isinstance(x, Vehicle) and x.told.mode is Mode.OBEYING for _, x in passages)
        for one in others:
            wary = heeds and one.cause is Cause.GIVES_WAY and isinstance(one.blocker, Body)
            found.append(Wait(blocker_of(one), Cause.WARY if wary else one.cause, is_ours=wary))
        return [wait for wait in found if wait.blocker is not node]

    def _break_cycles(self, now: float, commands: Commands) -> Iterator[Node]:
        """In each knot, the shortest that can be broken. Yields all whom we hold in them."""
        for knot in knots(self.graph):
            inner = {node: [x for x in self.graph[node] if x.blocker in knot] for node in knot}
            held = [node for node in knot if any(wait.holds for wait in inner[node])]
            ways_out = (self._way_out(inner, x, one, now) for x in held for one in self._users[x])
            if found := min(filter(None, ways_out), key=lambda way: way.rank, default=None):
                self._let_pass(found.passage, found.passes, found.cycle, now)
            elif all(node.waited > _FOR_GOOD for node in knot if isinstance(node, Body)):
                self._miss_a_turn(inner, now, commands)
            yield from held

    def _miss_a_turn(self, knot: Graph, now: float, commands: Commands) -> None:
        """One that cannot get into its lane takes the lane that it is on, as a driver would."""
        for body in (x for x in knot if isinstance(x, Body) and not x.human):
            way, links = body.itinerary, self._shared.roads.links_from(body.lane)
            astray = way and way.change and len(way.lanes) == 1 and body not in self._sent_round
            if way and astray and not _just_ahead(self._shared, body):
                turns = tuple(sorted({edge_of(lane) for lane in links}))
                commands.detours[body.id] = Detour(way.edges, turns, way.stop and way.stop.edge)
                self._sent_round.add(body)
                scene = next((x for x in self._scenes if body in x.vehicles), self._scenes[0])
                words = in_words(self.graph, shortest(knot, body, [body]))
                scene.log.untangled(body, None, f"{words}; so it misses its turn", now)
                return

    def _way_out(self, knot: Graph, node: Node, passage: Passage, now: float) -> WayOut | None:
        """What one road user can give up in its knot."""
        ours = sorted((x for x in knot[node] if x.is_ours), key=lambda x: x.cause.firmness)
        firmest = {wait.blocker: wait.cause.firmness for wait in ours if wait.blocker}
        passes = {
            other: firmness
            for other, firmness in firmest.items()
            if passage[1].passes.get(other, -1) < firmness
            if self._may_pass(passage, other, firmness, now)
        }
        if not passes:
            return None
        cycle = min(([node, *shortest(knot, other, [node])] for other in passes), key=len)
        waited = node.waited if isinstance(node, Body) else 0.0
        still_waits = any(not (wait.is_ours and wait.blocker in passes) for wait in knot[node])
        rank = len(cycle), still_waits, max(passes.values()), -waited
        return WayOut(rank, passage, passes, cycle)

    def _wait_for_nobody(self, now: float) -> Iterator[Node]:
        """Those that we keep waiting with no constraint. They are made due at once."""
        alone = (node for node in self._users if not self.graph[node])
        self._unexplained = {node: self._unexplained.get(node, now) for node in alone}
        for node, since in self._unexplained.items():
            if now >= since + _FOR_NOBODY:
                for passage in (one for one in self._users[node] if node not in one[1].passes):
                    self._let_pass(passage, {node: Firmness.COURTESY}, [node], now)
                yield node

    def _let_pass(
        self, passage: Passage, passes: Mapping[Node, Firmness], cycle: list[Node], now: float
    ) -> None:
        scene, user = passage
        user.passes |= passes
        self._passing[passage], scene.agenda.review_at = None, -math.inf
        blocker = cycle[1] if cycle[1:] else None
        scene.log.untangled(cycle[0], blocker, in_words(self.graph, cycle), now)


def _just_ahead(shared: Shared, body: Body) -> Body | None:
    if (vehicle := shared.driving.get(body)) is None:
        return just_ahead(shared, body)
    near = (x for x in vehicle.leads if x.binds and x.wall < vehicle.motion.stop + FREE_ROAD)
    return next((lead.blocker.body for lead in near), None)
