"""One controlled junction, and the five stages of its loop."""

import math
from collections.abc import Callable, Collection, Sequence
from typing import Any

from sumo_platoon.control.booking import Bookings
from sumo_platoon.control.display import Display
from sumo_platoon.control.driver import CAPPED, EMERGENCY, PLANNED, Fleet
from sumo_platoon.control.guard import Guard
from sumo_platoon.control.lanes import Lanes
from sumo_platoon.control.leaders import Leaders
from sumo_platoon.control.log import Log
from sumo_platoon.control.margins import REVIEW_EVERY
from sumo_platoon.control.network import Site
from sumo_platoon.control.observe import Observer
from sumo_platoon.control.options import Options
from sumo_platoon.control.paper_plans import PaperPlans
from sumo_platoon.control.planner import Planner
from sumo_platoon.control.records import Intervention, Record
from sumo_platoon.control.rules import Rules
from sumo_platoon.control.schedule import Scheduler
from sumo_platoon.control.sensor import Sensor
from sumo_platoon.control.tracking import track
from sumo_platoon.control.vehicle import Lineup
from sumo_platoon.control.ways import HoldAt, Ways
from sumo_platoon.control.wrong_lane import WrongLane
from sumo_platoon.model.timetable import Timetable
from sumo_platoon.model.vehicles import VehicleType


class Junction:
    def step(self, now: float, teleported: Sequence[str]) -> None:
        lineup = self.lineup
        # Observe.
        self._observer.observe(now, teleported)
        if now >= lineup.revise_at:
            self._bookings.revise(now)
        # Schedule.
        if now >= lineup.review_at:
            lineup.review_at = now + REVIEW_EVERY - 1e-6
            self._observer.review(now)
            if self._open and self._scheduler.schedule(now) and self._paper_plans:
                self._paper_plans.assign(now)
            if self._display:
                self._display.show()
        # Profile.
        if due := self._scheduler.due(now):
            self._bookings.book(due, now)
        track(lineup.active, now, self._step)
        # Guard.
        self._guard.check(now)
        # Command.
        self._command(now)

    def __init__(
        self,
        connection: Any,
        site: Site,
        options: Options,
        fleet: Fleet,
        controlled: Collection[str],
        hold_at: HoldAt,
        on_record: Callable[[Record], None],
        on_intervention: Callable[[Intervention], None],
    ) -> None:
        margins = fleet.margins
        self.site, self._step, self._open = site, margins.step, True
        self.lineup = lineup = Lineup()
        rules = Rules(site, options, margins)
        past = Timetable(rules.separation)
        self.log = log = Log(site.id, margins, past, on_record, on_intervention)
        lanes = Lanes(connection, [*site.entries, *site.movement_by_via])
        sensor = Sensor(connection, margins, options.seed)
        self._ways = ways = Ways(connection, site, controlled, lanes, rules, hold_at)
        wrong_lane = WrongLane(fleet.api, site, lineup, rules, ways)
        leaders = Leaders(fleet, lineup, lanes, sensor, rules)
        self._observer = observer = Observer(
            site, fleet, lineup, lanes, sensor, ways, wrong_lane, leaders, rules, log
        )
        self._scheduler = Scheduler(site, options, margins, lineup, past)
        self._paper_plans = None
        if options.spacing == "paper":
            self._paper_plans = PaperPlans(site, margins, lineup, leaders, past)
        planner = Planner(fleet.api, options, margins, rules, past)
        self._bookings = Bookings(
            margins, lineup, lanes, observer, leaders, wrong_lane, rules, planner, log
        )
        trusts_plans = options.guard == "reactive"
        self._guard = Guard(margins, lineup, lanes, observer, leaders, log, trusts_plans)
        self._display = Display(fleet.api, lineup, past, options.colour) if options.colour else None

    @property
    def busy(self) -> bool:
        """Whether SUMO could not yet take over safely."""
        return any(
            (vehicle.booked and not vehicle.released) or vehicle.scanned
            for vehicle in self.lineup.active
        )

    def hold_on(self, lane: str, vehicle: VehicleType) -> float:
        """Where one that a neighbour hands on must be able to stop, from the end of `lane`."""
        self._observer.admit(vehicle)
        beyond = self.site.distances[lane] - self.site.roads.length(lane)
        return min(0.0, self._ways.hold_from(lane, vehicle) + beyond)

    def close(self, now: float) -> None:
        """Book no more vehicles, and let go of those that can still stop."""
        self._open, self.lineup.queue = False, []
        for vehicle in self.lineup.vehicles.values():
            if not vehicle.booked:
                vehicle.let_go()
                vehicle.slot = vehicle.wait_at = math.inf
        self._bookings.withdraw(now)
        for vehicle in self.lineup.active:
            if vehicle.plan is not None:
                vehicle.expected = vehicle.plan.state(now)[0]
        track(self.lineup.active, now, self._step)
        self._guard.check(now)
        self._command(now)

    def hand_back(self) -> None:
        for vehicle in self.lineup.vehicles.values():
            vehicle.driver.settle()
        if self._display:
            self._display.clear()

    def _command(self, now: float) -> None:
        for vehicle in self.lineup.active:
            wish, driver = vehicle.wish, vehicle.driver
            if wish < math.inf:
                mode = PLANNED if vehicle.driven or vehicle.booked else CAPPED
                if wish < vehicle.v - vehicle.type.decel * self._step - 1e-6:
                    mode = EMERGENCY
                driver.send(wish, mode, vehicle.seen_v)
                vehicle.last_command = now
                if not vehicle.commanded:
                    vehicle.commanded, vehicle.first_command = True, min(vehicle.first_command, now)
            elif vehicle.commanded:
                vehicle.commanded = False
                if driver.owner is None and not vehicle.held:
                    driver.settle()
