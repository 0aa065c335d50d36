"""How long users wait under platoon-smooth, as ratios of CPU times that are taken side by side.

episodes  a learning episode of 300 s on four-way, after the first, against plain SUMO
city      `run` of 200 s on --city with half automated, against as-is
run       `run four-way --duration 600`, against the checkout given by --against
compare   `compare four-way --duration 600`, against that checkout
inspect   `inspect` on --town, against that checkout

It needs Linux, and the extra `learning`.
"""

import argparse
import compileall
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

HERE = Path(__file__).parents[1]
SMOOTH = ("--controller", "platoon-smooth")
Rows = Iterator[tuple[str, float, float]]  # what was timed, its seconds, and its yardstick's


def tree_seconds(pid: int) -> dict[int, float]:
    """Of a process and all below it, each with the children that it has waited for."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
        lists = [path.read_text() for path in Path(f"/proc/{pid}/task").glob("*/children")]
    except OSError:
        return {}
    found = {pid: sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK")}
    for child in " ".join(lists).split():
        found |= tree_seconds(int(child))
    return found


def command(*words: object, checkout: Path = HERE) -> float:
    with tempfile.TemporaryDirectory() as scratch:
        before = sum(os.times()[2:4])
        line = [sys.executable, "-m", "sumo_platoon", *map(str, words), "--out", f"{scratch}/out"]
        subprocess.run(line, cwd=checkout, capture_output=True, check=True)
        return sum(os.times()[2:4]) - before


def plain_sumo(share: float | None, seed: int) -> float:
    """The same demand and step under the network's own signal, with no outputs."""
    import libsumo

    from sumo_platoon.experiment.scenario.preparation import prepare
    from sumo_platoon.experiment.settings import Settings

    values = {"duration": 300, "automated_share": share, "seed": seed, "region": 600}
    with tempfile.TemporaryDirectory() as scratch:
        settings = Settings.create(scenario="four-way", controller="as-is", **values)
        scenario = prepare(settings, Path(scratch))
        arguments, began = (
            scenario.write("p.sumocfg", scenario.silent_options()),
            time.process_time(),
        )
        libsumo.start(["sumo", *arguments])
        while libsumo.simulation.getMinExpectedNumber():
            libsumo.simulationStep()
        libsumo.close()
        return time.process_time() - began


def episodes(options: Any) -> Rows:
    import gymnasium

    for share in (None, 0.5):
        ours, plain = [], []
        with gymnasium.make("sumo_platoon.learning:Junction-v0", automated_share=share) as env:
            for seed in range(2 * options.repeats + 1):
                before = sum(tree_seconds(os.getpid()).values())
                env.reset(seed=seed)
                while not any(env.step(0)[2:4]):
                    pass
                ours.append(sum(tree_seconds(os.getpid()).values()) - before)
                plain.append(plain_sumo(share, seed))
        yield f"episodes, {'half' if share else 'all'} automated", sum(ours[1:]), sum(plain[1:])


def city(options: Any) -> Rows:
    if options.city:
        words = ("run", options.city.absolute(), "--automated-share", 0.5, "--duration", 200)
        yield "city", command(*words, *SMOOTH), command(*words, "--controller", "as-is")


def against(options: Any, name: str, *words: object, repeats: int) -> Rows:
    if options.against:
        checkouts = HERE, options.against
        rounds = [[command(name, *words, checkout=x) for x in checkouts] for _ in range(repeats)]
        ours, theirs = map(min, zip(*rounds, strict=True))
        yield name, ours, theirs


def run(options: Any) -> Rows:
    return against(options, "run", "four-way", *SMOOTH, "--duration", 600, repeats=options.repeats)


def compare(options: Any) -> Rows:
    return against(options, "compare", "four-way", "--duration", 600, repeats=1)


def inspect(options: Any) -> Rows:
    if options.town:
        yield from against(options, "inspect", options.town.absolute(), repeats=options.repeats)


PARTS = {part.__name__: part for part in (episodes, city, run, compare, inspect)}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help="(default: all that can be run)")
    parser.add_argument("--against", type=Path, help="a checkout of another version")
    parser.add_argument("--city", type=Path, help="a .sumocfg")
    parser.add_argument("--town", type=Path, help="a .sumocfg")
    parser.add_argument("--repeats", type=int, default=3, help="(default: %(default)s)")
    options = parser.parse_args()
    if unknown := set(options.parts) - PARTS.keys():
        parser.error(f"there is no part {unknown.pop()!r}; choose from {', '.join(PARTS)}")
    for checkout in filter(None, (HERE, options.against)):  # as an install does
        compileall.compile_dir(checkout / "sumo_platoon", quiet=1)
    for name in options.parts or PARTS:
        for what, ours, theirs in PARTS[name](options):
            print(f"{what:<26}{ours:8.1f} s{theirs:8.1f} s{ours / theirs:8.2f}", flush=True)


if __name__ == "__main__":
    main()
