"""Baseline signals as programs for SUMO's own logic."""

import xml.etree.ElementTree as ET
from collections.abc import Iterator, Sequence
from pathlib import Path

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.baselines.phases import Signal
from sumo_platoon.experiment.scenario.config import write_xml
from sumo_platoon.experiment.settings import FIXED_TIMES, SignalPlan

PROGRAMS = "signals.add.xml"
_LOGIC = {
    "fixed": "static",
    "coordinated": "static",
    "actuated": "actuated",
    "delay-based": "delay_based",
    "max-pressure": "static",
}

Phases = list[dict[str, str | float]]  # with SUMO's attributes
Timings = dict[str, Phases]  # by signal


def write_programs(
    signals: Sequence[Signal], controller: str, plan: SignalPlan, path: Path
) -> Timings:
    rests = plan.rest and controller == "actuated"
    timings = {signal.id: phases_of(signal, controller, plan) for signal in signals}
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
            root, "tlLogic", id=name, type=_LOGIC[controller], programID=program_id(controller)
        )
        if controller == "coordinated":
            logic.set("offset", str(plan.offsets.get(name, 0.0)))
        for key, value in parameters.get(controller, {}).items():
            ET.SubElement(logic, "param", key=key, value=str(value))
        for phase in phases:
            ET.SubElement(logic, "phase", {key: str(value) for key, value in phase.items()})
    write_xml(root, path)
    return {name: [*map(_reported, phases)] for name, phases in timings.items()}


def _reported(phase: dict[str, str | float]) -> dict[str, str | float]:
    """Stored results have one letter for yellow, with priority or without."""
    return phase | {"state": str(phase["state"]).replace("Y", "y")}


def program_id(controller: str) -> str:
    return f"platoon.{controller}"


def phases_of(signal: Signal, controller: str, plan: SignalPlan) -> Phases:
    if plan.rest and controller == "actuated":
        return resting(signal, plan)
    phases = list(_phases(signal, controller, plan))
    if controller == "coordinated" and plan.cycle and signal.stages:
        # The longest green takes up what is left, since transitions depend on the run's step.
        durations = [float(phase["duration"]) for phase in phases]
        greens = (n for n, phase in enumerate(signal.phases) if phase.duration is None)
        longest = max(greens, key=durations.__getitem__)
        fitted = round(durations[longest] + plan.cycle - sum(durations), 3)
        phases[longest]["duration"] = max(fitted, plan.min_green)
    return phases


def resting(signal: Signal, plan: SignalPlan) -> Phases:
    """Each green lists itself first, so SUMO keeps it until a detector asks for another."""
    limits = {"duration": plan.min_green, "minDur": plan.min_green, "maxDur": plan.max_green}
    phases: Phases = [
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
    if controller in FIXED_TIMES and len(greens) != len(signal.stages):
        raise InputError(
            f"Signal {signal.id!r} has {len(signal.stages)} green phases, and signal.greens gives "
            f"it {len(greens)}. Give one time for each, or none to have them computed."
        )
    for state, duration in signal.phases:
        if duration is not None:
            yield {"state": state, "duration": duration}
        elif controller in FIXED_TIMES:
            yield {"state": state, "duration": greens.pop(0)}
        else:
            limits = {"minDur": plan.min_green, "maxDur": plan.max_green}
            yield {"state": state, "duration": plan.min_green, **limits}
