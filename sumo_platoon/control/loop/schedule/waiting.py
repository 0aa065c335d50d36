"""Where the vehicles without a booking wait."""

import math
from collections.abc import Collection

from sumo_platoon.control.loop.observe.room import space
from sumo_platoon.control.loop.state.margins import LAST_GAP, STANDING
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Queued, Vehicle

_FULL = 0.9  # share of an approach that a queue may take before it closes up to the line


def place_queues(scene: Scene, ready: Collection[Vehicle]) -> None:
    """Each waits far enough back to cross at full speed, unless the approach would fill.

    One that came from a side road first takes its rear out of that junction.
    """
    behind, placed = dict[str, float](), set(ready)
    for vehicle in _from_the_back(scene):
        way, life = vehicle.through, vehicle.life
        lane = way.path.movement.source
        behind[lane] = behind.get(lane, 0.0) + space(vehicle.body)
        if vehicle in placed:
            approach = scene.site.approaches[lane]
            run_up = way.line_speed**2 / (2 * way.comfort.accel)
            clear = way.path.gives_way_until + space(vehicle.body)
            back = min(run_up, approach / 2, _FULL * approach - behind[lane], -clear)
            if isinstance(life, Queued) and life.retry_at is not None:
                back = min(back, -vehicle.queueing.wait_at)  # it may have been told to close up
            queueing = vehicle.queueing
            queueing.no_run_up = queueing.no_run_up or _stands_behind_a_human(scene, vehicle)
            queueing.wait_at = 0.0 if queueing.no_run_up else -max(0.0, back)


def _stands_behind_a_human(scene: Scene, vehicle: Vehicle) -> bool:
    """If it stayed back, more would go round it, and each would put off its slot again."""
    approach, motion = vehicle.through.path.approach, vehicle.motion
    return motion.v < STANDING and any(
        human.body.lane in approach and human.motion.x > motion.x for human in scene.humans
    )


def keep_side_roads_clear(scene: Scene) -> None:
    """A vehicle that stands in a junction blocks it, and people walk into it on a crossing."""
    ends: dict[str, float] = {}  # by last lane: where the queue so far will end
    for vehicle in reversed(_from_the_back(scene)):
        way, queueing, traits = vehicle.through, vehicle.queueing, vehicle.body.traits
        lane, length, queueing.short_of = way.path.movement.source, traits.type.length, math.inf
        furthest = min(way.hold, ends.get(lane, math.inf) - traits.min_gap)
        front = min(furthest, max(queueing.wait_at, vehicle.motion.stop))
        for start, end, _ in reversed(way.path.side_roads):
            if lane not in ends and start - LAST_GAP < way.ours_from:
                break  # it gets a slot only further on
            if start - LAST_GAP < front < (beyond := end + length + LAST_GAP):
                if vehicle.motion.stop <= start:
                    front = queueing.short_of = start - LAST_GAP
                else:
                    front = queueing.wait_at = min(beyond, furthest)
        ends[lane] = front - length


def _from_the_back(scene: Scene) -> list[Vehicle]:
    waiting = (one for one in scene.vehicles.values() if one.way.path and not one.life.booking)
    return sorted(waiting, key=lambda vehicle: vehicle.motion.x)
