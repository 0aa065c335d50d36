"""What a run keeps of the controller's records, as they are handed over."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from sumo_platoon.control.records import AFTERMATH, WAIT_CYCLE, Intervention, Record
from sumo_platoon.experiment.measuring.outputs import Collision
from sumo_platoon.model.trajectory import Trajectory

MEASURES = (
    "mean_platoon_size",
    "max_platoon_size",
    "overflow_share",
    "imperfect_entry_share",
    "max_tracking_error",
)


class Ledger:
    def __init__(self, keep_plan: Callable[[Record], bool], automated: Mapping[str, bool]) -> None:
        """A vehicle that `automated` lacks counts as automated."""
        self._keep_plan, self._automated = keep_plan, automated
        self.records: dict[str, list[Record]] = defaultdict(list)  # by vehicle, without plans
        self.plans: dict[str, Trajectory] = {}
        self._spans: dict[str, list[tuple[float, float]]] = defaultdict(list)
        self._insides: set[str] = set()  # how the controlled junctions' internal lanes begin

    def add(self, record: Record) -> None:
        if record.commanded:
            first, last = record.commanded
            self._spans[record.id].append((first, last + AFTERMATH))
        self._insides.add(f":{record.junction}")
        if record.plan and self._keep_plan(record):
            self.plans.setdefault(record.id, record.plan)
        self.records[record.id].append(replace(record, plan=None))

    def add_interventions(self, interventions: Iterable[Intervention]) -> None:
        """A vehicle is also slowed at junctions near a site, for which there is no record."""
        for one in interventions:
            if one.cause != WAIT_CYCLE and self._automated.get(one.vehicle, True):
                self._spans[one.vehicle].append((one.time, one.time + AFTERMATH))

    def involved(self, collision: Collision) -> bool:
        """Whether either vehicle was under control, or ought to have been."""
        names = collision.vehicles[: 1 if collision.with_person else 2]
        if collision.lane.rsplit("_", 2)[0] in self._insides:
            return any(self._automated.get(name, True) for name in names)
        spans = [span for name in names for span in self._spans.get(name, ())]
        return any(start <= collision.time <= end for start, end in spans)

    def counts(self, reports: Sequence[Collision]) -> dict[str, int]:
        """Each pair once."""
        kinds = {
            "collisions": reports,
            "controlled_collisions": list(filter(self.involved, reports)),
            "person_collisions": [report for report in reports if report.with_person],
        }
        return {name: len({frozenset(x.vehicles) for x in found}) for name, found in kinds.items()}

    def measures(self, measured: set[str]) -> dict[str, Any]:
        """Tracking is a matter of safety, so it also counts vehicles that are not `measured`."""
        every = [record for records in self.records.values() for record in records]
        records = [record for record in every if record.id in measured]
        sizes = Counter((r.junction, r.platoon) for r in records if r.platoon is not None)
        values = (
            sizes.total() / len(sizes) if sizes else None,
            max(sizes.values(), default=None),
            sum(r.overflow for r in records) / len(records) if records else None,
            sum(r.imperfect_entry for r in records) / len(records) if records else None,
            max((record.tracking_error for record in every), default=0.0),
        )
        return dict(zip(MEASURES, values, strict=True))
