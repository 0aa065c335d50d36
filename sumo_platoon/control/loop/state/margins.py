"""The times and distances that a simulation's step adds to the continuous model."""

from dataclasses import dataclass
from functools import cached_property

from sumo_platoon.model.vehicles import RESPONSE_TIME, VehicleType

SPARE_RESPONSE = 0.1  # s that a plan leaves beyond the guard's own response
REVIEW_EVERY = 0.5  # s between looks at what changes slowly, the order of the queue included
FORESIGHT = 1.5  # s by which a plan is made before it is needed
STANDING = 1.0  # m/s
HALTING = 0.1  # m/s, below which SUMO counts waiting
LAST_GAP = 0.5  # m between bumpers, for which emergency braking is used


@dataclass
class Margins:
    step: float
    # Under SUMO's Euler update a vehicle at (x, v) is where a ballistic one was half a step ago,
    # at (x − v·lead, v). The controller works in that frame, so one set of formulas serves both.
    # SUMO can change to the ballistic update at any time, and this follows it.
    lead: float
    latency: float = 0.0  # from a state to the command that answers it; a whole number of steps
    noise: float = 0.0
    sideways: bool = False  # vehicles can be off the middle of their lane
    remote: bool = False  # commands can be late or lost, so a vehicle may fall short of them

    @cached_property
    def guard_response(self) -> float:
        """The longest from a fault to the guard's braking."""
        return self.step + self.latency

    @cached_property
    def response(self) -> float:
        """The response time that plans allow for."""
        return max(RESPONSE_TIME, self.guard_response + SPARE_RESPONSE)

    @cached_property
    def notice(self) -> float:
        """More than any pad, in m."""
        return 1.0 + 2 * self.step**2 + 2 * self.noise

    @cached_property
    def coast(self) -> int:
        """How many steps one decision may cover."""
        faulty = self.latency or self.noise or self.remote
        return 1 if faulty else max(1, int((self.response - SPARE_RESPONSE) / self.step + 1e-9))

    def headway(self, tau: float) -> float:
        """Following closer than its own `tau` would start a braking wave on release."""
        return max(tau, self.response)

    def overshoot(self, vehicle: VehicleType) -> float:
        """A stop ends with a step, so it can be this much longer than v²/2b."""
        return vehicle.decel * self.step**2 / 8

    def pad(self, vehicle: VehicleType) -> float:
        """What the guard keeps between a stopping point and anything in its way."""
        return self.overshoot(vehicle) + 2 * self.noise

    def tracking(self, vehicle: VehicleType) -> float:
        """How far from its plan the step alone can put a vehicle."""
        return (vehicle.accel + vehicle.decel) * self.step**2 / 8 + self.noise
