"""One site's step, stage by stage."""

from collections.abc import Sequence

from sumo_platoon.control.loop.command.commander import Wish
from sumo_platoon.control.loop.command.display import Display
from sumo_platoon.control.loop.command.log import Listeners, Log
from sumo_platoon.control.loop.guard.guard import Guard
from sumo_platoon.control.loop.guard.swerves import order_swerves
from sumo_platoon.control.loop.observe.observer import Observer
from sumo_platoon.control.loop.right_of_way.bookings import Bookings
from sumo_platoon.control.loop.right_of_way.hazards import watch
from sumo_platoon.control.loop.right_of_way.last_resort import LastResort
from sumo_platoon.control.loop.right_of_way.wait_graph import WaitGraph
from sumo_platoon.control.loop.schedule.pacing import pace
from sumo_platoon.control.loop.schedule.scheduler import Scheduler
from sumo_platoon.control.loop.schedule.waiting import keep_side_roads_clear
from sumo_platoon.control.loop.signals.access import review_access
from sumo_platoon.control.loop.signals.greens import switch_greens
from sumo_platoon.control.loop.signals.lights import Lights
from sumo_platoon.control.loop.signals.walk_signals import switch_walk_signals
from sumo_platoon.control.loop.state.commands import Commands
from sumo_platoon.control.loop.state.margins import REVIEW_EVERY
from sumo_platoon.control.loop.state.rules import Rules
from sumo_platoon.control.loop.state.scene import Scene, Shared
from sumo_platoon.control.loop.state.snapshot import Change
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.loop.trajectory.paper_plans import PaperPlans
from sumo_platoon.control.loop.trajectory.tracking import let_go, track
from sumo_platoon.control.site.sites import Site
from sumo_platoon.model.timetable import Timetable


class Stages:
    def __init__(self, site: Site, shared: Shared, listeners: Listeners) -> None:
        rules = Rules(site, shared.options, shared.margins)
        past = Timetable(rules.separation)
        log = Log(site, shared.margins, past, listeners)
        self.scene = scene = Scene(site, shared, rules, past, log, Lights(site))
        self._observer, self._scheduler = Observer(scene), Scheduler(scene)
        leaders = self._observer.leaders
        self._bookings, self._guard = Bookings(scene, leaders), Guard(scene)
        # The closed forms count on a command for emergency braking, which could come too late.
        on_paper = shared.options.spacing == "paper" and not shared.margins.remote
        self._paper_plans = PaperPlans(scene, leaders) if on_paper else None
        self._display = Display(scene) if shared.options.colour else None
        self._last_resort, self._detached = LastResort(scene), False

    def step(
        self, changes: Sequence[Change], waits: WaitGraph, now: float, commands: Commands
    ) -> tuple[list[Wish], list[Vehicle]]:
        """What the guard lets through to the command stage."""
        scene = self.scene
        if self._last_resort.active:
            if self._detached or not self._last_resort.ends(now, commands):
                return [], []
            scene.lights.reset()
            scene.calls.clear()
            bodies = scene.shared.snapshot.bodies.values()
            changes = [Change(body, None) for body in bodies if body.lane in scene.site.coverage]
        if review := now >= scene.agenda.review_at:
            scene.agenda.review_at = now + REVIEW_EVERY - 1e-6
        # Observe.
        for vehicle in self._observer.observe(changes, review, now, commands):
            self._forget(vehicle)
        # Signals.
        news = self._switch(now, commands)
        # Right of way.
        self._bookings.advance()
        if review or self._observer.news:
            self._bookings.revise(now, review)
        elif news:
            self._bookings.relist(now)
        if review:
            self._review_locks(waits, now, commands)
        # Schedule, and book those that are due.
        if review:
            self._schedule(now, commands)
        if due := self._scheduler.due(now):
            for vehicle in self._bookings.book(due, now):
                self._scheduler.strike(vehicle, keeps_place=not vehicle.booked)
        # Trajectory.
        track(scene.vehicles.values(), now, scene.shared.margins.step)
        # Guard.
        if scene.site.interior.edges:
            order_swerves(scene, commands.swerves)
        return self._guarded(now)

    def clear_for(self, span: float, now: float) -> bool:
        """Whether the plans alone will do for so long."""
        return not self._last_resort.active and self._guard.clear_for(span, now)

    @property
    def idle(self) -> bool:
        scene = self.scene
        return self._observer.idle and not (
            self._last_resort.active or scene.lights.lit or scene.calls
        )

    @property
    def busy(self) -> bool:
        """Whether SUMO could not yet take over safely."""
        return (bool(self.scene.lights.lit) and not self._last_resort.active) or any(
            (vehicle.booked or vehicle.leads) and not (vehicle.released or vehicle.body.human)
            for vehicle in self.scene.vehicles.values()
        )

    def close(self, now: float) -> tuple[list[Wish], list[Vehicle]]:
        """Book no more vehicles, let go of those that can still stop, and redo the last step."""
        scene, self._detached = self.scene, True
        plans = {vehicle: vehicle.plan for vehicle in scene.booked}
        self._withdraw(now)
        replanned = [vehicle for vehicle, plan in plans.items() if vehicle.plan is not plan]
        track(replanned, now, scene.shared.margins.step)
        return self._guarded(now)

    def hand_back(self, commands: Commands) -> None:
        if self._display:
            self._display.clear(commands)

    @property
    def _accepting(self) -> bool:
        return not (self._detached or self._last_resort.closing)

    def _switch(self, now: float, commands: Commands) -> bool:
        """True if what human drivers and people may do has changed."""
        scene, snapshot, news = self.scene, self.scene.shared.snapshot, False
        if snapshot.lit:
            scene.lights.take_over(snapshot.lit, now)
        if scene.calls or snapshot.waiting or snapshot.crossed:
            news = switch_walk_signals(scene, now, self._accepting)
        if scene.humans or scene.lights.lit or scene.lights.changes:
            switch_greens(scene, now, self._accepting)
            news |= review_access(scene, now) or bool(scene.lights.changes)
            commands.lights |= scene.lights.changes
            scene.lights.changes.clear()
        return news

    def _review_locks(self, waits: WaitGraph, now: float, commands: Commands) -> None:
        if self._detached or not (waits.locked or self._last_resort.closing):
            return
        self._last_resort.review(waits, now)
        if self._last_resort.closing:
            self._withdraw(now)
            if self._last_resort.begins(now, commands):
                for vehicle in self._observer.let_all_go():
                    self._forget(vehicle)

    def _withdraw(self, now: float) -> None:
        for vehicle in self.scene.vehicles.values():
            if not vehicle.booked:
                let_go(self.scene, vehicle)
                self._scheduler.strike(vehicle)
        self._bookings.withdraw(now)

    def _schedule(self, now: float, commands: Commands) -> None:
        if self._accepting and self._scheduler.schedule(now) and self._paper_plans:
            self._paper_plans.assign(now)
        if self.scene.shared.options.gentle:
            pace(self.scene, now)
        if self.scene.humans or self.scene.shared.snapshot.has_people:
            keep_side_roads_clear(self.scene)
        if self._display:
            self._display.show(commands)

    def _guarded(self, now: float) -> tuple[list[Wish], list[Vehicle]]:
        watch(self.scene)
        wishes, overridden = self._guard.check(now)
        self.scene.log.commanded(wishes, now)
        return wishes, overridden

    def _forget(self, vehicle: Vehicle) -> None:
        self._scheduler.strike(vehicle)
        self._bookings.forget(vehicle)
        if self._display:
            self._display.forget(vehicle)
