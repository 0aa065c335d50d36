"""What the loop asks of the simulation after a step: only what differs from the last time."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from sumo_platoon.control.network.roads import Light

Colour = tuple[int, int, int, int]
SPEED_TOLERANCE = 0.01  # m/s
REQUEST_TIME = 1.0  # s for which a request to change lanes stands


class Mode(Enum):
    """How a vehicle takes a commanded speed."""

    PLANNED = auto()  # exactly, within its limits; it keeps its lane and ignores lights and others
    WAITING = auto()  # the same, but at red it does not announce itself to other drivers
    EMERGENCY = auto()  # the same, but it may brake beyond its limit
    OBEYING = auto()  # as planned, but slower wherever its own driver would be, lights apart
    STANDING = auto()  # at rest in a junction; others go if its own driver would be blocked too
    CAPPED = auto()  # its own driver drives, below that speed and within the braking limit
    OVERRIDDEN = auto()  # the user drives; it keeps its lane and its gap, and ignores lights


class Detour(NamedTuple):
    edges: tuple[str, ...]  # its route, from the edge that it is on
    turns: tuple[str, ...]  # the edges that its lane leads to
    stop: str | None  # the edge of its next stop


@dataclass(slots=True)
class Commands:
    """By vehicle id. None gives a vehicle its own setting back."""

    speeds: dict[str, float | None] = field(default_factory=dict)
    modes: dict[str, Mode | None] = field(default_factory=dict)
    lanes: dict[str, int] = field(default_factory=dict)  # the index of the lane to change to
    swerves: dict[str, int] = field(default_factory=dict)  # the same, at once and in a booked gap
    shifts: dict[str, float] = field(default_factory=dict)  # m to move sideways, if that is safe
    detours: dict[str, Detour] = field(default_factory=dict)
    signals: dict[str, bool] = field(default_factory=dict)  # by signal: whether it is held at red
    lights: dict[Light, str] = field(default_factory=dict)  # in SUMO's letters
    labels: dict[str, dict[str, str]] = field(default_factory=dict)
    colours: dict[str, Colour | None] = field(default_factory=dict)
