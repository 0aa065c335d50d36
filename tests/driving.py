"""Driving a scenario under control, with checks in every step."""

from collections import defaultdict
from dataclasses import dataclass, field

from scenarios import flow

import sumo_platoon
from sumo_platoon.experiment.running.simulator import simulation

SUMO = [
    *("--step-length", "0.2", "--step-method.ballistic", "--no-step-log", "--no-warnings"),
    *("--collision.check-junctions", "--collision.mingap-factor", "0"),
    *("--collision.action", "warn", "--time-to-teleport", "-1"),
]
LONGEST = 600  # s
NO_U_TURNS = "--no-turnarounds"
ACROSS = flow("north-centre", "centre-south", 6) + flow("south-centre", "centre-north", 9)


@dataclass
class Outcome:
    lanes: dict = field(default_factory=lambda: defaultdict(list))  # by vehicle, as driven
    records: list = field(default_factory=list)
    junctions: tuple = ()
    causes: set = field(default_factory=set)
    breaches: dict = field(default_factory=dict)  # the worst of each limit

    def crossed(self, junction="centre"):
        return {r.id for r in self.records if r.junction == junction and r.crossing is not None}

    def edges(self, vehicle):
        lanes = [lane for lane in self.lanes[vehicle] if not lane.startswith(":")]
        return list(dict.fromkeys(lane.rpartition("_")[0] for lane in lanes))

    def named(self, prefix):
        names = {name for name in self.lanes if name.startswith(prefix)}
        assert names
        return names


def drive_scenario(config, controller, junctions=None, each_step=None, excused=()):
    outcome = Outcome()
    with simulation(["-c", str(config), *SUMO]) as sumo:
        with sumo_platoon.attach(sumo, controller, junctions=junctions) as control:
            while sumo.simulation.getMinExpectedNumber():
                sumo.simulationStep()
                check_step(sumo, outcome)
                if each_step:
                    each_step(sumo, sumo.simulation.getTime())
        outcome.records, outcome.junctions = list(control.records()), control.junctions
        outcome.causes = {one.cause for one in control.interventions()}
    assert not outcome.breaches.keys() - set(excused), str(outcome.breaches)
    assert "fallback" not in outcome.causes
    passed = {
        (name, lane[1:].rsplit("_", 2)[0])
        for name, way in outcome.lanes.items()
        for lane in way
        if lane.startswith(tuple(f":{junction}_" for junction in control.junctions))
    }
    crossed = {(r.id, r.junction) for r in outcome.records if r.crossing is not None}
    assert passed and passed <= crossed, "some passed uncontrolled"
    return outcome


def check_step(sumo, outcome):
    vehicles, time = sumo.vehicle, sumo.simulation.getTime()
    assert not sumo.simulation.getCollisions(), f"at {time} s"
    assert time < LONGEST, [(v, vehicles.getLaneID(v)) for v in vehicles.getIDList()]
    for name in vehicles.getIDList():
        lane, way = vehicles.getLaneID(name), outcome.lanes[name]
        accel = vehicles.getAcceleration(name)
        excesses = {
            "acceleration": accel - vehicles.getAccel(name) - 0.01,
            "braking": -accel - vehicles.getDecel(name) - 0.01,
            "speed": vehicles.getSpeed(name) - vehicles.getAllowedSpeed(name) - 0.1,
        }
        for limit, excess in excesses.items():
            if excess > outcome.breaches.get(limit, [0])[0]:
                outcome.breaches[limit] = round(excess, 3), name, lane, time
        if way[-1:] != [lane]:
            way.append(lane)


def from_west(start="west-centre", period=6, **attributes):
    return flow(start, "centre-east", period, **attributes)
