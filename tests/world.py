"""Traffic without SUMO, on the lanes of a real network.

Automated vehicles obey the loop's commands. Human drivers and people follow its lights, and on a
protected green they look out for nobody, so that only the loop keeps them and the vehicles apart.
"""

import math
import random
from dataclasses import dataclass
from itertools import combinations, pairwise

from sumolib.geomhelper import polyLength, positionAtShapeOffset

from sumo_platoon.control.loop.command.log import Listeners
from sumo_platoon.control.loop.state.commands import Mode
from sumo_platoon.control.loop.state.margins import Margins
from sumo_platoon.control.loop.state.snapshot import Body, Itinerary, Snapshot
from sumo_platoon.control.loop.step import Loop
from sumo_platoon.control.network.crossings import Crossing
from sumo_platoon.control.network.guesses import likely_lanes
from sumo_platoon.control.network.reading import edge_of
from sumo_platoon.control.site.neighbours import Neighbours
from sumo_platoon.experiment.drill.closeness import Body as Rectangle
from sumo_platoon.experiment.drill.closeness import distance

ON_A_PLAN = Mode.PLANNED, Mode.WAITING, Mode.EMERGENCY
GAP = 8.0  # s that a turning driver wants before oncoming traffic


@dataclass
class Car:
    body: Body
    lanes: list  # all that it drives, with those inside junctions
    along: float  # from the start of the first
    link: object  # its first in the site
    command: float | None = None
    mode: Mode | None = None
    broken: bool = False


@dataclass
class Walker:
    crossing: Crossing
    along: float  # from the kerb
    speed: float
    waited: float = 0.0


class World:
    def __init__(self, sites, options, step, seed=0):
        self.site, self.roads, self.step_length = sites[0], sites[0].roads, step
        self.cars, self.walkers, self.lights, self._draw = {}, {}, {}, random.Random(seed)
        lanes = [lane for edge in self.roads.net.getEdges() for lane in edge.getLanes()]
        self.snapshot = Snapshot(step, {lane.getID(): lane.getSpeed() for lane in lanes})
        self.records, self.interventions = [], []
        listeners = Listeners(self.records.append, self.interventions.append)
        margins, near = Margins(step, 0.0), Neighbours(sites, 0.0)
        self.loop = Loop(sites, near, options, margins, self.snapshot, listeners)

    def add(self, name, traits, movement, position, speed, human=False):
        """`position` counts from the stop line."""
        lanes = [lane for lane, _ in movement.pieces]
        along, limit = self.roads.length(lanes[0]) + position, self.snapshot.limits[lanes[0]]
        body = Body(name, traits, lanes[0], along, speed, speed, limit, human=human)
        self.cars[name] = car = Car(body, lanes, along, movement.links[0])
        body.itinerary = self._itinerary(car, lanes[0])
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
            self.lights |= commands.lights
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
            body.waited = body.waited + self.step_length if speed < 0.1 else 0.0
            lane, body.position = self._place(car, car.along)
            if lane == car.lanes[-1] and body.position > 60:
                snapshot.remove(cars.pop(body.id).body)
            elif lane != body.lane:
                body.itinerary = self._itinerary(car, lane)
                moves.append((body, lane))
        snapshot.move(moves)
        self._walk()

    def touching(self):
        """Pairs with an automated vehicle. What human drivers do to others is not the loop's."""
        shapes = {name: self._rectangle(car) for name, car in self.cars.items()}
        for name, (crossing, along) in (
            (n, (x.crossing, x.along)) for n, x in self.walkers.items()
        ):
            if along > 0:
                place = positionAtShapeOffset(crossing.shape, along)
                shapes[name] = Rectangle(*place, 1, 0, 0.25, 0.25)
        automated = {name for name, car in self.cars.items() if not car.body.human}
        return [
            (a, b)
            for (a, first), (b, second) in combinations(shapes.items(), 2)
            if (a in automated or b in automated)
            and math.dist(first[:2], second[:2]) < first.along + second.along + 3
            and distance(first, second) == 0
        ]

    def _itinerary(self, car, here):
        if car.body.human:
            lanes = likely_lanes(self.roads, here, "passenger", self.site.entries)
        else:
            behind = sum(lane[0] != ":" for lane in car.lanes[: car.lanes.index(here) + 1])
            lanes = tuple(lane for lane in car.lanes if lane[0] != ":")[behind - 1 :]
        return Itinerary(lanes, tuple(map(edge_of, lanes)))

    def _walk(self):
        snapshot = self.snapshot
        snapshot.crossed, snapshot.waiting, snapshot.has_people = {}, {}, bool(self.walkers)
        for name, one in list(self.walkers.items()):
            crossing, further = one.crossing, one.along + one.speed * self.step_length
            if one.along <= 0 < further and self.lights.get(crossing.lights[0]) != "G":
                further, one.waited = 0.0, one.waited + self.step_length
            one.along = further
            if further > crossing.length:
                del self.walkers[name]
            elif further > 0:
                over = snapshot.time + (crossing.length - further) / one.speed
                snapshot.crossed[crossing.edge] = max(over, snapshot.crossed.get(crossing.edge, 0))
            elif further > -4:
                snapshot.waiting.setdefault(crossing.edge, []).append(-further)

    def _next_speed(self, car):
        kind, speed, step = car.body.traits.type, car.body.speed, self.step_length
        slowest = 0.0 if car.mode is Mode.EMERGENCY else max(0.0, speed - kind.decel * step)
        if car.broken:
            return max(0.0, speed - kind.decel * step)
        wanted = math.inf if car.command is None else car.command
        if car.mode not in ON_A_PLAN:
            wanted = min(wanted, self._own_speed(car))
        wanted = min(wanted, speed + kind.accel * step)
        if car.body.human:
            wanted -= self._draw.uniform(0, min(wanted, kind.accel * step)) / 2
        return max(slowest, wanted)

    def _own_speed(self, car):
        """A driver who keeps a safe gap, and stops a metre before the line, as SUMO does."""
        body, step = car.body, self.step_length
        decel, room, start = body.traits.type.decel, self._room_to_stop(car), 0.0
        for lane in car.lanes:
            for other in self.snapshot.on.get(lane, ()):
                if (ahead := start + other.position - car.along) > 0 and other is not body:
                    brakes = max(decel, other.traits.type.decel)
                    gap = ahead - other.traits.type.length - body.traits.min_gap
                    room = min(room, gap + other.speed**2 / (2 * brakes))
            start += self.roads.length(lane)
        for other in self.cars.values():  # one that turns off may still have its rear in the way
            rear = other.along - other.body.traits.type.length
            parted = self.roads.length(car.lanes[0]) + self.roads.inside(other.link)
            if other.lanes[0] == car.lanes[0] and rear < parted and other.along > car.along:
                brakes = max(decel, other.body.traits.type.decel)
                gap = rear - car.along - body.traits.min_gap - 1.0
                room = min(room, gap + other.body.speed**2 / (2 * brakes))
        lag = decel * (step + body.traits.tau)
        safe = math.sqrt(lag**2 + 2 * decel * max(0.0, room - body.speed * step)) - lag
        return min(safe, self.snapshot.limits[body.lane])

    def _room_to_stop(self, car):
        """For its light, or for a gap. It goes on where it can no longer stop."""
        body, link = car.body, car.link
        line = self.roads.length(link.source) - car.along
        braking = body.speed**2 / (2 * body.traits.type.decel)
        letter = self.lights.get(link.light, "r") if body.human else "r"
        if letter in "ry" and car.mode is not Mode.OVERRIDDEN and braking < line:
            return line - 1.0
        place = line + self.roads.length(link.via[0]) * bool(link.via[1:])
        gives_way = body.human and braking < place and self._has_no_gap(link)
        return place - 0.1 if gives_way else math.inf

    def _has_no_gap(self, link):
        if not self.snapshot.crossed.keys().isdisjoint(self.roads.crossings(link)):
            return True
        for other in self.cars.values():
            body, theirs = other.body, other.link
            x = other.along - self.roads.length(theirs.source)
            lit = body.human and self.lights.get(theirs.light, "r") != "r"
            comes = x > 0 or lit or other.mode in (Mode.PLANNED, Mode.EMERGENCY)
            soon = (
                -GAP * max(body.speed, 2.0)
                < x
                < self.roads.inside(theirs) + body.traits.type.length
            )
            if comes and soon and self.roads.turns_across(link, theirs):
                return True
        return False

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
