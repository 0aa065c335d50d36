"""The direction of imports, and the public names."""

import ast
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

import sumo_platoon

PACKAGE = Path(sumo_platoon.__file__).parent
LAYERS = ("errors", "model", "control", "experiment", "report", "cli")  # each may use those before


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
        "RunError",
        "SeparationTable",
        "VehicleType",
        "attach",
        "capacity",
        "generate_arrivals",
        "plan",
        "rates_for_loads",
        "read_arrivals",
    ]
    assert all(hasattr(sumo_platoon, name) for name in sumo_platoon.__all__)
    assert not hasattr(sumo_platoon, "Options")
