"""A vehicle's place in the order of bookings, and whom it must yield to from there."""

from collections.abc import Sequence

from sumo_platoon.control.loop.rules import leaves_at
from sumo_platoon.control.loop.scene import Scene
from sumo_platoon.control.loop.vehicle import Booking, Foe, Lead, Vehicle
from sumo_platoon.control.site.zones import SAMPLING


def find_foes(scene: Scene, vehicle: Vehicle, booking: Booking, earlier: Sequence[Vehicle]) -> None:
    """Of the earlier vehicles alike on one movement, the last shields us from the rest."""
    own, kind, traits = vehicle.through.path.movement, vehicle.type, vehicle.body.traits
    margins, gap = scene.shared.margins, traits.min_gap
    booking.foes, booking.merges = [], []
    seen = set()
    for other in reversed(earlier):
        if other.way.path is None or other.way.path.movement.source == own.source:
            continue
        movement, size = other.way.path.movement, other.body.traits.size
        if (movement, size) in seen:
            continue
        seen.add((movement, size))
        if (conflict := scene.rules.conflict(movement, size, own, traits.size)) is None:
            continue
        leave = leaves_at(conflict, gap) + 2 * margins.noise
        booking.foes.append(Foe(other, conflict.enter, leave))
        if conflict.kind == "merge":
            behind = other.type.length + movement.length - own.length + gap
            pad, decel = margins.pad(kind), max(kind.decel, other.type.decel)
            distance = max(behind, conflict.lag + SAMPLING) + pad
            lead = Lead(other, distance, decel, gap, floor=conflict.enter - pad, beside=True)
            booking.merges.append(lead)


def place_out_of_turn(scene: Scene, vehicle: Vehicle) -> int:
    """For one that cannot stop: last, or before those that can yield to it while it cannot."""
    own, size = vehicle.through.path.movement, vehicle.body.traits.size
    place = len(scene.booked)
    for index, other in reversed(list(enumerate(scene.booked))):
        if any(lead.other is other for lead in vehicle.leads):
            break
        if other.way.path is None or other.way.path.movement.source == own.source:
            continue
        movement, its_size = other.way.path.movement, other.body.traits.size
        theirs = scene.rules.conflict(own, size, movement, its_size)
        ours = scene.rules.conflict(movement, its_size, own, size)
        if theirs is None or ours is None or other.motion.seen_x >= leaves_at(ours, 0.0):
            continue
        if other.released or other.motion.stop > theirs.enter:
            break
        if vehicle.motion.stop > ours.enter:
            place = index
    return place
