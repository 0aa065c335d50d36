"""What control costs, as ratios of times taken side by side. Needs Linux or macOS.

ratio   a controlled simulation against plain SUMO under a tuned actuated signal
loop    a user's loop with the plugin against the same loop without, in libsumo and over a socket
grid    the cost of a vehicle and step on grids of 9 and 100 signals
length  a long simulation against a short one, in time and memory
jam     the cost of a step against the number of vehicles, in a growing queue
short   `sumo-platoon run --duration 60` against the same in the checkout given by --against
start   `sumo-platoon --help` against `python -c "import numpy"`

`sumo-platoon run` first writes each scenario, with its demand, step and outputs. That scenario is
then timed in a new process: by the sumo program, or by libsumo with the controller attached.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
import xml.etree.ElementTree as ET
from collections.abc import Sequence
from contextlib import nullcontext
from importlib import import_module
from itertools import pairwise
from math import log
from pathlib import Path
from statistics import fmean, linear_regression
from string import ascii_uppercase
from typing import Any, NamedTuple

COMMAND = (sys.executable, "-m", "sumo_platoon")
JAM = ("--rate", "1.5", "--region", "1900")  # far past capacity, and nearly all under control
JAM_BINS = 6
PLAIN = "none"
LOOP_OPTIONS = ("--step-length", "0.2", "--collision.check-junctions", "--no-step-log", "-W")
GRID_RATE = 0.08  # vehicles a second on each road
STEPS_A_SAMPLE = 100


class Timed(NamedTuple):
    seconds: float
    megabytes: float  # peak resident memory
    output: str


def timed(*command: str | Path, folder: Path | None = None) -> Timed:
    """One whole process."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=errors, cwd=folder)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            sys.exit(f"Failed: {' '.join(map(str, command))}\n{errors.read()}")
        megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
        return Timed(seconds, megabytes, output.read())


class Prepared:
    """A folder written by `sumo-platoon run`, and what that whole command cost."""

    def __init__(self, scratch: Path, controller: str, *arguments: str) -> None:
        self.folder = Path(tempfile.mkdtemp(dir=scratch))
        self.whole = timed(
            *COMMAND, "run", "--controller", controller, "--out", self.folder, *arguments
        )

    def plain(self) -> Timed:
        import sumo

        return timed(Path(sumo.SUMO_HOME, "bin", "sumo"), "-c", self.folder / "run.sumocfg")

    def controlled(self) -> Timed:
        """Its output is that of `replay`."""
        result = timed(sys.executable, __file__, "--replay", self.folder)
        if self._arrivals("tripinfo.xml") != self._arrivals("again-tripinfo.xml"):
            sys.exit("The timed simulation did not repeat the trips of `sumo-platoon run`.")
        return result

    def _arrivals(self, name: str) -> dict[str, str]:
        trips = ET.parse(self.folder / name).iter("tripinfo")
        ends = {trip.attrib["id"]: trip.attrib["arrival"] for trip in trips}
        return {name: end for name, end in ends.items() if float(end) >= 0}


def replay(folder: Path) -> None:
    """Print samples of vehicles, seconds a step, and Python's live memory blocks."""
    import libsumo

    import sumo_platoon

    summary = json.loads((folder / "summary.json").read_bytes())
    chosen = {"junctions": summary["junctions"], "region": summary["settings"]["region"]}
    libsumo.start(["sumo", "-c", str(folder / "run.sumocfg")])
    step, end = libsumo.simulation.getDeltaT(), libsumo.simulation.getEndTime()
    left = round((end - libsumo.simulation.getTime()) / step)
    with sumo_platoon.attach(libsumo, summary["controller"], **chosen, on_record=lambda _: None):
        while steps := min(left, STEPS_A_SAMPLE):
            start = time.perf_counter()
            for _ in range(steps):
                libsumo.simulationStep()
            seconds, left = time.perf_counter() - start, left - steps
            print(libsumo.vehicle.getIDCount(), seconds, steps, sys.getallocatedblocks())
    libsumo.close()


class Sample(NamedTuple):
    vehicles: float
    seconds: float
    steps: float
    blocks: float


def samples(result: Timed) -> list[Sample]:
    return [Sample(*map(float, line.split())) for line in result.output.splitlines()]


def ratio(options: Any, scratch: Path) -> None:
    row("scenario", "controller", "plain (s)", "ours (s)", "ratio", "`run` (s)", "ratio")
    for scenario in options.scenario or ["crossing"]:
        demand = (scenario, "--duration", str(options.duration))
        # With a region given, a built-in network drops the detectors that a signal does not need.
        signal = Prepared(scratch, "actuated", *demand, "--region", "600")
        ours = {name: Prepared(scratch, name, *demand) for name in options.controllers}
        rounds = [
            [
                signal.plain().seconds,
                *(one.controlled().seconds for one in ours.values()),
                *(Prepared(scratch, name, *demand).whole.seconds for name in ours),
            ]
            for _ in range(options.repeats)
        ]
        plain, *controlled = map(min, zip(*rounds, strict=True))
        for name, seconds, whole in zip(ours, controlled, controlled[len(ours) :], strict=False):
            row(Path(scenario).stem, name, plain, seconds, seconds / plain, whole, whole / plain)


def users_loop(library: str, config: str, controller: str, duration: float) -> None:
    """The manual's loop. Print its seconds, attaching included, and its vehicle steps."""
    import sumo

    import sumo_platoon

    traci, attach = import_module(library), sumo_platoon.attach
    traci.start([str(Path(sumo.SUMO_HOME, "bin", "sumo")), "-c", config, *LOOP_OPTIONS])
    start, vehicles = time.perf_counter(), 0
    with attach(traci, controller) if controller != PLAIN else nullcontext():
        for step in range(round(duration / traci.simulation.getDeltaT())):
            if not traci.simulation.getMinExpectedNumber():
                break
            traci.simulationStep()
            if not step % STEPS_A_SAMPLE:
                vehicles += STEPS_A_SAMPLE * traci.vehicle.getIDCount()
    print(time.perf_counter() - start, vehicles)
    traci.close()


def fastest_loops(options: Any, *loops: tuple[str, str | Path, str]) -> list[tuple[float, ...]]:
    def once(loop: tuple[str, str | Path, str]) -> tuple[float, ...]:
        output = timed(sys.executable, __file__, "--loop", *loop, str(options.duration)).output
        return tuple(map(float, output.splitlines()[-1].split()))

    rounds = [list(map(once, loops)) for _ in range(options.repeats)]
    return list(map(min, zip(*rounds, strict=True)))


def loop(options: Any, scratch: Path) -> None:
    from sumo_platoon.experiment.scenario.config import config_file

    row("scenario", "library", "controller", "plain (s)", "ours (s)", "ratio")
    for scenario in options.scenario or ["four-way"]:
        for library in options.libraries:
            loops = [(library, config_file(scenario), c) for c in (PLAIN, *options.controllers)]
            (plain, _), *ours = fastest_loops(options, *loops)
            for name, (seconds, _) in zip(options.controllers, ours, strict=True):
                row(Path(scenario).stem, library, name, plain, seconds, seconds / plain)


def grid(options: Any, scratch: Path) -> None:
    row("controller", "9 (µs)", "100 (µs)", "ratio")
    configs = [write_grid(size, scratch / str(size), options.duration) for size in (3, 10)]
    for name in options.controllers:
        found = fastest_loops(options, *(("libsumo", config, name) for config in configs))
        small, large = (1e6 * seconds / vehicles for seconds, vehicles in found)
        row(name, small, large, large / small)


def write_grid(size: int, stem: Path, duration: float) -> Path:
    """Every junction has the same traffic, straight across, and the same length of road."""
    import sumo

    net, routes, config = (stem.with_suffix(end) for end in (".net.xml", ".rou.xml", ".sumocfg"))
    letters, numbers = ascii_uppercase[:size], range(size)
    signals = ",".join(f"{letter}{number}" for letter in letters for number in numbers)
    shape = ["--grid", "--grid.number", str(size), "--grid.length", "200", "--no-turnarounds"]
    shape += ["--grid.attach-length", "100", "--tls.set", signals]
    timed(Path(sumo.SUMO_HOME, "bin", "netgenerate"), *shape, "-o", net)
    root = ET.Element("routes")
    for n in numbers:
        for nodes in (
            [f"left{n}", *(f"{letter}{n}" for letter in letters), f"right{n}"],
            [f"bottom{n}", *(f"{letters[n]}{number}" for number in numbers), f"top{n}"],
        ):
            for way in (nodes, nodes[::-1]):
                times = {"end": str(duration), "period": f"exp({GRID_RATE})"}
                flow = ET.SubElement(root, "flow", times, id=way[0], departSpeed="max")
                ET.SubElement(flow, "route", edges=" ".join(map("".join, pairwise(way))))
    ET.ElementTree(root).write(routes)
    root = ET.Element("configuration")
    for name, path in (("net-file", net), ("route-files", routes)):
        ET.SubElement(root, name, value=path.name)
    ET.ElementTree(root).write(config)
    return config


def short(options: Any, scratch: Path) -> None:
    if options.against is None:
        print("Skipped: give --against.")
        return

    def once(checkout: Path) -> float:
        out = tempfile.mkdtemp(dir=scratch)
        return timed(*COMMAND, "run", "--duration", "60", "--out", out, folder=checkout).seconds

    checkouts = options.against, Path(__file__).parents[1]
    rounds = [list(map(once, checkouts)) for _ in range(3 * options.repeats)]
    other, ours = map(min, zip(*rounds, strict=True))
    row("other (s)", "ours (s)", "ratio")
    row(other, ours, ours / other)


def length(options: Any, scratch: Path) -> None:
    row("controller", "demand (s)", "steps (s)", "peak (MB)", "blocks", "`run` (s)", "`run` (MB)")
    for name in options.controllers:
        both = []
        for duration in (options.duration, options.duration * options.times):
            one = Prepared(scratch, name, "--duration", str(duration))
            result = one.controlled()
            seconds = sum(sample.seconds for sample in samples(result))
            blocks = round(max(sample.blocks for sample in samples(result)))
            both.append((seconds, result.megabytes, blocks, one.whole.seconds, one.whole.megabytes))
            row(name, f"{duration:g}", *both[-1])
        row(name, "ratio", *(long / short for short, long in zip(*both, strict=True)))


def jam(options: Any, scratch: Path) -> None:
    row("controller", "vehicles", "step (µs)", "each (µs)")
    span = str(options.jam_duration)
    for name in options.controllers:
        one = Prepared(scratch, name, *JAM, "--duration", span, "--", "--end", span)
        found = [sample for sample in samples(one.controlled()) if sample.vehicles]
        most = max(sample.vehicles for sample in found)
        points = []
        for index in range(JAM_BINS):
            if part := [s for s in found if index < JAM_BINS * s.vehicles / most <= index + 1]:
                vehicles = fmean(sample.vehicles for sample in part)
                cost = 1e6 * fmean(sample.seconds / sample.steps for sample in part)
                points.append((log(vehicles), log(cost)))
                row(name, round(vehicles), cost, cost / vehicles)
        # In the lower half the road is still filling, and nobody queues yet.
        upper = points[(len(points) - 1) // 2 :]
        if len(upper) > 1:
            slope = linear_regression(*zip(*upper, strict=True)).slope
            print(f"{name}: over the last {len(upper)} rows, cost grows as vehicles^{slope:.2f}")


def start(options: Any, scratch: Path) -> None:
    commands = (sys.executable, "-c", "import numpy"), (*COMMAND, "--help")
    rounds = [[timed(*one).seconds for one in commands] for _ in range(5 * options.repeats)]
    numpy, ours = map(min, zip(*rounds, strict=True))
    row("numpy (ms)", "--help (ms)", "ratio")
    row(round(1000 * numpy), round(1000 * ours), ours / numpy)


def row(*cells: object) -> None:
    texts = (f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("".join(f"{text:>14}" for text in texts), flush=True)


PARTS = {part.__name__: part for part in (ratio, loop, grid, length, jam, short, start)}


def parse(arguments: Sequence[str] | None = None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)} (default: all)")
    add("--scenario", action="append", help="for ratio and loop; repeatable")
    add("--libraries", default="libsumo,traci", type=lambda text: text.split(","),
        help="for loop (default: %(default)s)")  # fmt: skip
    add("--against", type=Path, help="for short: a checkout of another version")
    add("--controllers", default="platoon,platoon-tight", type=lambda text: text.split(","),
        help="(default: %(default)s)")  # fmt: skip
    add("--duration", type=float, default=3600, help="of demand, in s (default: %(default)s)")
    add("--times", type=float, default=10, help="for length: how much longer (default: 10)")
    add("--jam-duration", type=float, default=1200, help="in s (default: %(default)s)")
    add("--repeats", type=int, default=3, help="the fastest one counts (default: %(default)s)")
    add("--replay", type=Path, help=argparse.SUPPRESS)
    add("--loop", nargs=4, help=argparse.SUPPRESS)
    options = parser.parse_args(arguments)
    if unknown := set(options.parts) - PARTS.keys():
        parser.error(f"there is no part {unknown.pop()!r}; choose from {', '.join(PARTS)}")
    if options.repeats < 1:
        parser.error("give 1 or more repeats")
    return options


def main() -> None:
    options = parse()
    if options.replay:
        replay(options.replay)
        return
    if options.loop:
        users_loop(*options.loop[:3], float(options.loop[3]))
        return
    for name in options.parts or PARTS:
        print(f"\n{name}", flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            PARTS[name](options, Path(scratch))


if __name__ == "__main__":
    main()
