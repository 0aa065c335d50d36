"""When a plan is made anew: it is stale once what it was made for has changed."""

import math
from collections.abc import Sequence

from sumo_platoon.control.loop.observe.leaders import Leaders
from sumo_platoon.control.loop.observe.newcomers import sweeps_a_newcomer
from sumo_platoon.control.loop.state.constraints import Constraint, Wall
from sumo_platoon.control.loop.state.margins import REVIEW_EVERY
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Booking, Plan, Vehicle
from sumo_platoon.control.loop.trajectory.planner import Planner
from sumo_platoon.control.loop.trajectory.tracking import follow, is_on_plan, let_go
from sumo_platoon.model.trajectory import Trajectory

_FRESH = 1.4  # s for which a plan that still fits is kept, though a faster one may be possible
_SLOW = 3.0  # m/s


class Plans:
    def __init__(self, scene: Scene, leaders: Leaders) -> None:
        self._scene, self._planner = scene, Planner(scene, leaders)

    def renew(
        self, vehicle: Vehicle, booking: Booking, earlier: Sequence[Vehicle], now: float
    ) -> Trajectory | None:
        """None if it cannot be got through as things stand."""
        trajectory = self._planner.plan(vehicle, booking, earlier, now)
        if trajectory is None or (
            not vehicle.past_hold and sweeps_a_newcomer(self._scene, vehicle, trajectory)
        ):
            return None
        stuck = trajectory.time_at(vehicle.through.release_at) == math.inf
        plan = Plan(trajectory, provisional=stuck or any(map(_is_guessed, vehicle.constraints)))
        tracking = follow(self._scene, vehicle, plan, now)
        tracking.basis = tracking.checked = _basis(vehicle, now)
        return trajectory

    def holds(
        self, vehicle: Vehicle, booking: Booking, earlier: Sequence[Vehicle], now: float
    ) -> bool:
        """Whether a booked vehicle's plan is still safe, and not needlessly slow."""
        plan, tracking = vehicle.plan, vehicle.tracking
        if plan is None or tracking is None or not is_on_plan(vehicle):
            return False
        age, basis = now - plan.trajectory.segments[0].start, _basis(vehicle, now)
        if plan.provisional and age >= (_FRESH if self._scene.humans else REVIEW_EVERY):
            return False
        if basis != tracking.basis and any(
            _frees_it(vehicle, key, basis.get(key), age >= _FRESH)
            for key, forecast in tracking.basis.items()
            if key not in basis or basis[key] != forecast
        ):
            return False
        if basis.items() <= tracking.checked.items():
            return True
        fits = self._planner.still_fits(vehicle, booking, earlier, now)
        tracking.checked = _basis(vehicle, now)  # with the forecasts that were just made
        return fits

    def review_forms(self, changed: set[Vehicle]) -> None:
        """A queued vehicle's closed form counts on its leaders' plans, and ends with them."""
        for vehicle in self._scene.vehicles.values():
            if vehicle.tracking is None or vehicle.life.booking:
                continue
            leaders = (lead.blocker for lead in vehicle.leads)
            lost = any(x in changed or (x.motion.seen_x < 0 and not x.plan) for x in leaders)
            if lost or vehicle.motion.overridden or not is_on_plan(vehicle):
                let_go(self._scene, vehicle)
                changed.add(vehicle)
                self._scene.agenda.reorder = True


def _basis(vehicle: Vehicle, now: float) -> dict[tuple[object, object], object]:
    """Each constraint that binds, with what its blocker is expected to do."""
    found: dict[tuple[object, object], object] = {}
    for one in vehicle.constraints:
        if isinstance(one, Wall):
            found[one.blocker, one.cause] = max(one.until, now)
        elif one.binds:
            plan = one.blocker.last_plan
            found[one.blocker, one.leave] = plan and plan.trajectory.segments
    return found


def _frees_it(vehicle: Vehicle, key: tuple[object, object], forecast: object, aged: bool) -> bool:
    """Whether a constraint that has changed, or is gone, may allow a faster plan."""
    blocker, leave = key
    if isinstance(blocker, Vehicle) and isinstance(leave, float):
        if not blocker.body.human:
            return aged and vehicle.motion.v < _SLOW
        return aged or (forecast is None and blocker.motion.seen_x < leave)
    return aged or forecast is None


def _is_guessed(constraint: Constraint) -> bool:
    """Whether a plan behind its blocker may turn out needlessly slow."""
    if isinstance(constraint, Wall):
        return False
    other = constraint.blocker
    return other.plan.provisional if other.plan else other.motion.v < _SLOW and other.present
