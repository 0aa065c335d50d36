"""When people go before vehicles, and when vehicles go before people."""

from collections.abc import Iterator

from sumo_platoon.control.loop.state.call import Call
from sumo_platoon.control.loop.state.constraints import Cause, Wall
from sumo_platoon.control.loop.state.margins import STANDING
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.site.signal_groups import SignalGroup

EARLY = 2.5  # s before the first is at the kerb from which the green may begin
_URGENT, _OVERDUE = 16.0, 14.0  # s before the longest wait is up: it is booked, and cuts in
_PRECISION = 0.05  # m


def book_call(scene: Scene, call: Call, now: float) -> None:
    call.after, call.begins = set(scene.booked), max(now, call.slot or now)


def review_call(scene: Scene, call: Call, now: float) -> None:
    """Its booking ends with its green, and comes out of turn as the longest wait runs out."""
    before = call.after is None, call.overdue
    if not call.arrivals:
        call.after, call.overdue = None, False
    elif (left := call.arrivals[0] + scene.shared.options.max_walk_wait - now) < _OVERDUE:
        # Those inside go on: to stop one there could keep another on the crossing.
        inside = {vehicle for vehicle in scene.booked if vehicle.past_hold}
        call.begins, call.after, call.overdue = now, inside, True
    elif call.after is not None:
        call.begins = max(now, call.begins)
    elif left < _URGENT:
        book_call(scene, call, now)
    scene.agenda.reorder |= before != (call.after is None, call.overdue)


def for_people(scene: Scene, vehicle: Vehicle, now: float) -> Iterator[Wall]:
    """It stays able to stop until a crossing is seen to be clear, however long that takes."""
    motion, way, size = vehicle.motion, vehicle.through, vehicle.body.traits.size
    pad = scene.shared.margins.pad(vehicle.type)
    for crossing, call in scene.calls.items():
        booked = call.holds(vehicle)
        cut = (call.shut or booked) and scene.rules.cut(way.path.movement, size, crossing)
        if not cut or motion.seen_x >= cut.over:
            continue
        until, wall = call.clear_at, cut.enter - pad
        if booked:
            until = max(until, max(call.begins, call.arrivals[0]) + crossing.duration)
        if motion.stop <= cut.enter + _PRECISION:
            yield Wall(call, Cause.PEOPLE if call.shut else Cause.ORDER, wall, until)
            enters = until - (wall - way.hold) / way.line_speed - EARLY
            # It waits outside, or failing that short of other crossings.
            back = _crossing_under(scene, vehicle, cut.enter) if vehicle.past_hold else way.hold
            if back is not None and motion.stop <= back and (booked or enters > now):
                yield Wall(call, Cause.KEEP_OUT, back - pad, enters)
        elif call.occupied or (call.shut and crossing.lights):
            yield Wall(call, Cause.PEOPLE, wall, call.clear_at, sudden=True)


def wants_red(scene: Scene, call: Call, group: SignalGroup) -> bool:
    """Once overdue, also for drivers who could share its green but would put off its start."""
    size, crossing = scene.site.demand.largest, call.crossing
    near = (scene.rules.cut(movement, size, crossing) for movement in group.movements)
    return scene.site.groups.bars(group, crossing) or (call.overdue and any(near))


def before_walk(scene: Scene, call: Call) -> Iterator[Wall]:
    """The vehicles that are on its crossing, cannot stop before it, or were booked first."""
    for vehicle in scene.booked:
        if vehicle.way.path is not None:
            cause = (_driver_claim if vehicle.choices else _claim)(scene, vehicle, call)
            if cause is Cause.ZONE or (cause and vehicle.body not in call.passes):
                yield Wall(vehicle, cause)


def _claim(scene: Scene, vehicle: Vehicle, call: Call) -> Cause | None:
    motion, movement = vehicle.motion, vehicle.through.path.movement
    cut = scene.rules.cut(movement, vehicle.body.traits.size, call.crossing)
    if cut is None or motion.seen_x >= cut.leave:
        return None
    if motion.stop > cut.enter:
        return Cause.ZONE
    if call.holds(vehicle):
        return None
    if call.overdue and motion.v < STANDING:
        under = _crossing_under(scene, vehicle, cut.enter)  # where it would keep others waiting
        return None if under is None or motion.stop <= under or motion.overridden else Cause.ORDER
    return Cause.ORDER


def _driver_claim(scene: Scene, human: Vehicle, call: Call) -> Cause | None:
    """One who turns over the crossing gives way to people, if it still can."""
    motion, stands = human.motion, human.motion.v < STANDING
    for movement, _, shift in human.choices:
        cut = scene.rules.cut(movement, human.body.traits.size, call.crossing)
        if cut is None or motion.seen_x >= cut.leave + shift:
            continue
        if 0 <= motion.seen_x - shift - (cut.enter + cut.over) / 2 < human.type.length:
            return Cause.ZONE  # people would wait at their green until it has gone
        turns = any(scene.site.groups.turns_over(x, call.crossing) for x in movement.links)
        if human.past_hold and not stands and (motion.stop > cut.enter + shift or not turns):
            return Cause.ZONE
        if human.past_hold and not (turns or call.overdue):
            return Cause.ORDER
    return None


def _crossing_under(scene: Scene, vehicle: Vehicle, wall: float) -> float | None:
    """Where the first crossing begins on which it would stand, if it waited at `wall`."""
    movement, size = vehicle.through.path.movement, vehicle.body.traits.size
    cuts = (scene.rules.cut(movement, size, one) for one in scene.site.crossings)
    return min((cut.enter for cut in cuts if cut and cut.enter < wall < cut.leave), default=None)
