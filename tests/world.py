"""Traffic without SUMO: vehicles that obey the loop's commands, on the lanes of a real network."""

import math
from dataclasses import dataclass
from itertools import combinations, pairwise

from sumolib.geomhelper import polyLength, positionAtShapeOffset

from sumo_platoon.control.loop.command.log import Listeners
from sumo_platoon.control.loop.state.commands import Mode
from sumo_platoon.control.loop.state.margins import Margins
from sumo_platoon.control.loop.state.snapshot import Body, Itinerary, Snapshot
from sumo_platoon.control.loop.step import Loop
from sumo_platoon.control.network.reading import edge_of
from sumo_platoon.experiment.drill.closeness import Body as Rectangle
from sumo_platoon.experiment.drill.closeness import distance


@dataclass
class Car:
    body: Body
    lanes: list  # all that it drives, with those inside junctions
    along: float  # from the start of the first
    command: float | None = None
    mode: Mode | None = None
    broken: bool = False


def _itinerary(lanes, here):
    behind = sum(not lane.startswith(":") for lane in lanes[: lanes.index(here) + 1])
    normal = tuple(lane for lane in lanes if not lane.startswith(":"))[behind - 1 :]
    return Itinerary(normal, tuple(map(edge_of, normal)))


class World:
    def __init__(self, sites, options, step):
        self.roads, self.step_length, self.cars = sites[0].roads, step, {}
        lanes = [lane for edge in self.roads.net.getEdges() for lane in edge.getLanes()]
        self.snapshot = Snapshot(step, {lane.getID(): lane.getSpeed() for lane in lanes})
        self.records, self.interventions = [], []
        listeners = Listeners(self.records.append, self.interventions.append)
        self.loop = Loop(sites, options, Margins(step, 0.0), self.snapshot, listeners)

    def add(self, name, traits, movement, position, speed):
        """`position` counts from the stop line."""
        lanes = [lane for lane, _ in movement.pieces]
        along = self.roads.length(movement.source) + position
        body = Body(name, traits, lanes[0], along, speed, speed, self.snapshot.limits[lanes[0]])
        body.itinerary = _itinerary(lanes, lanes[0])
        self.cars[name] = Car(body, lanes, along)
        self.snapshot.add(body)

    def step(self):
        cars, snapshot, coast = self.cars, self.snapshot, self.loop.coast
        # Less watchful than the real door, so that only the guard's foresight keeps a coast safe.
        if coast and not snapshot.gone:
            speeds = self.loop.coast_on()
            snapshot.time, snapshot.coasted = snapshot.time + self.step_length, snapshot.coasted + 1
        else:
            commands = self.loop.step()
            speeds = commands.speeds
            for name, mode in commands.modes.items():
                cars[name].mode = mode
            snapshot.begin(snapshot.time + self.step_length)
        for name, speed in speeds.items():
            cars[name].command = speed
        moves = []
        for car, speed in [(car, self._next_speed(car)) for car in cars.values()]:
            body = car.body
            car.along += (body.speed + speed) / 2 * self.step_length
            body.was_speed, body.speed = body.speed, speed
            lane, body.position = self._place(car, car.along)
            if lane == car.lanes[-1] and body.position > 60:
                snapshot.remove(cars.pop(body.id).body)
            elif lane != body.lane:
                body.itinerary = _itinerary(car.lanes, lane)
                moves.append((body, lane))
        snapshot.move(moves)

    def touching(self):
        shapes = {name: self._rectangle(car) for name, car in self.cars.items()}
        return [
            (a, b)
            for (a, first), (b, second) in combinations(shapes.items(), 2)
            if math.dist(first[:2], second[:2]) < first.along + second.along + 3
            and distance(first, second) == 0
        ]

    def _next_speed(self, car):
        kind, speed, step = car.body.traits.type, car.body.speed, self.step_length
        slowest = 0.0 if car.mode is Mode.EMERGENCY else max(0.0, speed - kind.decel * step)
        if car.broken:
            return max(0.0, speed - kind.decel * step)
        wanted = math.inf if car.command is None else car.command
        if car.mode not in (Mode.PLANNED, Mode.EMERGENCY):
            wanted = min(wanted, self._own_speed(car))
        return max(slowest, min(wanted, speed + kind.accel * step))

    def _own_speed(self, car):
        """A driver who keeps a safe gap, and stops a metre before the line, as SUMO does."""
        body, step = car.body, self.step_length
        decel, room, start = body.traits.type.decel, math.inf, 0.0
        if body.lane == car.lanes[0] and car.mode is not Mode.OVERRIDDEN:
            room = self.roads.length(body.lane) - body.position - 1.0
        for lane in car.lanes:
            for other in self.snapshot.on.get(lane, ()):
                if (ahead := start + other.position - car.along) > 0 and other is not body:
                    brakes = max(decel, other.traits.type.decel)
                    gap = ahead - other.traits.type.length - body.traits.min_gap
                    room = min(room, gap + other.speed**2 / (2 * brakes))
            start += self.roads.length(lane)
        for other in self.cars.values():  # one that turns off may still have its rear on this lane
            rear = other.along - other.body.traits.type.length
            here = other.lanes[0] == body.lane and rear < self.roads.length(body.lane)
            if here and other.along > car.along:
                brakes = max(decel, other.body.traits.type.decel)
                gap = rear - car.along - body.traits.min_gap
                room = min(room, gap + other.body.speed**2 / (2 * brakes))
        lag = decel * (step + body.traits.tau)
        safe = math.sqrt(lag**2 + 2 * decel * max(0.0, room - body.speed * step)) - lag
        return min(safe, self.snapshot.limits[body.lane])

    def _place(self, car, along):
        for lane, _ in pairwise(car.lanes):
            if along <= self.roads.length(lane):
                return lane, along
            along -= self.roads.length(lane)
        return car.lanes[-1], along

    def _point(self, car, along):
        lane, position = self._place(car, along)
        shape = self.roads.net.getLane(lane).getShape()
        return positionAtShapeOffset(shape, position * polyLength(shape) / self.roads.length(lane))

    def _rectangle(self, car):
        kind = car.body.traits.type
        (x, y), rear = self._point(car, car.along), self._point(car, car.along - kind.length)
        span, half = math.dist((x, y), rear), kind.length / 2
        dx, dy = (x - rear[0]) / span, (y - rear[1]) / span
        return Rectangle(x - dx * half, y - dy * half, dx, dy, half, kind.width / 2)
