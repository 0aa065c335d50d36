"""The paper's time separations at the stop line, and tables that replace them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from sumo_platoon.errors import InputError
from sumo_platoon.model.vehicles import (
    FULL_SPEED,
    JUNCTION_WIDTH,
    RESPONSE_TIME,
    TOLERANCE,
    VehicleType,
)


def same_lane(
    leader: VehicleType,
    follower: VehicleType,
    speed: float = FULL_SPEED,
    response: float = RESPONSE_TIME,
    tolerance: float = TOLERANCE,
) -> float:
    """The follower stops `tolerance` behind a leader that brakes at its limit."""
    weaker_brakes = max(0.0, speed / 2 * (1 / follower.decel - 1 / leader.decel))
    return response + (leader.length + tolerance) / speed + weaker_brakes


def crossing_lanes(
    leader: VehicleType,
    follower: VehicleType,
    speed: float = FULL_SPEED,
    response: float = RESPONSE_TIME,
    width: float = JUNCTION_WIDTH,
) -> float:
    """The follower can stop at the line until the leader has left the junction."""
    return response + speed / (2 * follower.decel) + (width + leader.length) / speed


@dataclass(frozen=True)
class SeparationTable:
    """A user's separations in seconds. Pairs that it leaves out keep the paper's formulas.

    `same_lane` and `crossing_lanes` are keyed by (leader type, follower type). `by_lane` is keyed
    by (leader lane, follower lane, leader type, follower type), and comes before both.
    """

    same_lane: Mapping[tuple[str, str], float] = field(default_factory=dict)
    crossing_lanes: Mapping[tuple[str, str], float] = field(default_factory=dict)
    by_lane: Mapping[tuple[str, str, str, str], float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for table in (self.same_lane, self.crossing_lanes, self.by_lane):
            for key, seconds in table.items():
                if not 0 < seconds < math.inf:
                    raise InputError(
                        f"The separation for {', '.join(key)} is {seconds}. Give seconds above 0."
                    )

    def lookup(
        self, leader_lane: str, follower_lane: str, leader: str, follower: str
    ) -> float | None:
        """The table's entry for two type names on two lanes, if it has one."""
        general = self.same_lane if leader_lane == follower_lane else self.crossing_lanes
        return self.by_lane.get(
            (leader_lane, follower_lane, leader, follower), general.get((leader, follower))
        )

    def between(
        self,
        leader_lane: str,
        follower_lane: str,
        leader: VehicleType,
        follower: VehicleType,
        speed: float = FULL_SPEED,
    ) -> float:
        """The table's entry, or else the paper's formula."""
        listed = self.lookup(leader_lane, follower_lane, leader.name, follower.name)
        if listed is not None:
            return listed
        formula = same_lane if leader_lane == follower_lane else crossing_lanes
        return formula(leader, follower, speed)
