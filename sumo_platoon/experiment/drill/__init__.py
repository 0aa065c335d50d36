"""Fault drills: breakdowns, outages and red-light running. `rounds.run_drill` runs one."""

from dataclasses import dataclass

from sumo_platoon.errors import InputError

_RANGES = {
    "breakdowns": (0, 1_000_000),
    "hold": (0, 600),
    "blackouts": (0, 1_000_000),
    "dropouts": (0, 1_000_000),
    "outage": (0, 600),
    "separation_scale": (0.01, 10),
    "late_red": (0, 10),
    "jaywalkers": (0, 1),
}


@dataclass(frozen=True)
class Faults:
    breakdowns: int = 100
    hold: float = 5.0  # s that a broken-down vehicle stands
    blackouts: int = 0  # in which nobody's messages get through
    dropouts: int = 0  # the same for one vehicle
    outage: float = 30.0  # s that each of those lasts
    separation_scale: float = 1.0
    late_red: float = 0.0  # s into a red for which human drivers still go on
    jaywalkers: float = 0.0  # the share of pedestrians who ignore their light

    @property
    def kinds(self) -> list[str]:
        """Of each fault, in the order in which they are staged."""
        counts = {
            "blackout": self.blackouts,
            "dropout": self.dropouts,
            "breakdown": self.breakdowns,
        }
        return [kind for kind, count in counts.items() for _ in range(count)]

    def __post_init__(self) -> None:
        for name, (low, high) in _RANGES.items():
            if not low <= (value := getattr(self, name)) <= high:
                raise InputError(
                    f"--{name.replace('_', '-')} is {value}. Give a number from {low} to {high:,}."
                )
