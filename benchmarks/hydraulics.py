"""A network at night in EPANET, with a leak in it, and a crew that reads the sources' meters."""

import copy
import logging
import random
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import wntr
from wntr.epanet.toolkit import ENepanet
from wntr.epanet.util import EN

from benchmarks.water import ends

_Inflow = Callable[[Iterable[str]], float]

_NIGHT_SHARE = 0.3  # Of each customer's average demand.
_FULL_PRESSURE = 20  # Metres. Below it, customers get less than they ask for.
_HOLE = 0.5  # Litres a second at a pressure of one metre; the flow grows with the square root.
_STOPPED_SHARE = 0.1  # The crew says "stopped" once less than this share of the loss is left.
_FRESH_FLOWS = 10  # Tells EPANET to forget the last solution.


class Site(NamedTuple):
    """Where a pipe can leak, and the end of the pipe on that side of its valve."""

    node: str
    side: str


def _set_night(model: Any, spread: float) -> None:
    """Make the demands those of a night, and let them depend on the pressure."""
    chance = random.Random(1)
    model.add_pattern("steady", [1])
    for _, junction in model.junctions():
        demands = junction.demand_timeseries_list
        average = sum(
            demand.base_value * (fmean(demand.pattern.multipliers) if demand.pattern else 1)
            for demand in demands
        )
        demands.clear()
        demands.append((average * _NIGHT_SHARE * chance.uniform(1 - spread, 1 + spread), "steady"))
    options = model.options.hydraulic
    options.demand_model, options.required_pressure = "PDA", _FULL_PRESSURE
    options.inpfile_pressure_units, options.trials, options.accuracy = None, 200, 1e-3
    model.options.time.duration, model.options.report.status = 0, "NO"


def _split_pipes(model: Any, leaky: Collection[str]) -> dict[str, Site]:
    """Give pipes a leak's site and a valve at random places. The valve's piece keeps the id."""
    sites = {}
    for number, (name, pipe) in enumerate(list(model.pipes())):
        if name not in leaky and not pipe.check_valve:
            continue
        chance = random.Random(name)
        first, second, middle = *ends(pipe), f"~site{number}"
        place, valve = chance.uniform(0.01, 0.99), chance.random()
        # A reservoir has no elevation, so its pipe is level.
        heights = [getattr(model.get_node(end), "elevation", None) for end in (first, second)]
        heights = [height for height in heights if height is not None] or [0]
        model.add_junction(middle, elevation=heights[0] + place * (heights[-1] - heights[0]))
        pieces = [(first, middle, place * pipe.length), (middle, second, (1 - place) * pipe.length)]
        with_valve, other = pieces if valve < place else pieces[::-1]
        bore = pipe.diameter, pipe.roughness
        model.remove_link(name)
        model.add_pipe(name, *with_valve, *bore, pipe.minor_loss, pipe.initial_status)
        # EPANET cannot shut a check valve, so the other piece is that.
        model.add_pipe(f"~rest{number}", *other, *bore, check_valve=pipe.check_valve)
        sites[name] = Site(middle, second if valve < place else first)
    return sites


class Night:
    """An open EPANET project. `night` makes one."""

    def __init__(self, project: ENepanet, model: Any, sites: dict[str, Site]) -> None:
        self._project, self.sites = project, sites
        sources = *model.reservoir_name_list, *model.tank_name_list
        self._meters = [project.ENgetnodeindex(source) for source in sources]
        self._inflows: dict[tuple[frozenset[str], str | None], float] = {}

    def inflow(self, shut: Iterable[str] = (), leak: str | None = None) -> float:
        """Return the sum of the sources' meters in litres a second. Links go by their ids."""
        state = frozenset(shut), leak
        if state not in self._inflows:
            self._inflows[state] = self._solve(*state)
        return self._inflows[state]

    def _solve(self, shut: frozenset[str], leak: str | None) -> float:
        project = self._project
        holes = [project.ENgetnodeindex(self.sites[leak].node)] if leak else []
        for hole in holes:
            project.ENsetnodevalue(hole, EN.EMITTER, _HOLE)
        project.ENinitH(_FRESH_FLOWS)  # This also puts every link back as the file has it.
        for name in shut:
            project.ENsetlinkvalue(project.ENgetlinkindex(name), EN.STATUS, 0)
        project.ENrunH()
        inflow = -sum(project.ENgetnodevalue(meter, EN.DEMAND) for meter in self._meters)
        for hole in holes:
            project.ENsetnodevalue(hole, EN.EMITTER, 0)
        return inflow


@contextmanager
def night(model: Any, leaky: Collection[str], spread: float = 0) -> Iterator[Night]:
    """Simulate a network whose `leaky` pipes can leak. Use is off its record by up to `spread`."""
    logging.getLogger("wntr").setLevel(logging.ERROR)  # A dry district draws warnings.
    model, project = copy.deepcopy(model), ENepanet()
    _set_night(model, spread)
    sites = _split_pipes(model, leaky)
    with TemporaryDirectory() as folder:
        files = [str(Path(folder, f"night.{ending}")) for ending in ("inp", "rpt", "bin")]
        wntr.network.write_inpfile(model, files[0], units="LPS")
        project.ENopen(*files)
        try:
            project.ENopenH()
            yield Night(project, model, sites)
        finally:
            project.ENcloseH()
            project.ENclose()


class Crew:
    """Knows the meters, their reading before the leak began, and a model of the sound network.

    Both `read_meters` and `expect` give the inflow while the links with some ids are shut.
    """

    def __init__(self, read_meters: _Inflow, usual: float, expect: _Inflow) -> None:
        self._read_meters, self._expect = read_meters, expect
        self._calibration = usual / expect(())
        self._first_loss = self._loss(())

    def _loss(self, shut: Iterable[str]) -> float:
        return self._read_meters(shut) - self._calibration * self._expect(shut)

    def has_stopped(self, shut: Collection[str]) -> bool:
        """Say whether the inflow that the customers do not explain is all but gone."""
        return self._loss(shut) < _STOPPED_SHARE * self._first_loss
