"""Vehicles that cannot reach the junction from their lane. SUMO changes their lane; we help."""

import math
from collections.abc import Iterator

from sumo_platoon.control.loop.observe.ways import Ways
from sumo_platoon.control.loop.state.commands import REQUEST_TIME
from sumo_platoon.control.loop.state.rules import LINE_MARGIN
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Astray, Vehicle
from sumo_platoon.control.site.poses import RUN_UP

_ROOM_TO_CHANGE = 30.0  # m; with less road beyond its own lane, it changes where it is
_NEAR_THE_LINE = 2.0  # m; from here SUMO's own way of swapping lanes works
_STAGGER = 16.0  # m
_PATIENCE = 20.0  # s of waiting outside the conflict zones, after which it may try further on


def urge(scene: Scene, ways: Ways, vehicle: Vehicle, requests: dict[str, int]) -> None:
    """Ask it to change now, and set where it waits until it has."""
    body, motion, kind = vehicle.body, vehicle.motion, vehicle.type
    goes_on = isinstance(vehicle.way, Astray) and vehicle.way.goes_on
    vehicle.way = astray = ways.astray(body)._replace(goes_on=goes_on)
    scene.astray.pop(vehicle, None)
    if body.itinerary is None or not ways.passes(body) or body.lane not in scene.site.entries:
        return
    end, change = motion.start + scene.site.roads.length(body.lane), body.itinerary.change
    if wanted := body.wanted_lane:
        vehicle.way = astray = astray._replace(wanted_lane=wanted)
        # The request names a lane by its index, so it must end before the edge does.
        room = end - motion.x > (motion.v + kind.accel) * 2 * REQUEST_TIME
        if room and not scene.driven_elsewhere(vehicle):
            requests[body.id] = int(wanted.rpartition("_")[2])
    if end < -_ROOM_TO_CHANGE:
        return
    hold, scene.astray[vehicle] = scene.rules.hold_from(body.lane, body.traits), None
    if astray.wanted_lane:
        hold = min(hold, end - LINE_MARGIN)
    if goes_on or _may_go_on(scene, vehicle, astray, hold):
        vehicle.way = astray._replace(goes_on=True)
    elif change > 0 and hold < -_NEAR_THE_LINE:
        # Two that want each other's lanes must not wait side by side.
        wait_at = max(hold - _STAGGER, motion.start + kind.length)
        vehicle.way = astray._replace(hold=hold, wait_at=wait_at)
    else:
        vehicle.way = astray._replace(hold=hold)


def keep_out_of_zones(scene: Scene, vehicle: Vehicle, requests: dict[str, int]) -> None:
    """One on the right lane keeps it where the next lane lies in a zone that it has not booked."""
    body, site, rules = vehicle.body, scene.site, scene.rules
    if body.lane not in site.approaches or (vehicle.booked and vehicle.motion.seen_x < 0):
        return
    reach = (body.speed + vehicle.type.accel) * REQUEST_TIME - site.roads.length(body.lane)
    if body.position + reach < 0 and not body.wanted_lane and body.waited < _PATIENCE:
        beside = rules.hold_beside(body.lane, body.traits)
        if (
            beside < body.stop + reach
            and beside < rules.hold(body.lane, body.traits) - _NEAR_THE_LINE
        ):
            requests[body.id] = int(body.lane.rpartition("_")[2])


def swept_by(scene: Scene, vehicle: Vehicle) -> Iterator[Vehicle]:
    """Those of them that stand, or may come, where `vehicle` would sweep as it turns."""
    for other in scene.astray:
        goes_on = other.way.path is None and other.way.goes_on
        reaches = 0.0 if goes_on else other.motion.stop
        if reaches > -RUN_UP - 1 and reaches > _swept_from(scene, vehicle, other):
            yield other


def _may_go_on(scene: Scene, vehicle: Vehicle, astray: Astray, hold: float) -> bool:
    """Past its waiting place: if it cannot change there, and nobody is about to sweep by."""
    if vehicle.motion.x < astray.near:
        return False
    if astray.wanted_lane and hold > vehicle.motion.start + vehicle.type.length:
        swapping = any(
            other.way.path is None and other.way.wanted_lane
            for other in scene.vehicles.values()
            if other.body.lane == astray.wanted_lane
        )
        if not (swapping and vehicle.body.waited > _PATIENCE):
            return False
    return all(_swept_from(scene, other, vehicle) > 0 for other in scene.booked)


def _swept_from(scene: Scene, turning: Vehicle, other: Vehicle) -> float:
    """The position from which `turning` could touch `other` before its stop line."""
    if turning.way.path is None:
        return math.inf
    own, lines = turning.way.path.movement, scene.site.lines_from(other.body.lane)
    lines = [other.body.lane] if other.body.lane in lines else lines
    sizes = turning.body.traits.size, other.body.traits.size
    conflicts = (
        conflict
        for movement in scene.site.interior.movements
        if movement.source in lines and movement.source != own.source
        for conflict in scene.rules.conflicts(own, sizes[0], movement, sizes[1])
    )
    return min((c.enter for c in conflicts if c.enter < 0), default=math.inf)
