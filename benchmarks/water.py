"""A judge of isolation tests that shares no code with gsp. It reads networks through wntr."""

import random
import re
import warnings
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import networkx as nx
import wntr

Valves = frozenset[frozenset[str]]  # Each is named by the two ends of its link.
Answer = Callable[[Valves], bool]
Search = Callable[[Callable[[Iterable[Any]], bool]], Iterable[str]]  # As `IsolationSearch.run`.

_CONTROLS = re.compile(r"^ *\[(CONTROLS|RULES)\].*?(?=^ *\[|\Z)", re.I | re.M | re.S)
_FOOT = 0.3048
_MOST_TESTS = 1000


class Outcome(NamedTuple):
    """How one search ended. The stretch is the length of pipe that its candidates stand for."""

    candidates: frozenset[str]
    tests: int
    work: int
    stretch: float


def read_model(path: Path) -> Any:
    """Return wntr's model of an EPANET file without its controls, which a crew would suspend."""
    with TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Of unused curves and the like.
        plain = Path(folder, "plain.inp")
        plain.write_text(_CONTROLS.sub("", path.read_text("latin-1")), "utf-8")
        return wntr.network.WaterNetworkModel(str(plain))


def ends(link: Any) -> tuple[str, str]:
    """Return the first and second node of a link of wntr."""
    return link.start_node_name, link.end_node_name


def _is_one_way(link: Any) -> bool:
    if link.link_type == "Valve":
        return link.valve_type in ("PRV", "PSV") and link.initial_status.name == "Active"
    return link.link_type == "Pump" or link.check_valve


class Network:
    """Where water can pass. A hash of its ends gives `percent` of the pipes a valve."""

    def __init__(self, model: Any, percent: int) -> None:
        units = wntr.epanet.FlowUnits[model.options.hydraulic.inpfile_units]
        unit = _FOOT if units.is_traditional else 1
        self.sources = [*model.reservoir_name_list, *model.tank_name_list]
        self.weight = dict.fromkeys(model.node_name_list, 0.0)
        self.arcs = nx.DiGraph()
        self.arcs.add_nodes_from(self.weight)
        links, without_valve = set(), set()
        for _, link in model.links():
            pair, kind = ends(link), link.link_type
            length = link.length / unit if kind == "Pipe" else 0
            is_closed = link.initial_status.name == "Closed"
            is_drawn = zlib.crc32(" ".join(sorted(pair)).encode()) % 100 < percent
            links.add(frozenset(pair))
            if is_closed or kind == "Pump" or (kind == "Pipe" and not is_drawn):
                without_valve.add(frozenset(pair))
            for end in pair:
                self.weight[end] += length / 2
            if not is_closed:
                arcs = [pair] if _is_one_way(link) else [pair, pair[::-1]]
                self.arcs.add_edges_from(arcs, length=length)
        self.valves = frozenset(links - without_valve)
        self._wet: dict[Valves, frozenset[str]] = {}

    def wet(self, shut: Valves = frozenset()) -> frozenset[str]:
        """Return the nodes that a source reaches."""
        if shut not in self._wet:
            queue, reached = list(self.sources), set(self.sources)
            for u in queue:
                for v in self.arcs.successors(u):
                    if v not in reached and frozenset((u, v)) not in shut:
                        reached.add(v)
                        queue.append(v)
            self._wet[shut] = frozenset(reached)
        return self._wet[shut]

    def length(self, nodes: Iterable[str]) -> float:
        """Return the length of pipe that lies on some nodes."""
        return sum(self.weight[node] for node in nodes)

    def answers(self, target: str, error: float = 0, chance: Any = random) -> Answer:
        """Return whether a node is dry, as a function that is wrong with the chance `error`."""
        return lambda shut: (target not in self.wet(shut)) != (chance.random() < error)

    def follow(self, search: Search, answer: Answer) -> Outcome:
        """Count a search's tests and valve operations, with the opening of all at the end."""
        states: list[Valves] = [frozenset()]

        def test(pairs: Iterable[Any]) -> bool:
            states.append(frozenset(map(frozenset, pairs)))
            if not states[-1] <= self.valves:
                raise ValueError("the search shuts a link that has no valve")
            if len(states) > _MOST_TESTS:
                raise ValueError("the search does not end")
            return answer(states[-1])

        candidates = frozenset(search(test))
        changes = zip(states, [*states[1:], frozenset()], strict=True)
        operations, tests = sum(len(before ^ after) for before, after in changes), len(states) - 1
        return Outcome(candidates, tests, tests + operations, self.length(candidates))
