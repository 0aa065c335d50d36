"""Watching a run from outside: what is commanded, what the lights show, and who comes how near."""

import math
from collections import defaultdict
from contextlib import contextmanager
from itertools import groupby
from zlib import crc32

from driving import LONGEST, SUMO

import sumo_platoon
from sumo_platoon.experiment.drill.closeness import Body, distance
from sumo_platoon.experiment.running.simulator import simulation

STEP = 0.2  # s
CROSSINGS = ("--sidewalks.guess", "--sidewalks.guess.max-speed", "20", "--crossings.guess")


def half(name):
    return crc32(name.encode()) % 2 == 0


def west_first(queues, timetable):
    """A discipline that starves all others."""
    return queues.get("west-centre_0") or queues.get("west-centre_1", ())


def body_of(vehicles, name):
    (x, y), angle = vehicles.getPosition(name), math.radians(vehicles.getAngle(name))
    dx, dy, half = math.sin(angle), math.cos(angle), vehicles.getLength(name) / 2
    return Body(x - dx * half, y - dy * half, dx, dy, half, vehicles.getWidth(name) / 2)


class Watch:
    def __init__(self, sumo):
        self.sumo, self.commanded, self.on_red = sumo, set(), set()
        self.states, self.lanes, self.waits = defaultdict(list), {}, defaultdict(float)
        self.crossed, self.nearest, self.collisions = set(), math.inf, set()
        self.hardest, self.losses = defaultdict(float), {}
        self.inside = set()  # who stood past which light, and what the signal showed
        lights = sumo.trafficlight
        self._lights = {
            link[2]: (signal, index)
            for signal in lights.getIDList()
            for index, links in enumerate(lights.getControlledLinks(signal))
            for link in links
        }

    def look(self):
        sumo, vehicles = self.sumo, self.sumo.vehicle
        assert sumo.simulation.getTime() < LONGEST
        self.collisions |= {(x.collider, x.victim) for x in sumo.simulation.getCollisions()}
        for name in vehicles.getIDList():
            lane = vehicles.getLaneID(name)
            if lane != self.lanes.get(name) and lane in self._lights:
                signal, index = self._lights[lane]
                if self.states[signal][-1][index] == "r":
                    self.on_red.add(name)
            elif lane in self._lights and not vehicles.getSpeed(name):
                signal, index = self._lights[lane]
                self.inside.add((name, index, self.states[signal][-1]))
            self.lanes[name], self.losses[name] = lane, vehicles.getTimeLoss(name)
            self.hardest[name] = max(self.hardest[name], -vehicles.getAcceleration(name))
        for signal in sumo.trafficlight.getIDList():
            self.states[signal].append(sumo.trafficlight.getRedYellowGreenState(signal))
        for name in sumo.person.getIDList():
            self.waits[name] = max(self.waits[name], sumo.person.getWaitingTime(name))
            if "_c" in (edge := sumo.person.getRoadID(name)):
                self.crossed.add((name, edge))
                self._measure(Body(*sumo.person.getPosition(name), 1, 0, 0, 0))

    def _measure(self, person):
        vehicles = self.sumo.vehicle
        for name in self.commanded.intersection(vehicles.getIDList()):
            if vehicles.getSpeed(name) > 0.1:
                self.nearest = min(self.nearest, distance(body_of(vehicles, name), person))

    def spells(self, signal="centre"):
        """Each light's colours in order, with their seconds. The last may be cut short."""
        for letters in zip(*self.states[signal], strict=True):
            yield [(x, STEP * len(list(run))) for x, run in groupby(letters, str.lower)]


class Tapped:
    """A connection that notes each vehicle that is told anything."""

    def __init__(self, inner, told, domain=None):
        self._inner, self._told, self._domain = inner, told, domain

    def __getattr__(self, name):
        found = getattr(self._inner, name)
        if name == "vehicle":
            return Tapped(found, self._told, name)
        if self._domain and not name.startswith("get"):
            return lambda vehicle, *rest: (self._told.add(vehicle), found(vehicle, *rest))[1]
        return found


def watch(config, *options, each_step=None, **keywords):
    with simulation(["-c", str(config), *SUMO, *options]) as sumo:
        seen = Watch(sumo)
        with sumo_platoon.attach(
            Tapped(sumo, seen.commanded), "platoon-smooth", **keywords
        ) as control:
            seen.look()
            while sumo.simulation.getMinExpectedNumber():
                sumo.simulationStep()
                seen.look()
                if each_step:
                    each_step(sumo, control)
        seen.junctions = control.junctions
        assert "fallback" not in {one.cause for one in control.interventions()}
    return seen


@contextmanager
def steering(config, human):
    """Only `car` is automated, and the driver changes lanes only when the test says so."""
    with (
        simulation(["-c", str(config), *SUMO]) as sumo,
        sumo_platoon.attach(sumo, "platoon-smooth", automated=lambda name: name == "car"),
    ):
        sumo.simulationStep()
        sumo.vehicle.setLaneChangeMode(human, 0)
        yield sumo
