"""The direction of imports, and the public names."""

import ast
import sys
from dataclasses import fields
from importlib.util import resolve_name
from pathlib import Path

import pytest

import sumo_platoon
from sumo_platoon.control.loop.state import vehicle as state
from sumo_platoon.control.loop.state.snapshot import Body

PACKAGE = Path(sumo_platoon.__file__).parent
LAYERS = (
    "errors",
    "own_code",
    "model",
    "control",
    "experiment",
    "report",
    "api",
    "learning",
    "cli",
)  # from the base


def imports(layer):
    """Each file of a layer with each name that it imports, inside functions too."""
    paths = [*PACKAGE.glob(f"{layer}.py"), *PACKAGE.glob(f"{layer}/**/*.py")]
    assert paths
    for path in paths:
        file = path.relative_to(PACKAGE.parent)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((str(file), alias.name.split(".")) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                name = "." * node.level + (node.module or "")
                module = resolve_name(name, ".".join(file.parent.parts)).split(".")
                yield from ((str(file), [*module, alias.name]) for alias in node.names)


def test_every_module_is_in_a_layer():
    found = {path.relative_to(PACKAGE).parts[0] for path in PACKAGE.rglob("*.py")}
    assert {name.removesuffix(".py") for name in found} == {*LAYERS, "__init__", "__main__"}


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    allowed = [["sumo_platoon", below] for below in LAYERS[: LAYERS.index(layer) + 1]]
    own = [(file, name) for file, name in imports(layer) if name[0] == "sumo_platoon"]
    assert [(file, name) for file, name in own if name[:2] not in allowed] == []


def test_the_model_needs_neither_sumo_nor_plots():
    used = {name[0] for _, name in imports("model")}
    assert used - sys.stdlib_module_names == {"sumo_platoon", "numpy", "scipy"}


def test_the_public_names():
    assert sumo_platoon.__all__ == [
        "CAR",
        "TRUCK",
        "Arrival",
        "Control",
        "InputError",
        "Intervention",
        "Record",
        "Request",
        "RunError",
        "RunResult",
        "SeparationTable",
        "StudyResult",
        "Timetable",
        "VehicleType",
        "attach",
        "benchmark",
        "capacity",
        "compare",
        "generate_arrivals",
        "load",
        "plan",
        "rates_for_loads",
        "read_arrivals",
        "run",
        "sweep",
    ]
    assert all(hasattr(sumo_platoon, name) for name in sumo_platoon.__all__)
    assert not hasattr(sumo_platoon, "Options")


def test_only_the_simulator_package_knows_traci():
    inside = [(Path(file).parts[2], name) for file, name in imports("control")]
    assert {part for part, name in inside if name[0] in ("traci", "libsumo")} == {"simulator"}
    own = {(part, name[2]) for part, name in inside if name[:2] == ["sumo_platoon", "control"]}
    still = {"network", "demand", "site"}
    assert {used for part, used in own if part in still} == still
    assert {used for part, used in own if part == "loop"} == {*still, "loop", "options", "records"}


def test_no_stage_is_handed_a_connection():
    for part in ("network", "demand", "site", "loop"):
        for path in (PACKAGE / "control" / part).rglob("*.py"):
            nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
            used = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
            assert not used & {"simulation", "vehicle", "trafficlight", "lanearea", "person"}, path


# Each part of a vehicle's state, and the file or folder of `control/loop` that may write it.
WRITERS = {
    "observe": (("type", "way", "leads", "scanned", "choices"), state.Motion),
    "schedule": ((), state.Queueing),
    "right_of_way": (("life", "yields", "hazards", "passes", "motion"), state.Booking),
    "guard": (("broken",),),
    "signals": (("access", "slot"),),
    "trajectory": (("plan", "tracking", "slot"), state.Form, state.Tracking),
    "command": (("account",), state.Told, state.Account),
    "state": ((), Body),
}


def test_each_part_of_a_vehicle_has_one_writer():
    allowed = {
        owner: {*names, *(field.name for part in parts for field in fields(part))}
        for owner, (names, *parts) in WRITERS.items()
    }
    owned = {field.name for field in fields(state.Vehicle)}.union(*allowed.values())
    loop, written = PACKAGE / "control" / "loop", set()
    for path in loop.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            stored = isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
            if stored and node.attr in owned and ast.unparse(node.value) != "self":
                written.add((path.relative_to(loop).parts[0], node.attr))
    assert len(written) > 30
    assert {(owner, name) for owner, name in written if name not in allowed.get(owner, ())} == set()
