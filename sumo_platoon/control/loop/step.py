"""One step of all sites: a snapshot in, commands out."""

from collections.abc import Iterable, Sequence

from sumo_platoon.control.loop.command.commander import Commander, Wish
from sumo_platoon.control.loop.command.log import Listeners
from sumo_platoon.control.loop.guard.coast import Coast
from sumo_platoon.control.loop.right_of_way.cycles import story
from sumo_platoon.control.loop.right_of_way.neighbours import Escort
from sumo_platoon.control.loop.right_of_way.wait_graph import WaitGraph
from sumo_platoon.control.loop.stages import Stages
from sumo_platoon.control.loop.state.commands import Commands
from sumo_platoon.control.loop.state.margins import Margins
from sumo_platoon.control.loop.state.scene import Shared
from sumo_platoon.control.loop.state.snapshot import Change, Snapshot
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.options import Options
from sumo_platoon.control.records import Record
from sumo_platoon.control.site.neighbours import Neighbours
from sumo_platoon.control.site.sites import Site

_ON_PLAN = 0.1  # m/s


class Loop:
    """Whoever owns `snapshot` brings it up to date before each step."""

    def __init__(
        self,
        sites: Sequence[Site],
        neighbours: Neighbours,
        options: Options,
        margins: Margins,
        snapshot: Snapshot,
        listeners: Listeners,
    ) -> None:
        self._shared = shared = Shared(options, margins, snapshot, sites[0].roads, neighbours)
        self._sites = [Stages(site, shared, listeners) for site in sites]
        self._commander = Commander(shared)
        self._escort = Escort(shared, self._sites[0].scene.log.escorted)
        self._waits = WaitGraph([stages.scene for stages in self._sites], self._escort)
        self._watching: dict[str, list[int]] = {}  # by lane: the sites that it matters to
        self._crossings = {x.edge: n for n, site in enumerate(sites) for x in site.crossings}
        self._awake: set[int] = set()
        self._coast_steps = margins.coast
        self.coast: Coast | None = None
        for number, site in enumerate(sites):
            for lane in site.coverage:
                self._watching.setdefault(lane, []).append(number)
            for lane in site.entries:
                shared.regions.setdefault(lane, []).append(self._sites[number].scene)

    def step(self) -> Commands:
        commands, now, news = Commands(), self._now, self._news()
        outcomes = []
        self._waits.lapse(now)
        for number in sorted(self._awake.union(news)):
            stages = self._sites[number]
            outcomes.append(stages.step(news.get(number, ()), self._waits, now, commands))
            if stages.idle:
                self._awake.discard(number)
            else:
                self._awake.add(number)
        if self._sites:
            outcomes.append((self._escort.step(now), []))
            self._waits.review(now, commands)
        self._commander.forget(self._shared.snapshot.gone)
        self._shared.snapshot.lit.clear()
        wishes = self._command(outcomes, commands)
        self.coast = self._coast(wishes, now) if self._coast_steps > 1 else None
        return commands

    def catch_up(self) -> Commands:
        """A full step in place of the last one, which was coasted."""
        self._shared.unheard = True
        commands, self._shared.unheard = self.step(), False
        return commands

    def coast_on(self) -> dict[str, float]:
        """In place of a step, while `coast` holds: the speeds that change."""
        assert self.coast is not None
        speeds = self._commander.play(self.coast.advance())
        if not self.coast.script:
            self.coast = None
        return speeds

    def close(self) -> Commands:
        """Book no more vehicles. The commands replace those of the last step."""
        commands, self.coast, self._coast_steps = Commands(), None, 1
        self._command([stages.close(self._now) for stages in self._sites], commands)
        return commands

    @property
    def busy(self) -> bool:
        """Whether some site still drives a vehicle that SUMO could not take over safely."""
        return any(self._sites[number].busy for number in self._awake)

    def hand_back(self) -> Commands:
        """Give up the sites. Their vehicles are back with SUMO once `settled`, some steps on."""
        commands = Commands()
        for stages in self._sites:
            stages.hand_back(commands)
        self._sites, self._watching, self._awake = [], {}, set()
        self._command([], commands)
        return commands

    @property
    def settled(self) -> bool:
        return not self._commander.busy

    def why_waiting(self, name: str) -> str | None:
        body = self._shared.snapshot.bodies.get(name)
        return story(self._waits.graph, body) if body and body in self._waits.graph else None

    def under_way(self) -> list[Record]:
        scenes = (stages.scene for stages in self._sites)
        found = (scene.log.records(one) for scene in scenes for one in scene.vehicles.values())
        return [record for records in found for record in records]

    @property
    def _now(self) -> float:
        """When the next command takes effect, on the clock of SUMO's outputs."""
        margins = self._shared.margins
        return self._shared.snapshot.time - margins.step - margins.lead + margins.latency

    def _news(self) -> dict[int, list[Change]]:
        snapshot = self._shared.snapshot
        news: dict[int, list[Change]] = {}
        for change in (*(Change(body, body.lane) for body in snapshot.gone), *snapshot.changes):
            numbers = self._watching.get(change.body.lane, [])
            if change.was_on and (before := self._watching.get(change.was_on, [])) != numbers:
                numbers = list({*numbers, *before})
            for number in numbers:
                news.setdefault(number, []).append(change)
        for edge in (*snapshot.waiting, *snapshot.crossed):
            if edge in self._crossings:
                news.setdefault(self._crossings[edge], [])
        return news

    def _command(
        self, outcomes: Iterable[tuple[list[Wish], list[Vehicle]]], commands: Commands
    ) -> list[Wish]:
        wishes: list[Wish] = []
        overridden: list[Vehicle] = []
        for wished, holding in outcomes:
            wishes += wished
            overridden += holding
        self._commander.command(wishes, overridden, commands)
        return wishes

    def _coast(self, wishes: list[Wish], now: float) -> Coast | None:
        step, steps = self._shared.margins.step, self._coast_steps
        if self._escort.vehicles:  # one that needs no cap yet may need it in the next step
            return None
        for vehicle, speed in wishes:
            tracking = vehicle.tracking
            if tracking is None or speed != tracking.corrected_speed:
                return None
            if not -_ON_PLAN < speed - tracking.planned_speed < _ON_PLAN:
                return None
        if all(self._sites[number].clear_for(steps * step, now) for number in self._awake):
            return Coast.after(wishes, now, step, steps)
        return None
