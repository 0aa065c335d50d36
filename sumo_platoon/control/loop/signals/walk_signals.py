"""Walk signals: who calls for one, and when each begins and ends."""

from sumo_platoon.control.loop.right_of_way.people import EARLY, before_walk
from sumo_platoon.control.loop.signals.lights import Aspect
from sumo_platoon.control.loop.state.call import Call
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.network.crossings import WALKING_SPEED

_AT_THE_KERB = 1.0  # m
_NEARING = 4.0  # m from a crossing without a signal, within which a person has the right of way
_LONGEST_GREEN = 15.0  # s, for a crowd
_COUNTED = 3  # people at one crossing, in the schedule
_WEIGHT = 3  # vehicles that each counts as. At 1, people wait longer than at a tuned signal.


def switch_walk_signals(scene: Scene, now: float, accepting: bool) -> bool:
    """True if vehicles have to reckon with something new."""
    snapshot, news = scene.shared.snapshot, False
    for crossing in scene.site.crossings:
        call, edge = scene.calls.get(crossing), crossing.edge
        if call is None and (edge in snapshot.waiting or edge in snapshot.crossed):
            call = scene.calls[crossing] = Call(crossing, scene.rules.call_kind(crossing))
        if call is None:
            continue
        before = call.shut, call.occupied, bool(call.arrivals)
        distances = sorted(snapshot.waiting.get(edge, ())) if accepting else []
        call.occupied = edge in snapshot.crossed
        call.clear_at = max(now, snapshot.crossed.get(edge, now))
        if crossing.lights:
            _signal(scene, call, distances, now)
        else:
            call.shut = _lets_on(call, distances, _NEARING, now) or call.occupied
        news |= before != (call.shut, call.occupied, bool(call.arrivals))
        if not (call.shut or distances):
            del scene.calls[crossing]
    scene.agenda.reorder |= news
    return news


def _signal(scene: Scene, call: Call, distances: list[float], now: float) -> None:
    lights, own = scene.lights, call.crossing.lights
    lamp = lights.lit.get(own[0])
    if lamp and lamp.aspect is Aspect.GREEN:
        reach = max(_AT_THE_KERB, (lamp.until - now) * WALKING_SPEED)
        coming = _lets_on(call, distances, reach, now)
        if now < lamp.until or (coming and now < lamp.since + _LONGEST_GREEN):
            return
    # Its light is red, but counts against others until the crossing is seen to be clear.
    lights.clear(own, now, call.clear_at if call.occupied else None)
    call.shut = call.occupied
    arrivals = sorted([now + far / WALKING_SPEED for far in distances[:_COUNTED]] * _WEIGHT)
    for number, known in enumerate(call.arrivals[: len(arrivals)]):
        arrivals[number] = min(arrivals[number], known)  # they keep the time at which they came
    scene.agenda.reorder |= len(arrivals) != len(call.arrivals)
    call.arrivals = sorted(arrivals)
    ready = call.after is not None and arrivals and call.arrivals[0] < now + EARLY
    if ready and not any(before_walk(scene, call)) and lights.walk(own, now):
        call.arrivals, call.shut = [], True
        _lets_on(call, distances, EARLY * WALKING_SPEED, now)


def _lets_on(call: Call, distances: list[float], reach: float, now: float) -> bool:
    """Whether somebody is within `reach` of the kerb, and so will be on it."""
    coming = [distance for distance in distances if distance <= reach]
    if coming:
        last = now + coming[-1] / WALKING_SPEED + call.crossing.duration
        call.clear_at = max(call.clear_at, last)
    return bool(coming)
