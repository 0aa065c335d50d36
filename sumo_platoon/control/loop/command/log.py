"""A site's account of its vehicles: crossings, platoons, records and interventions."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from sumo_platoon.control.loop.state.call import Call
from sumo_platoon.control.loop.state.constraints import Wall, blocker_of
from sumo_platoon.control.loop.state.margins import Margins
from sumo_platoon.control.loop.state.snapshot import Body
from sumo_platoon.control.loop.state.vehicle import GENERAL, Account, Booking, Plan, Vehicle
from sumo_platoon.control.records import WAIT_CYCLE, Intervention, Record
from sumo_platoon.control.site.sites import Site
from sumo_platoon.model.timetable import Timetable
from sumo_platoon.model.trajectory import time_to_cover

_SAME_INTERVENTION = 1.0  # s without the cause, after which it counts anew
_MEMORY = 120.0  # s for which a crossing can still hold up another vehicle
_FULL_SPEED = 0.05  # m/s


class Listeners(NamedTuple):
    on_record: Callable[[Record], None]
    on_intervention: Callable[[Intervention], None]


class Log:
    def __init__(self, site: Site, margins: Margins, past: Timetable, listeners: Listeners) -> None:
        self._site, self._margins, self._past, self._listeners = site, margins, past, listeners
        self._platoons = 0
        self._platoon_on: dict[str, int] = {}

    def entered(self, vehicle: Vehicle, time: float) -> None:
        vehicle.account = Account(time, vehicle.motion.v < vehicle.way.top - _FULL_SPEED)

    def planned(self, vehicle: Vehicle, plan: Plan) -> None:
        history = vehicle.account.history
        vehicle.account.history = history.then(plan.trajectory) if history else plan.trajectory

    def strayed(self, vehicle: Vehicle, error: float) -> None:
        vehicle.account.tracking_error = max(vehicle.account.tracking_error, error)

    def commanded(self, wishes: list[tuple[Vehicle, float]], now: float) -> None:
        for vehicle, _ in wishes:
            account = vehicle.account
            account.last_command = now
            if account.first_command is None:
                account.first_command = now

    def progressed(self, vehicle: Vehicle, booking: Booking, now: float, coasted: int) -> None:
        """For one that is past the stop line: when it reached that, and each node after it."""
        account, movement = vehicle.account, vehicle.through.path.movement
        if account.crossing is None:
            self._crossed(vehicle, booking, self._when_at(vehicle, 0.0, now, coasted))
        for link in movement.links[1 + len(account.passed) :]:
            if vehicle.motion.seen_x < (line := movement.starts[link.via[0]]):
                break
            account.passed[link] = line, self._when_at(vehicle, line, now, coasted)

    def _when_at(self, vehicle: Vehicle, position: float, now: float, coasted: int) -> float:
        body, step = vehicle.body, self._margins.step
        accel = (body.speed - body.was_speed) / step
        since = time_to_cover(vehicle.motion.seen_x - position, body.speed, -accel)
        return now - self._margins.latency - min(since, (coasted + 1) * step)

    def _crossed(self, vehicle: Vehicle, booking: Booking, crossing: float) -> None:
        vehicle.account.crossing, lane, past = crossing, booking.request.lane, self._past
        # A closed form's slot is exact, and the ties of later slots depend on that.
        past.book(booking.request, booking.slot if vehicle.on_form else crossing)
        if past.visits[lane].length == 1 or lane not in self._platoon_on:
            self._platoons += 1
            self._platoon_on[lane] = self._platoons
            past.forget(crossing - _MEMORY)
        vehicle.account.platoon = self._platoon_on[lane]

    def left(self, vehicle: Vehicle) -> None:
        for record in self.records(vehicle):
            self._listeners.on_record(record)

    def records(self, vehicle: Vehicle) -> list[Record]:
        """One for each node. Its delay belongs to the first, where it waited."""
        request, account, plan = vehicle.queueing.request, vehicle.account, vehicle.last_plan
        if request is None:
            return []
        first, crossing = account.first_command, account.crossing
        record = Record(
            id=vehicle.body.id,
            junction=self._site.roads.node_after(request.lane),
            lane=request.lane,
            type=vehicle.type.name,
            entry=account.entry,
            commanded=None if first is None else (first, account.last_command),
            arrival=request.arrival,
            crossing=crossing,
            delay=None if crossing is None else crossing - request.arrival,
            platoon=account.platoon,
            case=plan.case if plan else GENERAL,
            overflow=vehicle.form.overflow,
            imperfect_entry=account.slow_entry or vehicle.queueing.too_close,
            tracking_error=account.tracking_error,
            plan=account.history,
        )
        further = [
            replace(
                record,
                junction=link.node,
                lane=link.source,
                arrival=time,
                crossing=time,
                delay=0.0,
                plan=record.plan and record.plan.moved(-line),
            )
            for link, (line, time) in account.passed.items()
        ]
        return [record, *further]

    def intervene(
        self,
        vehicle: Vehicle,
        cause: str,
        other: Body | Call | None,
        now: float,
        node: str | None = None,
    ) -> None:
        latest = vehicle.account.intervention
        if latest is None or cause != latest[0] or now > latest[1]:
            self._note(vehicle.body, cause, other, now, node=node)
        vehicle.account.intervention = cause, now + _SAME_INTERVENTION + self._margins.step

    def escorted(self, vehicle: Vehicle, wall: Wall, now: float) -> None:
        """At a junction that is not controlled."""
        node = self._site.roads.node_after(vehicle.body.lane)
        self.intervene(vehicle, "conflict", blocker_of(wall), now, node)

    def untangled(
        self, user: Body | Call, other: Body | Call | None, waits: str, now: float
    ) -> None:
        self._note(user, WAIT_CYCLE, other, now, waits)

    def fell_back(self, user: Body | Call, waits: str, now: float) -> None:
        self._note(user, "fallback", None, now, waits)

    def _note(
        self,
        user: Body | Call,
        cause: str,
        other: Body | Call | None,
        now: float,
        waits: str | None = None,
        node: str | None = None,
    ) -> None:
        time = round(now - self._margins.latency + self._margins.lead, 3)
        name = user.id if isinstance(user, Body) else user.crossing.edge
        whom = other.id if isinstance(other, Body) else None
        self._listeners.on_intervention(
            Intervention(time, node or self._site.id, name, cause, whom, waits)
        )
