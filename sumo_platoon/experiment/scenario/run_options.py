"""The SUMO options of a run: the scenario's own, then ours, then those that the user adds."""

import os
from pathlib import Path

from sumo_platoon.control.network import spellings
from sumo_platoon.control.network.spellings import is_on, number
from sumo_platoon.errors import InputError
from sumo_platoon.experiment.scenario.config import NO_FILE, Options, files, is_output
from sumo_platoon.experiment.settings import BUILT_IN, Settings

DEFAULT_STEP = 0.2  # s
_ALWAYS = {
    "step-method.ballistic": "true",
    "extrapolate-departpos": "true",
    "collision.check-junctions": "true",
    "collision.mingap-factor": "0",
    "collision.action": "warn",  # SUMO's default would teleport the evidence away
    "intermodal-collision.action": "warn",
    "emergencydecel.warning-threshold": "0.000001",  # SUMO counts only full emergency braking
    "no-step-log": "true",
}
_CHECKS = "Collisions are always checked."
_OUTPUTS = "Measures are read from SUMO's outputs in their usual form."
_SERVER = "sumo-platoon is the only client. To drive SUMO yourself, use sumo_platoon.attach."
_REPLAY = "libsumo replays vehicles only once in a process. Give them as routes instead."
# Dropped from a scenario's configuration, and refused on the command line.
_RESERVED = {
    "ignore-accidents": _CHECKS,
    "mesosim": "The mesoscopic model has no vehicle positions to control or check.",
    "random": "Every controller must get the same demand. Vary --seed instead.",
    "device.fcd-replay.file": _REPLAY,
    "device.fcd-replay.files": _REPLAY,
    "remote-port": _SERVER,
    "num-clients": _SERVER,
    "output-prefix": _OUTPUTS,
    "output-suffix": _OUTPUTS,
    "output.format": _OUTPUTS,
    "output.compression": _OUTPUTS,
    "human-readable-time": _OUTPUTS,
    "emissions.volumetric-fuel": _OUTPUTS,
    "device.tripinfo.probability": _OUTPUTS,
    "device.tripinfo.explicit": _OUTPUTS,
    "device.tripinfo.deterministic": _OUTPUTS,
    "device.emissions.explicit": _OUTPUTS,
    "queue-output.aggregation": _OUTPUTS,
    "aggregate-warnings": "SUMO's warnings are read, and summed up.",
    "max-num-teleports": "A run goes on to its end, and counts its teleports.",
    "tripinfo-output.write-unfinished": _OUTPUTS,
    "tripinfo-output.write-undeparted": _OUTPUTS,
}
_ALREADY_ON = ("tripinfo-output.write-unfinished", "tripinfo-output.write-undeparted")
_CHATTER = ("verbose", "duration-log.statistics", "print-options")


def combine(settings: Settings, own: Options, added: Options) -> tuple[Options, list[str]]:
    """The options, and warnings about those of the scenario that had to go."""
    _check(added, settings)
    dropped = [name for name in own if name in _RESERVED and name not in _ALREADY_ON]
    warnings = [f"The scenario's option {name} is ignored. {_RESERVED[name]}" for name in dropped]
    bent = _bending(own, settings)
    warnings += [f"The scenario's option {name} is ignored. {why}" for name, why in bent.items()]
    unwanted = (*bent, *_RESERVED, *_CHATTER, "collision.check-junctions.mingap", "end")
    kept = {name: value for name, value in own.items() if name not in unwanted}
    step = settings.step_length or seconds(own.get("step-length", str(DEFAULT_STEP)))
    step = round(step, 3)  # SUMO counts whole milliseconds
    options = kept | _ALWAYS | {"step-length": str(step), "seed": str(settings.seed)} | added
    if not any(name.startswith("device.rerouting.") for name in options):
        # Trips are routed on empty roads. Otherwise each controller's jams would change the routes.
        options["device.rerouting.adaptation-interval"] = "0"
    if settings.controller != "as-is":
        # SUMO lets every vehicle brake at 3 m/s² for a signal, even one whose limit is lower.
        options.setdefault("tls.yellow.min-decel", "0")
    extended = ["additional-files", *(["route-files"] if settings.scenario in BUILT_IN else [])]
    for name in extended:
        options[name] = ",".join(filter(None, [own.get(name), added.get(name)]))
    if is_on(options.get("no-internal-links")) and settings.controller != "as-is":
        raise InputError(
            "With no-internal-links, SUMO cannot check for collisions in junctions. "
            "Remove that option, or add: -- --no-internal-links false"
        )
    return options, warnings


def _bending(options: Options, settings: Settings) -> dict[str, str]:
    """Those whose values would hide something or bend a comparison, each with the reason."""

    def value(name: str, default: float) -> float:
        found = number(options.get(name))
        return default if found is None else found

    tests = {
        "collision.check-junctions.mingap": (
            value("collision.check-junctions.mingap", 0) < 0,
            _CHECKS,
        ),
        "collision.action": (options.get("collision.action") == "none", _CHECKS),
        "intermodal-collision.action": (
            options.get("intermodal-collision.action") == "none",
            _CHECKS,
        ),
        "emergencydecel.warning-threshold": (
            value("emergencydecel.warning-threshold", 0) > 0.001,
            "All braking beyond a vehicle's limit is counted.",
        ),
        "precision": (value("precision", 2) < 2, _OUTPUTS),
        "tls.all-off": (
            is_on(options.get("tls.all-off")) and settings.controller != "as-is",
            "It would switch this controller's signals off.",
        ),
    }
    return {name: why for name, (bends, why) in tests.items() if bends}


def _check(added: Options, settings: Settings) -> None:
    for name in added.keys() & _RESERVED.keys():
        if not (name in _ALREADY_ON and is_on(added[name])):
            raise InputError(f"Leave out the SUMO option --{name}. {_RESERVED[name]}")
    for name, why in _bending(added, settings).items():
        raise InputError(f"Leave out the SUMO option --{name} {added[name]}. {why}")
    if not is_on(added.get("collision.check-junctions", "true")):
        raise InputError(f"Leave out the SUMO option --collision.check-junctions. {_CHECKS}")
    # Checked here because libsumo cannot be closed again once it has failed to open an output.
    for name in filter(is_output, added):
        for path in files(added, name):
            if str(path) not in NO_FILE and not _writable(path):
                raise InputError(f"Cannot write {path}. Give --{name} a file in a folder of yours.")
    if settings.scenario in BUILT_IN and (names := added.keys() & {"net-file", "begin"}):
        raise InputError(f"The SUMO option --{names.pop()} needs a .sumocfg of your own.")


def _writable(path: Path) -> bool:
    if path.exists():
        return not path.is_dir() and os.access(path, os.W_OK)
    return path.parent.is_dir() and os.access(path.parent, os.W_OK)


def seconds(text: str) -> float:
    """One of SUMO's times, which may be written as 1:30:00."""
    if (value := spellings.seconds(text)) is None:
        raise InputError(f"{text!r} is not a time. Give seconds, or hours:minutes:seconds.")
    return value
