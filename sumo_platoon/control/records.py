"""What the controller reports. Times are those of SUMO's outputs, in seconds."""

from dataclasses import dataclass

from sumo_platoon.model.trajectory import Trajectory

WAIT_CYCLE = "wait cycle"
AFTERMATH = 10.0  # s after its last command for which the controller answers for a vehicle


@dataclass(frozen=True, slots=True)
class Record:
    """One vehicle's passage through one junction."""

    id: str
    junction: str
    lane: str  # the lane that ends at the stop line
    type: str
    entry: float  # when it entered the region
    commanded: tuple[float, float] | None  # its first and last speed command; else SUMO drove
    arrival: float  # when it would have reached the line alone, judged on entering the region
    crossing: float | None  # when it really did; None if it has not
    delay: float | None
    platoon: int | None  # numbered per junction, in crossing order
    case: str  # the closed form that it drove, or "general"
    overflow: bool  # its closed form would have had to brake before the region
    imperfect_entry: bool  # it entered below full speed, or too close
    tracking_error: float  # the largest distance from its plan, in m
    plan: Trajectory | None  # its plans joined in the order driven; position 0 is the stop line


@dataclass(frozen=True, slots=True)
class Intervention:
    """The guard overruled a plan. One entry covers the steps that follow with the same cause."""

    time: float
    junction: str
    vehicle: str
    cause: str  # gap, conflict, exit, deviation, held, removed, no slot, wait cycle or fallback
    other: str | None = None  # the vehicle that it kept clear of, or was let past
    waits: str | None = None  # for the last two causes: who waited for whom


class FallbackWarning(UserWarning):
    """A site went to its own signal."""


def fallback_warning(fallback: Intervention) -> str:
    return (
        f"Nobody had moved in a lock at junction {fallback.junction!r} for a minute at "
        f"{fallback.time:.0f} s, so its own signal or right of way ran it until it was clear: "
        f"{fallback.waits}."
    )
