"""The last resort: a site at a standstill is left to its own signal until it is clear."""

import math

from sumo_platoon.control.loop.observe.rings import closes_a_ring
from sumo_platoon.control.loop.observe.room import Counting, gap_ahead, room_to_leave
from sumo_platoon.control.loop.state.commands import Commands
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.snapshot import Body
from sumo_platoon.control.loop.state.vehicle import Vehicle

STANDSTILL = 60.0  # s
_LONGEST_LULL = 120.0  # s to wait for a moment with nobody inside, once the site is clear
_FREE_ROAD = 1.0  # m


class Fallback:
    def __init__(self, scene: Scene) -> None:
        self._scene, self.active = scene, False
        self._moved = -math.inf  # when a booked vehicle last did
        self._stuck: list[Body] = []
        self._cleared = math.inf

    def begins(self, now: float, commands: Commands) -> bool:
        """Nobody in the site moves, and those outside can stop, so SUMO can take over at once."""
        scene = self._scene
        if any(vehicle.past_hold and not vehicle.body.waited for vehicle in scene.booked):
            self._moved = now
        if now < self._moved + STANDSTILL:
            return False
        waiting = [one for one in scene.vehicles.values() if one.body.waited >= STANDSTILL]
        crossed = any(call.occupied for call in scene.calls.values())
        if not waiting or crossed or any(_stands_by_choice(vehicle) for vehicle in scene.booked):
            return False
        if not (able := [vehicle for vehicle in waiting if self._could_move(vehicle)]):
            return False
        scene.log.intervene(max(able, key=lambda one: one.body.waited), "fallback", None, now)
        commands.signals |= dict.fromkeys(scene.site.signals, False)
        self._stuck = [vehicle.body for vehicle in (*able, *scene.booked)]
        self.active, self._cleared = True, math.inf
        return True

    def ends(self, now: float, commands: Commands) -> bool:
        site, snapshot = self._scene.site, self._scene.shared.snapshot
        self._stuck = [
            body
            for body in self._stuck
            if snapshot.bodies.get(body.id) is body
            and (body.lane in site.entries or body.lane in site.interior.lanes)
        ]
        if self._stuck:
            return False
        self._cleared = min(self._cleared, now)
        if now < self._cleared + _LONGEST_LULL and not self._is_empty():
            return False
        commands.signals |= dict.fromkeys(site.signals, True)
        self.active, self._moved = False, now
        return True

    def _could_move(self, vehicle: Vehicle) -> bool:
        way, scene = vehicle.way, self._scene
        if _stands_by_choice(vehicle) or vehicle.motion.x < way.near:
            return False
        if way.path is None:
            return way.wanted_lane is not None
        if vehicle.released or vehicle.motion.x < way.ours_from:
            return False
        free = gap_ahead(scene, vehicle.body) >= _FREE_ROAD and not way.rests
        if not free or vehicle.past_hold:
            return free
        room = room_to_leave(scene, vehicle.body, way.path, Counting.NONE)
        return room and not closes_a_ring(scene, vehicle)

    def _is_empty(self) -> bool:
        """Whether nobody is inside, or too fast to stay outside."""
        site, on = self._scene.site, self._scene.shared.snapshot.on
        return on.keys().isdisjoint(site.interior.lanes) and not any(
            body.speed and body.stop > distance
            for lane, distance in site.distances.items()
            for body in on.get(lane, ())
        )


def _stands_by_choice(vehicle: Vehicle) -> bool:
    itinerary = vehicle.body.itinerary
    return vehicle.motion.overridden or bool(
        itinerary and itinerary.stop and itinerary.stop.reached
    )
