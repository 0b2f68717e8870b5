"""Step testing as crews usually do it: a district is shut off from its far end, step by step."""

from collections.abc import Callable
from functools import cache
from itertools import accumulate, chain

import networkx as nx

from benchmarks.water import Network, Valves

_Zones = tuple[frozenset[str], ...]  # No valve parts a zone.


def _from_the_far_end(network: Network) -> _Zones:
    """Order the zones branch by branch, each before the one that feeds it by the shortest way.

    The last zone is what stays wet with every valve shut.
    """
    supply = network.wet(network.valves)
    rest = network.arcs.subgraph(network.wet() - supply)
    joined = nx.Graph(arc for arc in rest.edges if frozenset(arc) not in network.valves)
    joined.add_nodes_from(rest)
    zone_of = dict.fromkeys(supply, supply)
    for zone in map(frozenset, nx.connected_components(joined)):
        zone_of |= dict.fromkeys(zone, zone)
    distances, paths = nx.multi_source_dijkstra(network.arcs, network.sources, weight="length")
    tree = nx.DiGraph()
    tree.add_node(supply)
    for node in distances:  # The nearest come first.
        if zone_of[node] not in tree:
            tree.add_edge(zone_of[paths[node][-2]], zone_of[node])
    return tuple(nx.dfs_postorder_nodes(tree, supply))


class StepTest:
    """Dries more at each step, until the loss stops, and then steps through what went dry last.

    A round has about `steps` steps. Without that number, one round goes at the resolution.
    """

    def __init__(self, network: Network, resolution: float, steps: int | None = None) -> None:
        self._network, self._resolution, self._steps = network, resolution, steps
        self._zones = _from_the_far_end(network)
        self._before = [0, *accumulate(map(network.length, self._zones))]
        rank = {node: index for index, zone in enumerate(self._zones) for node in zone}
        self._inlets: list[list[tuple[int, frozenset[str]]]] = [[] for _ in self._zones]
        for u, v in network.arcs.edges:
            if u in rank and rank[u] != rank[v]:
                self._inlets[rank[v]].append((rank[u], frozenset((u, v))))
        self._next_step = cache(self._choose_step)

    def _feeds(self, start: int, stop: int) -> Valves:
        """Return the valves through which water can enter a run of zones."""
        inlets = chain.from_iterable(self._inlets[start:stop])
        return frozenset(valve for origin, valve in inlets if not start <= origin < stop)

    def _length(self, start: int, stop: int) -> float:
        return self._before[stop] - self._before[start]

    def _choose_step(self, start: int, done: int, stop: int) -> tuple[int, Valves]:
        """Return where the step after `done` ends, and what is shut then, in a round over zones.

        Of the ends between half a step and a whole one, it gives the most pipe for its work.
        """
        size = max(self._resolution, self._length(start, stop) / self._steps if self._steps else 0)
        lengths = {end: self._length(done, end) for end in range(done + 1, stop)}
        fitting = {end: length for end, length in lengths.items() if length <= size}
        before, best = self._feeds(start, done), done + 1
        if fitting:
            ends = [end for end in fitting if fitting[end] >= size / 2] or [max(fitting)]
            turns = {end: len(self._feeds(start, end) - before) for end in ends}
            best = max(ends, key=lambda end: fitting[end] / (1 + 2 * turns[end]))
        feeds = self._feeds(start, best)
        wet = self._network.wet(feeds)
        return best, frozenset(valve for valve in feeds if valve & wet)

    def run(self, test: Callable[[Valves], bool]) -> frozenset[str]:
        """Answer every test with ``test(shut)``, and return the final candidates."""
        start, done, stop = 0, 0, len(self._zones)
        while stop - done > 1 and self._length(done, stop) > self._resolution:
            end, shut = self._next_step(start, done, stop)
            start, done, stop = (done, done, end) if test(shut) else (start, end, stop)
        return frozenset().union(*self._zones[done:stop])
