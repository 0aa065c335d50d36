"""Walk signals: when each begins and ends, and what it means for the vehicles that cut it."""

from collections.abc import Iterator

from sumo_platoon.control.loop.signals.lights import Aspect
from sumo_platoon.control.loop.state.call import Call
from sumo_platoon.control.loop.state.margins import REVIEW_EVERY, STANDING
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Barrier, Vehicle
from sumo_platoon.control.network.crossings import WALKING_SPEED, Point

_AT_THE_KERB = 1.0  # m
_NEARING = 4.0  # m from a crossing without a signal, within which a person has the right of way
_EARLY = 2.5  # s before the first is at the kerb from which the green may begin
_LONGEST_GREEN = 15.0  # s, for a crowd
_URGENT, _OVERDUE = 16.0, 14.0  # s before the longest wait is up: it is booked, and cuts in
_COUNTED = 3  # people at one crossing, in the schedule
_WEIGHT = 3  # vehicles that each counts as. At 1, people wait longer than at a tuned signal.
_BLOCKING = 1.0  # s at rest
_ON_THE_LINES = 1.0  # m into a crossing's zone
_PRECISION = 0.05  # m


class WalkSignals:
    def __init__(self, scene: Scene) -> None:
        self._scene, self._snapshot, self._lights = scene, scene.shared.snapshot, scene.lights
        self._patience = scene.shared.options.max_walk_wait

    def switch(self, now: float, accepting: bool) -> None:
        scene, snapshot = self._scene, self._snapshot
        for crossing in scene.site.crossings:
            call, edge = scene.calls.get(crossing), crossing.edge
            if call is None and (edge in snapshot.waiting or edge in snapshot.crossed):
                call = scene.calls[crossing] = Call(crossing, scene.rules.call_kind(crossing))
            if call is None:
                continue
            before = call.shut, call.occupied, call.after is None, call.overdue
            distances = sorted(snapshot.waiting.get(edge, ())) if accepting else []
            call.occupied = edge in snapshot.crossed
            call.clear_at = max(now, snapshot.crossed.get(edge, now))
            if edge in snapshot.halted:
                self._let_out(call, snapshot.halted[edge], now)
            if crossing.lights:
                self._signal(call, distances, now)
            else:
                call.shut = self._lets_on(call, distances, _NEARING, now) or call.occupied
            if before != (call.shut, call.occupied, call.after is None, call.overdue):
                scene.agenda.revise_by(now)
                scene.agenda.reorder = True
            if not (call.shut or distances):
                del scene.calls[crossing]

    def _let_out(self, call: Call, people: list[Point], now: float) -> None:
        """People wait for a vehicle that stands on their crossing, so it cannot wait for them."""
        rules = self._scene.rules
        for vehicle in self._scene.booked:
            body, path, x = vehicle.body, vehicle.way.path, vehicle.motion.seen_x
            blocks = body.waited >= _BLOCKING or call.lets_out(vehicle, now)
            if body.human or path is None or not blocks:
                continue
            cut = rules.cut(path.movement, body.traits.size, call.crossing)
            on_it = cut and cut.enter + _ON_THE_LINES < x < cut.over
            if on_it and rules.misses(path.movement, body.traits.size, x, people):
                call.leaving[vehicle] = now + 1.5 * REVIEW_EVERY  # when they are next seen
                self._scene.agenda.revise_by(now)

    def _signal(self, call: Call, distances: list[float], now: float) -> None:
        lights, own = self._lights, call.crossing.lights
        lamp = lights.lit.get(own[0])
        if lamp and lamp.aspect is Aspect.GREEN:
            reach = max(_AT_THE_KERB, (lamp.until - now) * WALKING_SPEED)
            coming = self._lets_on(call, distances, reach, now)
            if now < lamp.until or (coming and now < lamp.since + _LONGEST_GREEN):
                return
        # Its light is red, but counts against others until the crossing is seen to be clear.
        lights.clear(own, now, call.clear_at if call.occupied else None)
        call.shut = call.occupied
        self._call(call, distances, now)
        ready = call.after is not None and call.arrivals[0] < now + _EARLY
        free = ready and not any(self._goes_first(one, call) for one in self._scene.booked)
        if free and lights.walk(own, now):
            call.arrivals, call.slot, call.after, call.overdue = [], None, None, False
            call.shut = True
            self._lets_on(call, distances, _EARLY * WALKING_SPEED, now)

    def _lets_on(self, call: Call, distances: list[float], reach: float, now: float) -> bool:
        """Whether somebody is within `reach` of the kerb, and so will be on it."""
        coming = [distance for distance in distances if distance <= reach]
        if coming:
            last = now + coming[-1] / WALKING_SPEED + call.crossing.duration
            call.clear_at = max(call.clear_at, last)
        return bool(coming)

    def _call(self, call: Call, distances: list[float], now: float) -> None:
        """Those who are there already keep the time at which they came."""
        arrivals = [now + distance / WALKING_SPEED for distance in distances[:_COUNTED]]
        arrivals = sorted(arrivals * _WEIGHT)
        for number, known in enumerate(call.arrivals[: len(arrivals)]):
            arrivals[number] = min(arrivals[number], known)
        self._scene.agenda.reorder |= len(arrivals) != len(call.arrivals)
        call.arrivals = sorted(arrivals)
        if not arrivals:
            call.slot, call.after, call.overdue = None, None, False
        elif (left := call.arrivals[0] + self._patience - now) < _OVERDUE:
            # Those inside go on: to stop one there could keep another on the crossing.
            inside = {vehicle for vehicle in self._scene.booked if vehicle.past_hold}
            call.slot, call.after, call.overdue = now, inside, True
        elif call.after is not None:
            call.slot = max(now, call.slot or now)
        elif left < _URGENT:
            book_call(self._scene, call, now)

    def _goes_first(self, vehicle: Vehicle, call: Call) -> bool:
        """Whether it is on the crossing, or has yet to pass and was booked first or cannot stop."""
        motion, scene = vehicle.motion, self._scene
        if vehicle.way.path is None:
            return False
        passed_over = call.overdue and motion.v < STANDING
        ways = [(x.movement, x.shift) for x in vehicle.choices] or [(vehicle.way.path.movement, 0)]
        for movement, shift in ways:
            cut = scene.rules.cut(movement, vehicle.body.traits.size, call.crossing)
            if cut is None or motion.seen_x >= cut.leave + shift:
                continue
            if not vehicle.body.human:
                under = _crossing_under(scene, vehicle, cut.enter)
                if under is not None and motion.stop > under and not motion.overridden:
                    passed_over = False  # it would keep other people waiting instead
                return motion.stop > cut.enter or not (passed_over or call.holds(vehicle))
            if 0 <= motion.seen_x - shift - (cut.enter + cut.over) / 2 < vehicle.type.length:
                return True  # people would wait at their green until it has gone
            if passed_over:
                continue
            turns = any(scene.site.groups.turns_over(x, call.crossing) for x in movement.links)
            if vehicle.past_hold and (motion.stop > cut.enter + shift or not turns):
                return motion.v >= STANDING or not turns
        return False


def book_call(scene: Scene, call: Call, now: float) -> None:
    call.after, call.slot = set(scene.booked), max(now, call.slot or now)


def walk_barriers(scene: Scene, vehicle: Vehicle, now: float) -> Iterator[Barrier]:
    """It stays able to stop until a crossing is seen to be clear, however long that takes."""
    motion, movement = vehicle.motion, vehicle.through.path.movement
    for crossing, call in scene.calls.items():
        booked = call.holds(vehicle)
        cut = (call.shut or booked) and scene.rules.cut(
            movement, vehicle.body.traits.size, crossing
        )
        if not cut or motion.seen_x >= cut.over or call.lets_out(vehicle, now):
            continue
        pad = scene.shared.margins.pad(vehicle.type)
        until, wall = call.clear_at, cut.enter - pad
        if booked and call.slot is not None:
            until = max(until, max(call.slot, call.arrivals[0]) + crossing.duration)
        if motion.stop <= cut.enter + _PRECISION:
            yield Barrier(wall, until)
            way = vehicle.through
            enters = until - (wall - way.hold) / way.line_speed - _EARLY
            # It waits outside, or failing that short of other crossings.
            back = _crossing_under(scene, vehicle, cut.enter) if vehicle.past_hold else way.hold
            if back is not None and motion.stop <= back and (booked or enters > now):
                yield Barrier(back - pad, enters)
        elif call.occupied or (call.shut and crossing.lights):
            yield Barrier(wall, call.clear_at, sudden=True)


def _crossing_under(scene: Scene, vehicle: Vehicle, wall: float) -> float | None:
    """Where the first crossing begins on which it would stand, if it waited at `wall`."""
    movement, size = vehicle.through.path.movement, vehicle.body.traits.size
    cuts = (scene.rules.cut(movement, size, one) for one in scene.site.crossings)
    return min((cut.enter for cut in cuts if cut and cut.enter < wall < cut.leave), default=None)
