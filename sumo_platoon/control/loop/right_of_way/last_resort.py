"""The last resort: a site with a lock that stays is emptied, and left to its own signal."""

import math

from sumo_platoon.control.loop.right_of_way.cycles import story
from sumo_platoon.control.loop.right_of_way.wait_graph import WaitGraph
from sumo_platoon.control.loop.state.call import Call
from sumo_platoon.control.loop.state.commands import Commands
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.snapshot import Body

STANDSTILL = 60.0  # s
_LONGEST_LULL = 120.0  # s to wait for a moment with nobody inside, once the lock has gone
_SETTLED = 10.0  # s at rest inside, after which the site will not empty


class LastResort:
    """Its own signal never gets a site with somebody in it, whom SUMO's drivers might hit."""

    def __init__(self, scene: Scene) -> None:
        self._scene, self.active = scene, False
        self._stuck: list[Body | Call] = []
        self._story, self._cleared, self._blocked_at = "", math.inf, -math.inf

    @property
    def closing(self) -> bool:
        return bool(self._stuck) and not self.active

    def review(self, waits: WaitGraph, now: float) -> None:
        scene = self._scene
        stuck_inside = any(x.past_hold and x.body.waited > _SETTLED for x in scene.booked)
        if stuck_inside or scene.site.shares_a_signal:
            self._stuck, self._blocked_at = [], now
        elif not self._stuck and now > self._blocked_at + _SETTLED:
            ours = (x for x in waits.locked if x in scene.vehicles or x in scene.calls.values())
            self._stuck = [node for node in ours if waits.locked[node] >= STANDSTILL]
            self._story = story(waits.graph, self._stuck[0]) if self._stuck else ""

    def begins(self, now: float, commands: Commands) -> bool:
        """Once every light has gone through its yellow, and the last vehicle has left."""
        scene = self._scene
        driven = any(not one.released for one in scene.booked)
        if scene.lights.lit or driven or not self._is_empty():
            return False
        scene.log.fell_back(self._stuck[0], self._story, now)
        commands.signals |= dict.fromkeys(scene.site.signals, False)
        for light in scene.site.groups.rivals if commands.lights else ():
            commands.lights.pop(light, None)
        self.active, self._cleared = True, math.inf
        return True

    def ends(self, now: float, commands: Commands) -> bool:
        site, bodies = self._scene.site, self._scene.shared.snapshot.bodies
        here = (x for x in self._stuck if isinstance(x, Body) and bodies.get(x.id) is x)
        if any(body.lane in site.entries or body.lane in site.interior.lanes for body in here):
            return False
        self._cleared = min(self._cleared, now)
        if now < self._cleared + _LONGEST_LULL and not self._is_empty():
            return False
        commands.signals |= dict.fromkeys(site.signals, True)
        self.active, self._stuck = False, []
        return True

    def _is_empty(self) -> bool:
        """Whether nobody is inside, or too fast to stay outside."""
        site, on = self._scene.site, self._scene.shared.snapshot.on
        return on.keys().isdisjoint(site.interior.lanes) and not any(
            body.speed and body.stop > distance
            for lane, distance in site.distances.items()
            for body in on.get(lane, ())
        )
