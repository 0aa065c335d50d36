"""A vehicle's place in the order of bookings, and whom it must yield to from there."""

import math
from collections.abc import Iterator, Sequence

from sumo_platoon.control.loop.rules import leaves_at
from sumo_platoon.control.loop.scene import Scene
from sumo_platoon.control.loop.vehicle import Booking, Foe, Lead, Vehicle
from sumo_platoon.control.site.poses import SAMPLING
from sumo_platoon.control.site.zones import Conflict


def find_foes(scene: Scene, vehicle: Vehicle, booking: Booking, earlier: Sequence[Vehicle]) -> None:
    """Of the earlier vehicles alike on one movement, the last shields us from the rest."""
    kind, margins, gap = vehicle.type, scene.shared.margins, vehicle.body.traits.min_gap
    booking.foes, booking.merges = list(booking.later), []
    seen = set()
    for other in reversed(earlier):
        if (
            other.way.path is None
            or (alike := (other.way.path.movement, other.body.traits.size)) in seen
        ):
            continue
        seen.add(alike)
        for conflict in _conflicts(scene, other, vehicle):
            if conflict.from_one_lane or vehicle.motion.seen_x > conflict.exit:
                continue
            leave = leaves_at(conflict, gap) + 2 * margins.noise
            booking.foes.append(Foe(other, conflict.enter, leave))
            if conflict.kind == "merge":
                behind = other.type.length + conflict.offset + gap
                pad, decel = margins.pad(kind), max(kind.decel, other.type.decel)
                distance = max(behind, conflict.lag + SAMPLING) + pad
                floor = conflict.enter - pad
                booking.merges.append(
                    Lead(other, distance, decel, gap, conflict.leave, floor, True)
                )


def place_out_of_turn(scene: Scene, vehicle: Vehicle, booking: Booking) -> int:
    """Put one that cannot stay outside into the order, as late as it can go. Returns its place.

    Those that it cannot yield to come after it, and so do those that cannot pass them.
    """
    before, after = list[Vehicle](), list[Vehicle]()
    for other in scene.booked:
        if other is not vehicle:
            blocked = any(not _can_lead(scene, other, ahead) for ahead in after)
            (after if blocked or _must_follow(scene, vehicle, other) else before).append(other)
    booking.out_of_turn = True
    booking.later = [foe for other in after for foe in _unable_to_yield(scene, vehicle, other)]
    scene.booked[:] = [*before, vehicle, *after]
    return len(before)


def _conflicts(scene: Scene, leader: Vehicle, follower: Vehicle) -> tuple[Conflict, ...]:
    first, second = leader.way.path, follower.way.path
    if first is None or second is None:
        return ()
    sizes = leader.body.traits.size, follower.body.traits.size
    return scene.rules.conflicts(first.movement, sizes[0], second.movement, sizes[1])


def _yields(conflict: Conflict, leader: Vehicle, follower: Vehicle) -> bool:
    """Whether the follower can still keep to this order."""
    ahead, behind = leader.motion.seen_x, follower.motion.seen_x
    if ahead >= conflict.leave or behind > conflict.exit:
        return True
    if conflict.kind != "cross" and ahead - behind > conflict.offset:
        return (
            conflict.from_one_lane
            or ahead >= conflict.enter + conflict.offset
            or follower.motion.stop <= conflict.enter
        )
    return follower.motion.stop <= conflict.enter and not follower.released


def _can_lead(scene: Scene, leader: Vehicle, follower: Vehicle) -> bool:
    if any(
        lead.other is follower and lead.other.motion.seen_x < lead.until for lead in leader.leads
    ):
        return False
    return all(_yields(c, leader, follower) for c in _conflicts(scene, leader, follower))


def _must_follow(scene: Scene, vehicle: Vehicle, other: Vehicle) -> bool:
    """Where neither can yield, the one with more room to brake does."""
    if other.released or _can_lead(scene, other, vehicle):
        return False
    if _can_lead(scene, vehicle, other):
        return True
    return _braking(scene, vehicle, other) < _braking(scene, other, vehicle)


def _braking(scene: Scene, leader: Vehicle, follower: Vehicle) -> float:
    """How hard the follower would have to brake to keep to this order."""
    motion, hardest = follower.motion, 0.0
    for conflict in _conflicts(scene, leader, follower):
        if not _yields(conflict, leader, follower):
            room = conflict.enter - motion.x
            hardest = max(hardest, motion.v**2 / (2 * room) if room > 0 else math.inf)
    return hardest


def _unable_to_yield(scene: Scene, vehicle: Vehicle, other: Vehicle) -> Iterator[Foe]:
    """The places where the later vehicle has to go first all the same."""
    pairs = zip(_conflicts(scene, vehicle, other), _conflicts(scene, other, vehicle), strict=True)
    for theirs, ours in pairs:
        if not _yields(theirs, vehicle, other) and vehicle.motion.stop <= ours.enter:
            yield Foe(other, ours.enter, leaves_at(ours, vehicle.body.traits.min_gap))
