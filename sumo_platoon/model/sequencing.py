"""An order under repair, which can quickly price a change to itself.

It times vehicles as `Timetable` does, but on flat lists, and keeps the state before each
position, so that a change is timed only from where it starts.
"""

import math
from collections.abc import Sequence
from heapq import heapify, heappop, heappush

from sumo_platoon.model.timetable import NEVER, TIE, Request, Timetable

BREAK = 1.0  # s beyond the minimum headway at which a held-up vehicle starts a new platoon
START_UP = 2.0  # s that a queue loses, in all, when its first driver has to set off from a red


class Sequencing:
    """Vehicles are indices into `requests`, which lists each lane's from front to back.

    The cost is the weighted sum of the delays beyond each vehicle's earliest time. Unlike a slot,
    it counts the time that human drivers take to start, or lights would change too often.
    """

    def __init__(
        self, requests: Sequence[Request], weights: Sequence[float], timetable: Timetable
    ) -> None:
        classes: dict[tuple[str, int], int] = {}
        clear: list[float] = []
        starts: list[float] = []
        self.classes: list[int] = []  # by vehicle: its lane and kind, numbered
        for request in requests:
            index = classes.setdefault((request.lane, request.kind), len(classes))
            if index == len(clear):
                starts.append(START_UP * request.is_driver)
                stopped = request.lane not in timetable.visits
                clear.append(timetable.clear_for(request) + stopped * starts[-1])
            self.classes.append(index)
        separations = []  # [leader class][follower class]
        for lane, kind in classes:
            behind = timetable.separations[kind]
            separations.append(
                [
                    behind[k] + start if other != lane else max(behind[k], 0.0)
                    for (other, k), start in zip(classes, starts, strict=True)
                ]
            )
        rows = [[(i, s) for i, s in enumerate(row) if s > NEVER] for row in separations]

        count = len(requests)
        self.times = [0.0] * count  # by vehicle; later entries are each lane's last booking
        self.ahead: list[int] = []  # by vehicle: the one before it in its lane
        self.reach: list[float] = []  # by vehicle: how long after that one it is in its platoon
        # By vehicle: its class, its earliest time, its weight, and the separations behind it.
        self.vehicles: list[tuple[int, float, float, list[tuple[int, float]]]] = []
        last: dict[str, int] = {}
        for vehicle, (request, index) in enumerate(zip(requests, self.classes, strict=True)):
            ahead = last.get(request.lane)
            if ahead is not None:
                headway = separations[self.classes[ahead]][index]
            else:
                ahead, visit = len(self.times), timetable.visits.get(request.lane)
                self.times.append(visit.time if visit else NEVER)
                headway = timetable.separations[visit.last.kind][request.kind] if visit else 0.0
            last[request.lane] = vehicle
            self.ahead.append(ahead)
            self.reach.append(max(headway, 0.0) + BREAK)
            self.vehicles.append((index, request.earliest, weights[vehicle], rows[index]))
        self.requests, self.lanes = requests, [request.lane for request in requests]
        self.separations = separations
        self.order: list[int] = []
        self.effort = 0  # vehicles timed so far
        self._lanes = len(last)
        self.first_clear = clear
        self._clear = [clear]  # by position: when each class may cross, before that vehicle
        self._costs = [0.0]  # by position: the cost of the vehicles before it

    @property
    def cost(self) -> float:
        return self._costs[-1]

    def replace(self, start: int, end: int, vehicles: list[int]) -> None:
        """Put `vehicles` in place of positions `start` to `end`."""
        self.order[start:end] = vehicles
        del self._clear[start + 1 :], self._costs[start + 1 :]
        clear, cost, times = self._clear[start], self._costs[start], self.times
        for vehicle in self.order[start:]:
            index, time, weight, row = self.vehicles[vehicle]
            if clear[index] > time:
                cost += weight * (clear[index] - time)
                time = clear[index]
            times[vehicle] = time
            clear = clear.copy()
            for other, separation in row:
                if time + separation > clear[other]:
                    clear[other] = time + separation
            self._clear.append(clear)
            self._costs.append(cost)
        self.effort += len(self.order) - start

    def price(self, start: int, end: int, vehicles: list[int], bound: float) -> float:
        """What `replace` would add to the cost. Infinity once `bound` looks out of reach."""
        clear, cost = self._clear[start].copy(), self._costs[start]
        old_times, old_costs, data = self.times, self._costs, self.vehicles
        position = begin = end - len(vehicles)  # in the old order, once past the change
        hopeful_until = end + self._lanes
        for vehicle in vehicles + self.order[end:]:
            index, time, weight, row = data[vehicle]
            if clear[index] > time:
                cost += weight * (clear[index] - time)
                time = clear[index]
            position += 1
            if time < old_times[vehicle] - TIE:
                if position > end:
                    hopeful_until = position + self._lanes
            elif position >= hopeful_until and cost - old_costs[position] >= bound:
                # Nobody has gained for a while, so those further back are unlikely to.
                cost = math.inf
                break
            for other, separation in row:
                if time + separation > clear[other]:
                    clear[other] = time + separation
        self.effort += position - begin + 2
        return cost - old_costs[-1]

    def time_before(self, position: int, vehicle: int) -> float:
        """When `vehicle` could cross if only those before `position` went first."""
        return max(self._clear[position][self.classes[vehicle]], self.requests[vehicle].earliest)

    def hinders(self, first: int, second: int) -> bool:
        """Whether two vehicles are on different lanes, and the second would have to wait."""
        meets = self.separations[self.classes[first]][self.classes[second]] > NEVER
        return meets and self.lanes[first] != self.lanes[second]

    def held_by(self, position: int) -> int | None:
        """The position of another lane's vehicle that sets the time of the one there."""
        vehicle = self.order[position]
        time, index = self.times[vehicle] - TIE, self.classes[vehicle]
        if time <= self.requests[vehicle].earliest:
            return None
        place = position - 1
        while place >= 0 and self._clear[place][index] > time:
            place -= 1
        return place if place >= 0 and self.hinders(self.order[place], vehicle) else None

    def in_platoon(self, vehicle: int) -> bool:
        """Whether it closely follows another queued vehicle of its lane."""
        ahead = self.ahead[vehicle]
        return ahead < vehicle and self.times[vehicle] <= self.times[ahead] + self.reach[vehicle]

    def busiest(self) -> list[int]:
        """The order that always lets through whoever can cross first, and so never idles."""
        behind = {ahead: vehicle for vehicle, ahead in enumerate(self.ahead)}
        clear, order = self._clear[0].copy(), []
        heads = [(NEVER, v) for ahead, v in behind.items() if ahead > v]
        heapify(heads)
        while heads:
            bound, vehicle = heappop(heads)
            index, time, _, row = self.vehicles[vehicle]
            if clear[index] > time:
                time = clear[index]
            if time > bound:
                heappush(heads, (time, vehicle))
                continue
            order.append(vehicle)
            for other, separation in row:
                if time + separation > clear[other]:
                    clear[other] = time + separation
            if vehicle in behind:
                heappush(heads, (time, behind[vehicle]))
        return order
