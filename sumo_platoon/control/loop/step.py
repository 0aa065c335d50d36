"""One step of all sites: a snapshot in, commands out."""

from collections.abc import Iterable, Sequence

from sumo_platoon.control.loop.command import Commander, Wish
from sumo_platoon.control.loop.commands import Commands
from sumo_platoon.control.loop.log import Listeners
from sumo_platoon.control.loop.margins import Margins
from sumo_platoon.control.loop.scene import Shared
from sumo_platoon.control.loop.snapshot import Change, Snapshot
from sumo_platoon.control.loop.stages import Stages
from sumo_platoon.control.loop.vehicle import Vehicle
from sumo_platoon.control.options import Options
from sumo_platoon.control.records import Record
from sumo_platoon.control.site.sites import Site


class Loop:
    """Whoever owns `snapshot` brings it up to date before each step."""

    def __init__(
        self,
        sites: Sequence[Site],
        options: Options,
        margins: Margins,
        snapshot: Snapshot,
        listeners: Listeners,
    ) -> None:
        self._shared = shared = Shared(options, margins, snapshot)
        self._sites = [Stages(site, shared, listeners) for site in sites]
        self._commander = Commander(shared)
        self._watching: dict[str, list[int]] = {}  # by lane: the sites that it matters to
        self._awake: set[int] = set()
        for number, site in enumerate(sites):
            for lane in site.coverage:
                self._watching.setdefault(lane, []).append(number)
            for lane in site.entries:
                shared.regions.setdefault(lane, []).append(self._sites[number].scene)

    def step(self) -> Commands:
        commands, now, news = Commands(), self._now, self._news()
        outcomes = []
        for number in sorted(self._awake.union(news)):
            stages = self._sites[number]
            outcomes.append(stages.step(news.get(number, ()), now, commands))
            if stages.idle:
                self._awake.discard(number)
            else:
                self._awake.add(number)
        self._commander.forget(self._shared.snapshot.gone)
        return self._command(outcomes, commands)

    def close(self) -> Commands:
        """Book no more vehicles. The commands replace those of the last step."""
        return self._command([stages.close(self._now) for stages in self._sites], Commands())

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
        return self._command([], commands)

    @property
    def settled(self) -> bool:
        return not self._commander.busy

    def under_way(self) -> list[Record]:
        scenes = (stages.scene for stages in self._sites)
        found = (
            scene.log.record(vehicle) for scene in scenes for vehicle in scene.vehicles.values()
        )
        return [record for record in found if record]

    @property
    def _now(self) -> float:
        """When the next command takes effect, on the clock of SUMO's outputs."""
        margins = self._shared.margins
        return self._shared.snapshot.time - margins.step - margins.lead + margins.latency

    def _news(self) -> dict[int, list[Change]]:
        snapshot, news = self._shared.snapshot, dict[int, list[Change]]()
        for change in (*(Change(body, body.lane) for body in snapshot.gone), *snapshot.changes):
            numbers = self._watching.get(change.body.lane, [])
            if change.was_on and (before := self._watching.get(change.was_on, [])) != numbers:
                numbers = list({*numbers, *before})
            for number in numbers:
                news.setdefault(number, []).append(change)
        return news

    def _command(
        self, outcomes: Iterable[tuple[list[Wish], list[Vehicle]]], commands: Commands
    ) -> Commands:
        wishes, held = list[Wish](), list[Vehicle]()
        for wished, holding in outcomes:
            wishes += wished
            held += holding
        self._commander.command(wishes, held, commands)
        return commands
