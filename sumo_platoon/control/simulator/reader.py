"""Keeping the snapshot up to date."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from sumo_platoon.control.loop.guard.coast import Coast
from sumo_platoon.control.loop.state.margins import HALTING, REVIEW_EVERY
from sumo_platoon.control.loop.state.snapshot import Body, Snapshot
from sumo_platoon.control.simulator import getters as get
from sumo_platoon.control.simulator.channel import Channel
from sumo_platoon.control.simulator.conditions import Conditions
from sumo_platoon.control.simulator.departures import Departures
from sumo_platoon.control.simulator.humans import Humans
from sumo_platoon.control.simulator.itineraries import Itineraries
from sumo_platoon.control.simulator.lookout import FASTEST, LONGEST_PAUSE, Lookout
from sumo_platoon.control.simulator.people import People
from sumo_platoon.control.simulator.setup import Setup
from sumo_platoon.control.simulator.traits import look_across, read_traits, review_traits
from sumo_platoon.control.site.coverage import joined

_THOROUGH = 4  # reviews to one that also takes in the vehicles that SUMO drives


@dataclass(slots=True)
class _Glance:
    """What to ask in each step of a coast, and the answers that let it go on."""

    names: list[str]
    others: list[str]
    lanes: list[str]
    routed: list[str]
    routes: list[str]
    speeds: list[list[float]] = field(default_factory=list)  # as found in each step


class Reader:
    def __init__(
        self,
        channel: Channel,
        setup: Setup,
        humans: Humans,
        unknown: type[Exception],
        sealed: bool = False,
    ) -> None:
        """SUMO raises `unknown` for a vehicle that it does not have.

        If it is `sealed`, only SUMO's devices change vehicles, so they are looked at less often.
        """
        sites, roads, self._margins = setup.sites, setup.sites[0].roads, setup.margins
        self._channel, self._step, self._unknown = channel, setup.margins.step, unknown
        coverages = setup.neighbours.coverage, *(site.coverage for site in sites)
        gaps = joined(roads, coverages, FASTEST * LONGEST_PAUSE)
        self.snapshot = snapshot = Snapshot()
        self._lookout = Lookout(channel, gaps, self._step)
        guided = {lane for site in sites for lane in (*site.entries, *site.interior.lanes)}
        guided.update(setup.neighbours.lanes)
        conditions = Conditions(channel, roads, setup.regulations, gaps, snapshot)
        self._people = People(channel, roads, (x for one in sites for x in one.crossings), snapshot)
        self._itineraries = Itineraries(channel, roads, guided, conditions, snapshot)
        listed = {start: site.demand.departures[start] for site in sites for start in site.spots}
        self._departures = Departures(channel, listed, snapshot)
        self._humans, self._sealed = humans, sealed
        self._new: list[str] = []  # since the last review
        self._reviews = 0
        self._review_at = 0.0
        self._glance: _Glance | None = None

    def as_expected(self, coast: Coast) -> bool:
        """A glance in place of a snapshot. The others in view must only keep their lanes."""
        names, speeds = coast.names, coast.sent
        if self._glance is None:
            known, bodies = set(names), self.snapshot.bodies
            others = [body for name, body in bodies.items() if name not in known]
            routed, routes = self._itineraries.routes_of(bodies[name] for name in coast.booked)
            ids = [body.id for body in others]
            self._glance = _Glance(names + ids, ids, [body.lane for body in others], routed, routes)
        glance = self._glance
        try:
            if not self._lookout.all_quiet(self.snapshot.bodies):
                return False
            measured, lanes, routes = self._channel.ask(
                (get.SPEED, glance.names), (get.LANE, glance.others), (get.ROUTE_ID, glance.routed)
            )
        except self._unknown:
            return False
        kept = measured[: len(speeds)] == speeds or all(
            abs(found - speed) < 1e-9 for found, speed in zip(measured, speeds, strict=False)
        )
        if kept := kept and lanes == glance.lanes and routes == glance.routes:
            glance.speeds.append(measured)
        return kept

    def read(
        self, time: float, commanded: Collection[str], has_plan: Callable[[str], bool]
    ) -> list[str]:
        """The `commanded` stay in view wherever they are. Returns those that must be let go."""
        snapshot = self.snapshot
        coasted = max(0, round((time - snapshot.time) / self._step) - 1) if self._glance else 0
        snapshot.begin(time, coasted)
        if self._glance and coasted:
            for name, speed in zip(
                self._glance.names, self._glance.speeds[coasted - 1], strict=True
            ):
                snapshot.bodies[name].speed = speed
        self._glance = None
        review = time >= self._review_at
        if review:
            self._review_at = time + REVIEW_EVERY - 1e-6
        lifted = self._roll_call(thorough=False)
        try:
            measured = self._measure()
        except self._unknown:  # one was removed as another came, so the count did not show it
            self._roll_call(thorough=True)
            measured = self._measure()
        if self._margins.lead and not coasted and self._moved_ballistically(*measured):
            self._margins.lead = 0.0
        parked = self._update(*measured)
        if self._margins.sideways:
            snapshot.sort()
        # With another driver it is another road user, and is sighted anew in this step.
        if swapped := self._humans.changed(snapshot.bodies, has_plan, review):
            self._drop(swapped)
        if review:
            self._look_away(commanded)
            self._review(commanded)
        try:
            sightings = self._lookout.sightings(snapshot.coasted)
        except self._unknown:
            self._roll_call(thorough=True)
            sightings = self._lookout.sightings(snapshot.coasted)
        if sightings:
            self._add(sightings)
        if self._margins.sideways:
            look_across(self._channel, snapshot)
        if snapshot.changes:
            bodies = [change.body for change in snapshot.changes]
            (allowed,) = self._channel.ask((get.ALLOWED_SPEED, [body.id for body in bodies]))
            for body, speed in zip(bodies, allowed, strict=True):
                # No sensor sees how fast a human driver would like to go.
                body.allowed_speed = speed / body.speed_factor if body.human else speed
        known = snapshot.bodies
        self._itineraries.update([known[name] for name in commanded if name in known], review)
        if snapshot.has_people or snapshot.crossed or snapshot.waiting:
            self._people.look(known.values(), review)
        return [*lifted, *parked, *swapped]

    def _moved_ballistically(
        self, lanes: list[str], positions: list[float], speeds: list[float]
    ) -> bool:
        """A type with a long action step makes SUMO switch to it, and no option says so."""
        for body, lane, x, v in zip(
            self.snapshot.bodies.values(), lanes, positions, speeds, strict=True
        ):
            if lane == body.lane and abs(v - body.speed) > HALTING / 10 and v:
                return abs(x - body.position - (v + body.speed) / 2 * self._step) < 1e-7
        return False

    def _review(self, commanded: Collection[str]) -> None:
        snapshot, self._reviews = self.snapshot, self._reviews + 1
        thorough, new, self._new = not self._reviews % _THOROUGH, self._new, []
        if self._sealed:
            names: Collection[str] = commanded if thorough else ()
        else:
            names = snapshot.bodies if thorough else {*commanded, *new}
        if names:
            bodies = [body for name, body in snapshot.bodies.items() if name in names]
            review_traits(self._channel, snapshot, bodies)
        snapshot.has_people = any(self._channel.ask((get.PEOPLE, None)))
        self._departures.update()

    def _roll_call(self, thorough: bool) -> Sequence[str]:
        left, lifted = self._lookout.roll_call(thorough)
        if left or lifted:
            self._drop(sorted({*left, *lifted} & self.snapshot.bodies.keys()))
        return lifted

    def _measure(self) -> list[Any]:
        names = list(self.snapshot.bodies)
        return self._channel.ask((get.LANE, names), (get.POSITION, names), (get.SPEED, names))

    def _update(self, lanes: list[str], positions: list[float], speeds: list[float]) -> list[str]:
        snapshot, moves, braking = self.snapshot, [], []
        step = self._step * (snapshot.coasted + 1)
        bodies = snapshot.bodies.values()
        for body, lane, position, speed in zip(bodies, lanes, positions, speeds, strict=True):
            body.position, body.was_speed, body.speed = position, body.speed, speed
            body.waited = body.waited + step if speed < HALTING else 0.0
            if lane != body.lane:
                moves.append((body, lane))
            body.in_emergency = False
            if speed < body.was_speed and not body.human and body.brakes_fully(self._step):
                braking.append(body)
        if braking:  # in one message, which counts over a socket
            (wanted,) = self._channel.ask((get.OWN_SPEED, [body.id for body in braking]))
            for body, own in zip(braking, wanted, strict=True):
                body.in_emergency = body.was_speed - own > body.traits.type.decel * step + 1e-3
        if not moves:
            return []
        parked = [body.id for body, lane in moves if not lane]
        self._drop(parked)
        snapshot.move([move for move in moves if move[1]])
        return parked

    def _look_away(self, commanded: Collection[str]) -> None:
        in_view, moved = self._lookout.in_view, {change.body for change in self.snapshot.changes}
        self._drop(
            [
                body.id
                for body in self.snapshot.bodies.values()
                if not (in_view(body.lane, body.position) or body.id in commanded or body in moved)
            ]
        )

    def _drop(self, names: Sequence[str]) -> None:
        for name in names:
            self.snapshot.remove(self.snapshot.bodies[name])
        self._lookout.look_now(names)

    def _add(self, sightings: Sequence[tuple[str, str, float]]) -> None:
        sightings = [seen for seen in sightings if seen[0] not in self.snapshot.bodies]
        names = [name for name, _, _ in sightings]
        getters = get.SPEED, get.ACCELERATION, get.SPEED_FACTOR
        columns = self._channel.ask(*((getter, names) for getter in getters))
        self._new += names
        for (name, lane, position), traits, speed, accel, factor in zip(
            sightings, read_traits(self._channel, names), *columns, strict=True
        ):
            was = speed - accel * self._step
            human = self._humans.drive(name, traits.vclass)
            body = Body(name, traits, lane, position, speed, was, speed, factor, human)
            body.parameter = partial(self._humans.parameter, name)
            self.snapshot.add(body)
