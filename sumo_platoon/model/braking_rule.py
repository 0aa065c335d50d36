"""The braking-safe separation on crossing paths. docs/background/safety.md derives it."""

import math
from collections.abc import Sequence

from sumo_platoon.model.trajectory import Trajectory, time_to_cover

# The rule is checked at these braking times (s). It is smooth between them, and the last
# stands for braking to rest.
BRAKING_TIMES = (0.0, 0.5, 1.0, 1.5, 2.25, 3.0, 4.0, 5.5, 7.5, math.inf)


def point_of_no_return(trajectory: Trajectory, decel: float, target: float) -> float:
    """When the vehicle can no longer stop before `target`; minus infinity if it never could."""
    time = math.inf
    for index, (start, position, speed, accel) in enumerate(trajectory.segments):
        if time <= start:
            break
        room = target - position - speed * speed / (2 * decel)
        if room <= 0:
            return start if index else -math.inf
        gain = 1 + accel / decel
        time = start + time_to_cover(room, speed * gain, accel * gain)
    return time


def reach_times(
    trajectory: Trajectory, decel: float, target: float, within: Sequence[float]
) -> list[float]:
    """For each time in `within`: from when full braking still reaches `target` in that time."""
    sure = point_of_no_return(trajectory, decel, target)
    if sure == math.inf:
        return [sure] * len(within)
    begin = max(sure, trajectory.segments[0].start)
    position, speed = trajectory.state(begin)
    pieces = [(begin, position, speed, trajectory.piece(begin)[0].accel)]
    pieces += [segment for segment in trajectory.segments if segment.start > begin]
    times = []
    for span in within:
        time = sure
        if span * decel < speed:
            time, goal = math.inf, target + 0.5 * decel * span * span
            for start, x, v, accel in pieces:
                if time <= start:
                    break
                room = goal - x - v * span
                if room <= 0:
                    time = start if start > begin else sure
                    break
                time = start + time_to_cover(room, v + accel * span, accel)
        times.append(time)
    return times


def release_times(leader: Trajectory, decel: float, leave: float, response: float) -> list[float]:
    """The leader's side of the rule. Its body is out of the zone once its front is at `leave`."""
    times = reach_times(leader, decel, leave, [span + response for span in BRAKING_TIMES])
    return [time + response for time in times]


def shortfall(released: Sequence[float], follower: Trajectory, decel: float, enter: float) -> float:
    """How much later the follower must come to be safe; negative if it has time to spare.

    Its body is in the zone once its front is at `enter`. Moments before its trajectory starts
    are past changing, and are left out.
    """
    # Mostly only the first differs from the rest, and of those the longest braking binds.
    if (
        released[1] == released[-1]
        and (sure := point_of_no_return(follower, decel, enter)) > -math.inf
    ):
        lack = released[-1] - sure if sure < math.inf else -math.inf
        if released[0] > released[1] and (there := follower.time_at(enter)) < math.inf:
            return max(lack, released[0] - there)
        return lack
    mine = reach_times(follower, decel, enter, BRAKING_TIMES)
    return max(
        (theirs - time for theirs, time in zip(released, mine, strict=True) if math.isfinite(time)),
        default=-math.inf,
    )
