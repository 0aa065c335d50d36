"""Watching a run in sumo-gui."""

import math
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
import xml.etree.ElementTree as ET
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.running.simulator import binary, explain_missing, reason
from sumo_platoon.experiment.scenario import Scenario
from sumo_platoon.experiment.scenario.config import write_xml
from sumo_platoon.experiment.scenario.copies import read_xml

VIEW = "view.xml"
PACE = 3.0  # simulated seconds per second
VIEW_HEIGHT = 170.0  # m
LEAD_IN = 15.0  # s before the first vehicle is due at a stop line; until then there is no pacing
COLOURINGS = ("speed", "platoon", "driver")
_CATCH_UP = 0.25  # s; a slow step is made up for, but a pause is not
_AUTOMATED, _HUMAN = (86, 180, 233, 255), (255, 255, 255, 255)
_BY_SPEED = "8"  # its place among SUMO's colour schemes for vehicles
_WINDOW = {"start": "true", "quit-on-end": "true", "window-size": "1280,800"}
_PATIENCE = 60.0  # s for sumo-gui to open, or to write its outputs and close
_GRACE = 2.0  # s for a run to end by itself after Ctrl-C
_NO_DISPLAY = "Leave out --gui, or run it on a desktop (over SSH, connect with ssh -X)."


def check_display() -> None:
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        raise InputError(f"There is no display to open the GUI on. {_NO_DISPLAY}")


def write_view(scenario: Scenario, by_speed: bool) -> None:
    """Zoomed on the first junction. The user's own settings are put into the same view."""
    root = ET.Element("viewsettings")
    scheme = ET.SubElement(root, "scheme", name="sumo-platoon")
    ET.SubElement(scheme, "background", backgroundColor="238,241,235")
    ET.SubElement(scheme, "edges", showLinkDecals="0", showLinkRules="1", showRails="1")
    # At full width a region's detector would hide the road, and its colour that of the vehicles.
    ET.SubElement(scheme, "additionals", add_exaggeration="0.3", add_minSize="0")
    vehicles = ET.SubElement(
        scheme,
        "vehicles",
        vehicleMode=_BY_SPEED if by_speed else "0",
        vehicleQuality="2",
        vehicle_minSize="1",
        vehicle_exaggeration="1",
    )
    ET.SubElement(scheme, "persons", personQuality="2", person_exaggeration="4")
    colours = ET.SubElement(vehicles, "colorScheme", name="by speed", interpolated="1")
    edges = [e for node in scenario.junctions for e in scenario.net.getNode(node).getIncoming()]
    full = max((edge.getSpeed() for edge in edges or scenario.net.getEdges()), default=1.0)
    for share, colour in ((0.0, "255,0,0"), (0.5, "255,200,0"), (1.0, "0,200,0")):
        ET.SubElement(colours, "entry", color=colour, threshold=str(share * full))
    own = scenario.paths("gui-settings-file")  # sumo-gui opens a view for each file
    for path in own[:1]:
        with suppress(InputError):  # a headless run does not need it
            _merge(root, read_xml(path), path.parent)
    write_xml(root, scenario.folder / VIEW)
    scenario.options["gui-settings-file"] = ",".join([VIEW, *map(str, own[1:])])


def _merge(root: ET.Element, own: ET.Element, base: Path) -> None:
    for element in own.iter():
        for key in element.attrib.keys() & {"file", "filename", "href"}:
            element.set(key, str(base / element.attrib[key]))
    root[:] = [*(root if own.find("scheme") is None else ()), *own]


def paint(sumo: Any, scenario: Scenario) -> None:
    """After each step: tell the vehicles that have just departed apart by their driver."""
    for name in sumo.simulation.getDepartedIDList():
        automated = scenario.fleet.is_automated(sumo, name)
        sumo.vehicle.setColor(name, _AUTOMATED if automated else _HUMAN)


def focus(sumo: Any, scenario: Scenario) -> None:
    if scenario.junctions and read_xml(scenario.folder / VIEW).find("viewport") is None:
        x, y = scenario.net.getNode(scenario.junctions[0]).getCoord()[:2]
        half = VIEW_HEIGHT / 2
        if scenario.settings.scenario == "crossing":  # the platoons form west and south of it
            x, y = x - half, y - 0.6 * half
        sumo.gui.setBoundary(sumo.gui.DEFAULT_VIEW, x - half, y - half, x + half, y + half)


def paced(sumo: Any, scenario: Scenario, first_arrival: float) -> Callable[[], None]:
    """A simulation step that keeps to PACE, unless the user has set SUMO's own delay.

    That delay cannot be changed over TraCI, so it would also hold back the empty first minutes.
    """
    due, step = 0.0, scenario.step
    hurried = math.inf if "delay" in scenario.options else first_arrival - LEAD_IN - scenario.begin

    def advance() -> None:
        nonlocal due, hurried
        sumo.simulationStep()
        hurried -= step
        if hurried < 0:
            now = time.monotonic()
            due = max(now - _CATCH_UP, due + step / PACE)
            time.sleep(max(0.0, due - now))

    return advance


@contextmanager
def window(
    arguments: Sequence[str], options: dict[str, str], stop: threading.Event
) -> Iterator[Any]:
    """A traci connection to sumo-gui, which is gone on leaving. `stop` is the user's Ctrl-C."""
    from sumolib.miscutils import getFreeSocketPort
    from traci.exceptions import FatalTraCIError

    port = getFreeSocketPort()
    extra = [word for k, v in _WINDOW.items() if k not in options for word in (f"--{k}", v)]
    command = [binary("sumo-gui"), *arguments, *extra, "--remote-port", str(port)]
    with tempfile.TemporaryFile() as log:
        # A session of its own keeps Ctrl-C from killing it before it has written its outputs.
        process = subprocess.Popen(command, stdout=log, stderr=log, start_new_session=True)
        threading.Thread(target=_close_if_paused, args=(process, stop), daemon=True).start()
        connection = None
        try:
            connection = _connect(port, process, log)
            yield connection
        finally:
            if connection is not None:
                with suppress(FatalTraCIError, OSError):
                    connection.close(wait=False)
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_PATIENCE)
            process.kill()
            process.wait()


def _close_if_paused(process: subprocess.Popen[bytes], stop: threading.Event) -> None:
    """A paused sumo-gui answers no command. An interrupt closes it as its own Quit does."""
    while process.poll() is None:
        if stop.wait(_GRACE):
            time.sleep(_GRACE)
            with suppress(ValueError):  # Windows cannot send it
                process.send_signal(signal.SIGINT)
            return


def _connect(port: int, process: subprocess.Popen[bytes], log: IO[bytes]) -> Any:
    import traci.main  # noqa: F401 - LIBSUMO_AS_TRACI would leave a connection without domains
    from traci.connection import Connection

    deadline = time.monotonic() + _PATIENCE
    while process.poll() is None and time.monotonic() < deadline:
        try:
            return Connection("localhost", port, process, None, False)
        except OSError:
            time.sleep(0.05)
    log.seek(0)
    said = log.read().decode(errors="replace").strip()
    if "shared librar" in said:
        raise InputError(explain_missing(said))
    if "display" in said.lower():
        raise InputError(f"The display {os.environ.get('DISPLAY')} does not open. {_NO_DISPLAY}")
    raise InputError(f"sumo-gui did not start: {reason(said) or said[-300:]}")
