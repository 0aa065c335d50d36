"""A vehicle's place in the order of bookings, and whom it must yield to from there."""

from collections.abc import Iterator, Sequence

from sumo_platoon.control.loop.right_of_way.drivers import ahead_on_its_lane, human_foes
from sumo_platoon.control.loop.right_of_way.encounters import Encounter, encounters, stance
from sumo_platoon.control.loop.signals.walk_signals import walk_barriers
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Booking, Foe, Lead, Vehicle
from sumo_platoon.control.site.poses import SAMPLING
from sumo_platoon.control.site.zones import Conflict, leaves_at


def find_foes(
    scene: Scene, vehicle: Vehicle, booking: Booking, earlier: Sequence[Vehicle], now: float
) -> None:
    """Of the earlier vehicles alike on one movement, the last shields us from the rest."""
    own, size = vehicle.through.path.movement, vehicle.body.traits.size
    booking.foes, booking.merges, booking.lets_humans_by = [], [], False
    seen = set()
    for other in (*reversed(earlier), *(one for one in booking.reversed if one not in earlier)):
        if other.way.path is None or not other.booked or other.body.human:
            continue
        alike, swapped = (
            (other.way.path.movement, other.body.traits.size),
            booking.reversed.get(other),
        )
        if swapped is None and alike in seen:
            continue
        if swapped is None:
            seen.add(alike)
        for index, conflict in enumerate(scene.rules.conflicts(*alike, own, size)):
            yields = swapped is None or (other in earlier) != (index in swapped)
            if yields and not conflict.from_one_lane and vehicle.motion.seen_x <= conflict.exit:
                _yield_at(scene, vehicle, booking, other, conflict)
    if scene.humans or scene.lights.lit or booking.barriers:
        foes, merges, booking.barriers = human_foes(scene, vehicle, earlier, now)
        booking.foes += foes
        booking.lets_humans_by = any(foe.enter < 0 for foe in foes) and not vehicle.past_hold
        booking.merges += (_merging(scene, vehicle, *merge) for merge in merges)
        booking.merges += _drivers_ahead(scene, vehicle)
    if scene.calls:
        booking.barriers = [*booking.barriers, *walk_barriers(scene, vehicle, now)]


def _yield_at(
    scene: Scene, vehicle: Vehicle, booking: Booking, other: Vehicle, conflict: Conflict
) -> None:
    margins, gap = scene.shared.margins, vehicle.body.traits.min_gap
    booking.foes.append(Foe(other, conflict.enter, leaves_at(conflict, gap) + 2 * margins.noise))
    if conflict.kind == "merge":
        booking.merges.append(_merging(scene, vehicle, other, conflict))


def _merging(scene: Scene, vehicle: Vehicle, other: Vehicle, conflict: Conflict) -> Lead:
    kind, gap = vehicle.type, vehicle.body.traits.min_gap
    pad, decel = scene.shared.margins.pad(kind), max(kind.decel, other.type.decel)
    distance = max(other.type.length + conflict.offset + gap, conflict.lag + SAMPLING) + pad
    return Lead(other, distance, decel, gap, conflict.leave, conflict.enter - pad, beside=True)


def _drivers_ahead(scene: Scene, vehicle: Vehicle) -> Iterator[Lead]:
    """Human drivers from other lanes whom it follows in the junction, though on no lane of its own.

    One has gone first into a merge. Another may change to a way that parts from the vehicle's:
    SUMO's driver looks for followers on that way alone, so the vehicle stays behind if it can.
    """
    own, size, motion = vehicle.through.path.movement, vehicle.body.traits.size, vehicle.motion
    for human in scene.humans:
        if human.through.path.movement.source == own.source:
            continue
        for theirs, group, shift in human.choices:
            if group or theirs is own:
                continue
            x = human.motion.seen_x - shift
            for conflict in scene.rules.conflicts(theirs, human.body.traits.size, own, size):
                if x >= conflict.leave or not (conflict.from_one_lane or conflict.kind == "merge"):
                    continue
                lead = _merging(scene, vehicle, human, conflict)
                lead = lead._replace(distance=lead.distance + shift, until=lead.until + shift)
                if conflict.from_one_lane:
                    behind = human.body.lane[0] == ":" and motion.stop <= lead.wall + lead.margin
                    if behind and not _is_waited_for(scene, vehicle, human):
                        yield lead
                elif x >= leaves_at(conflict, 0.0) and x > motion.seen_x + conflict.offset:
                    yield lead


def _is_waited_for(scene: Scene, vehicle: Vehicle, human: Vehicle) -> bool:
    """Whether the driver stands, and sees it in the junction on a way that meets its own."""
    inside = human.access.stands and vehicle.motion.seen_x > 0
    return inside and bool(ahead_on_its_lane(scene, vehicle, human))


def place_out_of_turn(scene: Scene, vehicle: Vehicle, booking: Booking) -> int:
    """Put one that cannot stay outside into the order, as late as it can go. Returns its place.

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
    return len(before)


def untangle(scene: Scene) -> bool:
    """Order anew, so that each can drive through before the rest move. True if that was news."""
    rest, order, news = list(scene.booked), list[Vehicle](), False
    while free := next((one for one in rest if all(_can_pass(scene, one, x) for x in rest)), None):
        news |= free is not rest[0]
        rest.remove(free)
        order.append(free)
        for other in rest:
            for one, two in ((free, other), (other, free)):
                news |= bool(one.life.booking and one.life.booking.reversed.pop(two, None))
    scene.booked[:] = order + rest
    return news


def _can_pass(scene: Scene, vehicle: Vehicle, other: Vehicle) -> bool:
    if vehicle is other or vehicle.released:
        return True
    met = _meetings(scene, vehicle, other)
    return not _is_behind(vehicle, other) and all(one.second_can_yield for one in met)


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


def _is_behind(vehicle: Vehicle, other: Vehicle) -> bool:
    return any(lead.other is other and other.motion.seen_x < lead.until for lead in vehicle.leads)
