"""The default observation and reward. They fit any site, so a policy carries over to another."""

import numpy as np
from numpy.typing import NDArray

from sumo_platoon.learning.choices import ACTIONS, Choice, alone

FEATURES = 8
MOST = 10.0  # of any feature
_UNIT = 10.0  # s, or vehicles


def observe(choice: Choice) -> NDArray[np.float32]:
    """A row for each action, of zeros without a candidate. docs/guides/learning.md has more."""
    rows, timetable = np.zeros((ACTIONS, FEATURES), np.float32), choice.timetable
    queues = choice.queues.values()
    for row, one in zip(rows, choice.candidates, strict=False):
        queue = choice.queues[one.lane]
        time, *later = alone(queue, timetable)
        held = [x for x, at in zip(queue[1:], later, strict=True) if at > x.earliest]
        near = [x for lane in queues for x in lane if x.earliest < time + _UNIT]
        rivals = sum(x.weight for x in near if timetable.conflict(one, x))
        row[:] = (
            _UNIT,
            _UNIT * (time - timetable.time_for(choice.candidates[0])) / 2,
            time - one.arrival,
            one.weight + sum(x.weight for x in held),
            sum(x.weight for x in near) - rivals,
            rivals,
            _UNIT * timetable.extends_visit(one),
            _UNIT * one.automated,
        )
    return np.asarray(np.clip(rows / _UNIT, 0, MOST), np.float32)


def less_delay(before: Choice, after: Choice) -> float:
    """Minus the delay that has become sure since the last choice, in units of 10 s."""
    return (before.delay - after.delay) / _UNIT
