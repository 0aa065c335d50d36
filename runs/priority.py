"""Delay by vehicle class with and without --priority, on four-way with 40 ambulances an hour."""

import argparse
import tempfile
import xml.etree.ElementTree as ET
from pathlib import Path

import pandas as pd

import sumo_platoon

NETWORK = Path(__file__).parents[1] / "networks" / "four-way"


def with_ambulances(folder: Path) -> Path:
    routes = ET.parse(NETWORK / "four-way.rou.xml").getroot()
    routes.insert(0, ET.Element("vType", id="ambulance", vClass="emergency", length="6"))
    for flow in routes.findall("flow"):
        if flow.attrib["id"].endswith("straight"):
            own = {"id": f"ambulance-{flow.attrib['id']}", "type": "ambulance"}
            ET.SubElement(routes, "flow", flow.attrib | own, period=f"exp({10 / 3600})")
    ET.ElementTree(routes).write(folder / "four-way.rou.xml")
    for name in ("four-way.net.xml", "four-way.add.xml", "four-way.sumocfg"):
        (folder / name).write_bytes((NETWORK / name).read_bytes())
    return folder / "four-way.sumocfg"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("priorities", nargs="*", default=["", "emergency", "bus", "bus,emergency"])
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--duration", type=float, default=1200)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        config = with_ambulances(Path(name))
        for number, priority in enumerate(given.priorities):
            runs = [
                sumo_platoon.run(
                    config,
                    "platoon-smooth",
                    automated_share=0.2,
                    priority=priority or None,
                    duration=given.duration,
                    step_length=0.2,
                    seed=seed,
                    out=Path(name, f"{number}-{seed}"),
                    quiet=True,
                )
                for seed in given.seeds
            ]
            delays = pd.concat(run.vehicles for run in runs).groupby("type")["trip_delay"]
            cells = (f"{kind} {x.mean():.1f} s ({len(x)})" for kind, x in delays)
            collisions = sum(run.summary["collisions"] for run in runs)
            print(priority or "none", *cells, f"{collisions} collisions", sep=" | ", flush=True)


if __name__ == "__main__":
    main()
