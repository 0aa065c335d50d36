"""Fault drills: breakdowns, late commands and noisy positions. `rounds.run_drill` runs one."""

from dataclasses import dataclass

from sumo_platoon.errors import InputError

_RANGES = {
    "breakdowns": (0, 1_000_000),
    "hold": (0, 600),
    "latency": (0, 10),
    "position_noise": (0, 100),
    "separation_scale": (0.01, 10),
    "late_red": (0, 10),
    "jaywalkers": (0, 1),
}


@dataclass(frozen=True)
class Faults:
    breakdowns: int = 100
    hold: float = 5.0  # s that a broken-down vehicle stands
    latency: float = 0.0  # s by which every command is late
    position_noise: float = 0.0  # m
    separation_scale: float = 1.0
    late_red: float = 0.0  # s into a red for which human drivers still go on
    jaywalkers: float = 0.0  # the share of pedestrians who ignore their light

    def __post_init__(self) -> None:
        for name, (low, high) in _RANGES.items():
            if not low <= (value := getattr(self, name)) <= high:
                raise InputError(
                    f"--{name.replace('_', '-')} is {value}. Give a number from {low} to {high:,}."
                )
