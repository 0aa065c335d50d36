"""A vehicle's place in the order of bookings, and whom it must yield to from there."""

from collections.abc import Iterator, Sequence

from sumo_platoon.control.loop.right_of_way.encounters import Encounter, encounters, stance
from sumo_platoon.control.loop.state.constraints import Cause, Foe, Lead
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Booking, Vehicle
from sumo_platoon.control.site.poses import SAMPLING
from sumo_platoon.control.site.zones import Conflict, leaves_at


def foes_of(
    scene: Scene, vehicle: Vehicle, booking: Booking, earlier: Sequence[Vehicle]
) -> Iterator[Foe | Lead]:
    """Of the earlier vehicles alike on one movement, the last shields us from the rest."""
    own, size = vehicle.through.path.movement, vehicle.body.traits.size
    margins, seen = scene.shared.margins, set()
    for other in (*reversed(earlier), *(one for one in booking.reversed if one not in earlier)):
        automated = other.booked and not other.body.human
        if other.way.path is None or not automated or other.body is vehicle.body:
            continue
        alike = other.way.path.movement, other.body.traits.size
        if (swapped := booking.reversed.get(other)) is None:
            if alike in seen:
                continue
            seen.add(alike)
        for index, conflict in enumerate(scene.rules.conflicts(*alike, own, size)):
            yields = swapped is None or (other in earlier) != (index in swapped)
            if yields and not conflict.from_one_lane and vehicle.motion.seen_x <= conflict.exit:
                leave = leaves_at(conflict, vehicle.body.traits.min_gap) + 2 * margins.noise
                yield Foe(other, conflict.enter - margins.pad(vehicle.type), leave)
                if other.way.horizon < leave and not vehicle.past_hold:  # it may come to rest there
                    yield Foe(other, vehicle.through.outside, leave, Cause.KEEP_OUT)
                if conflict.kind == "merge":
                    yield merging(scene, vehicle, other, conflict)


def merging(scene: Scene, vehicle: Vehicle, other: Vehicle, conflict: Conflict) -> Lead:
    kind, gap = vehicle.type, vehicle.body.traits.min_gap
    pad, decel = scene.shared.margins.pad(kind), max(kind.decel, other.type.decel)
    distance = max(other.type.length + conflict.offset + gap, conflict.lag + SAMPLING) + pad
    floor = conflict.enter - pad
    return Lead(other, distance, decel, gap, conflict.leave, floor, beside=True, cause=Cause.ZONE)


def place_out_of_turn(scene: Scene, vehicle: Vehicle, booking: Booking) -> None:
    """Put one that cannot stay outside into the order, as late as it can go.

    Those that it cannot yield to come after it, and so do those that cannot pass them. Where
    that leaves two the wrong way round at one of their meetings, that meeting alone is reversed.
    No green begins while it is in the way, so it also goes before all who may need one.
    """
    before, after = list[Vehicle](), list[Vehicle]()
    booking.out_of_turn, booking.reversed = True, {}
    for other in scene.booked:
        if other is vehicle or (theirs := other.life.booking) is None:
            continue
        met = _meetings(scene, vehicle, other)
        follows = any(ours > its for ours, its in met) or _is_behind(other, vehicle)
        follows |= any(_cannot_pass(scene, other, ahead) for ahead in after)
        follows |= not other.past_hold and any(one.body.human for one in (other, *after))
        follows &= not other.released
        (after if follows else before).append(other)
        theirs.reversed.pop(vehicle, None)
        wrong = {n for n, (ours, its) in enumerate(met) if (its > ours if follows else ours > its)}
        if wrong:
            booking.reversed[other] = theirs.reversed[vehicle] = wrong
    scene.booked[:] = [*before, vehicle, *after]


def bring_forward(scene: Scene, vehicle: Vehicle, booking: Booking) -> bool:
    """Before those that it `passes`, and those that then have to follow. True if that is news."""
    place, before, after = scene.booked.index(vehicle), list[Vehicle](), list[Vehicle]()
    for other in scene.booked[:place]:
        follows = other.body in vehicle.passes or any(_cannot_pass(scene, other, x) for x in after)
        (after if follows else before).append(other)
    passed = [*after, *(one for one in booking.reversed if one.body in vehicle.passes)]
    if not (passed and all(_can_pass(scene, vehicle, other) for other in passed)):
        return False
    for other in passed:
        if booking.reversed.pop(other, None) and other.life.booking:
            other.life.booking.reversed.pop(vehicle, None)
    scene.booked[: place + 1] = [*before, vehicle, *after]
    return True


def _can_pass(scene: Scene, vehicle: Vehicle, other: Vehicle) -> bool:
    if other.released or _is_behind(vehicle, other):
        return False
    return all(one.second_can_yield for one in _meetings(scene, vehicle, other))


def _meetings(scene: Scene, vehicle: Vehicle, other: Vehicle) -> list[Encounter]:
    if other.way.path is None or vehicle.way.path is None or other.choices or vehicle.choices:
        return []
    return list(encounters(scene.rules, stance(scene, vehicle), stance(scene, other)))


def _cannot_pass(scene: Scene, vehicle: Vehicle, ahead: Vehicle) -> bool:
    """Whether it has to stay after a vehicle that was before it in the order."""
    booking = vehicle.life.booking
    if (booking and ahead in booking.reversed) or _is_behind(vehicle, ahead):
        return True
    return any(its > ours for ours, its in _meetings(scene, vehicle, ahead))


def is_between(vehicle: Vehicle, other: Vehicle) -> bool:
    """Whether the other is ahead of it before the line. Two human drivers abreast share a light."""
    abreast = other.type.length if vehicle.body.human and other.body.human else 0.0
    path = vehicle.through.path
    if other.body.lane not in path.approach or (
        vehicle.body.human and vehicle.body.can_slip_by(other.body)
    ):
        return False
    return vehicle.lag(other) > abreast


def _is_behind(vehicle: Vehicle, other: Vehicle) -> bool:
    passes = vehicle.body.human and vehicle.body.can_slip_by(other.body)
    return not passes and any(lead.blocker is other and lead.binds for lead in vehicle.leads)


def before_followers(scene: Scene, human: Vehicle) -> bool:
    """Put a driver ahead of those behind it who cannot be unbooked. True if there are any.

    Otherwise its slot would follow from theirs, and theirs from its own, without end.
    """
    source, x = human.through.path.movement.source, human.motion.x
    for place, other in enumerate(scene.booked):
        if other.way.path and other.way.path.movement.source == source and other.motion.x < x:
            scene.booked.remove(human)
            scene.booked.insert(place, human)
            return True
    return False
