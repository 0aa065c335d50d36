"""Baseline signals as programs for SUMO's own logic."""

import xml.etree.ElementTree as ET
from collections.abc import Iterator, Sequence
from pathlib import Path

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.baselines.phases import Signal
from sumo_platoon.experiment.scenario.config import write_xml
from sumo_platoon.experiment.settings import SignalPlan

PROGRAMS = "signals.add.xml"
_LOGIC = {
    "fixed": "static",
    "actuated": "actuated",
    "delay-based": "delay_based",
    "max-pressure": "static",
}

Timings = dict[str, list[dict[str, str | float]]]  # each signal's phases, with SUMO's attributes


def write_programs(
    signals: Sequence[Signal], controller: str, plan: SignalPlan, path: Path
) -> Timings:
    rests = plan.rest and controller == "actuated"
    timings = {
        signal.id: resting(signal, plan) if rests else list(_phases(signal, controller, plan))
        for signal in signals
    }
    parameters = {
        "actuated": {"max-gap": plan.max_gap, "detector-gap": plan.detector_gap},
        "delay-based": {"detectorRange": plan.detector_range, "minTimeLoss": plan.min_time_loss},
    }
    if rests:
        # SUMO otherwise moves a detector up to the queue that the shortest green can clear.
        parameters["actuated"]["passing-time"] = 0.01
    root = ET.Element("additional")
    for name, phases in timings.items():
        logic = ET.SubElement(
            root, "tlLogic", id=name, type=_LOGIC[controller], programID=f"platoon.{controller}"
        )
        for key, value in parameters.get(controller, {}).items():
            ET.SubElement(logic, "param", key=key, value=str(value))
        for phase in phases:
            ET.SubElement(logic, "phase", {key: str(value) for key, value in phase.items()})
    write_xml(root, path)
    return timings


def resting(signal: Signal, plan: SignalPlan) -> list[dict[str, str | float]]:
    """Each green lists itself first, so SUMO keeps it until a detector asks for another."""
    limits = {"duration": plan.min_green, "minDur": plan.min_green, "maxDur": plan.max_green}
    phases: list[dict[str, str | float]] = [
        {"state": state, **limits, "next": str(number)}
        for number, state in enumerate(signal.stages)
    ]
    count = len(phases)
    for first, second in sorted(signal.changes, key=lambda pair: (pair[1] - pair[0]) % count):
        change = signal.changes[first, second]
        phases[first]["next"] = f"{phases[first]['next']} {len(phases) if change else second}"
        for left, (state, duration) in enumerate(change, 1 - len(change)):
            onward = len(phases) + 1 if left else second
            phases.append({"state": state, "duration": duration or 0.0, "next": str(onward)})
    return phases or list(_phases(signal, "actuated", plan))


def _phases(signal: Signal, controller: str, plan: SignalPlan) -> Iterator[dict[str, str | float]]:
    greens = list(plan.greens.get(signal.id, ()))
    if controller == "fixed" and len(greens) != len(signal.stages):
        raise InputError(
            f"Signal {signal.id!r} has {len(signal.stages)} green phases, and signal.greens gives "
            f"it {len(greens)}. Give one time for each, or none to have them computed."
        )
    for state, duration in signal.phases:
        if duration is not None:
            yield {"state": state, "duration": duration}
        elif controller == "fixed":
            yield {"state": state, "duration": greens.pop(0)}
        else:
            limits = {"minDur": plan.min_green, "maxDur": plan.max_green}
            yield {"state": state, "duration": plan.min_green, **limits}
