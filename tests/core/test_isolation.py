"""Isolation plans, against a judge that shares no code with them."""

import itertools
import pickle
import random
import warnings

import igraph as ig
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gsp

seeds = st.integers(0, 2**32)


class Network:
    """Random arcs, most of them both ways, with sources, valves, lengths and costs."""

    def __init__(self, seed, most=9):
        rng = random.Random(seed)
        n, one_way = rng.randint(2, most), rng.choice([0, 0.2, 0.7])
        self.graph = nx.empty_graph(n, nx.DiGraph)
        pairs = {frozenset((rng.randrange(v), v)) for v in range(1, n) if rng.random() < 0.95}
        pairs |= {frozenset(rng.sample(range(n), 2)) for _ in range(rng.randint(0, n))}
        self.length = {pair: rng.choice([0, 2, 2, 5]) for pair in sorted(pairs, key=sorted)}
        self.cost = {pair: rng.randint(0, 3) for pair in self.length if rng.random() < 0.7}
        for u, v in (rng.sample(sorted(pair), 2) for pair in self.length):
            self.graph.add_edges_from([(u, v), (v, u)][: 1 if rng.random() < one_way else 2])
        self.sources = set(rng.sample(range(n), rng.randint(1, 2)))
        self.resolution, self.test_cost = rng.choice([None, 0, 3, 6]), rng.choice([0, 1, 5])
        self.weight = {
            v: sum(length for pair, length in self.length.items() if v in pair) / 2
            for v in self.wet(())
        }

    def wet(self, shut):
        shut = set(map(frozenset, shut))
        assert shut <= self.cost.keys()
        view = nx.subgraph_view(self.graph, filter_edge=lambda u, v: {u, v} not in shut)
        return self.sources.union(*(nx.descendants(view, source) for source in self.sources))

    def plan(self):
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "no source reaches")
            values = {"edge_weight": self.length, "queryable": set(self.cost), "cost": self.cost}
            limits = {"resolution": self.resolution, "test_cost": self.test_cost}
            return gsp.isolate(self.graph, sources=self.sources, **values, **limits)

    def has_ended(self, candidates, valves):
        holders = {v for v in candidates if self.weight[v]}
        tests = (s for k in range(len(valves) + 1) for s in itertools.combinations(valves, k))
        is_light = sum(map(self.weight.get, holders)) <= (self.resolution or 0)
        return is_light or all(len(holders & self.wet(t)) in (0, len(holders)) for t in tests)

    def follow(self, search, target, skips=lambda: False):
        """Check each step of a search with true answers, and return its work."""
        left, before, work, valves = set(self.weight), set(), 0, set(self.cost)
        while not search.done:
            shut = set(map(frozenset, search.shut))
            assert shut <= valves and set(search.candidates) == left
            assert sum(map(self.weight.get, left)) > (self.resolution or 0)
            if shut and skips():
                valves.remove(frozenset(search.shut[-1]))
                search.skip(search.shut[-1])
                continue
            wet = self.wet(shut)
            work += self.test_cost + sum(map(self.cost.get, shut ^ before))
            search.observe(target not in wet)
            left, before = left & wet if target in wet else left - wet, shut
        work += sum(map(self.cost.get, before))
        assert (set(search.candidates), search.cost, search.shut) == (left, work, ())
        assert set(map(frozenset, search.edges)) == {pair for pair in self.length if pair & left}
        assert len(valves) > 8 or self.has_ended(left, valves)
        return work


@given(seeds)
def test_every_leak_is_found_for_the_work_that_the_plan_says(seed):
    network = Network(seed)
    plan = network.plan()
    work = {target: network.follow(plan.search(), target) for target in network.weight}
    mean = sum(network.weight[v] * work[v] for v in work) / (sum(network.weight.values()) or 1)
    assert (plan.expected_cost, plan.worst_cost) == (pytest.approx(mean), max(work.values()))


@given(seeds)
def test_a_stuck_valve_is_never_used_again(seed):
    network, rng = Network(seed, 12), random.Random(seed)
    target = rng.choice(sorted(network.weight))
    network.follow(network.plan().search(), target, lambda: rng.random() < 0.4)


@given(seed=seeds)
def test_a_plan_is_stored_whole(tmp_path_factory, seed):
    network, path = Network(seed, 14), tmp_path_factory.getbasetemp() / "isolation.json"
    plan = network.plan()
    plan.save(path)
    first = path.read_bytes()
    assert b"gsp._" not in pickle.dumps(plan)
    for copy in (gsp.load(path), pickle.loads(pickle.dumps(plan))):
        assert (copy.expected_cost, copy.worst_cost) == (plan.expected_cost, plan.worst_cost)
        network.follow(copy.search(), max(network.weight), iter([True, *[False] * 99]).__next__)
        copy.save(path)
        assert path.read_bytes() == first


def test_values_derived_on_paper():
    # Two halvings, each with one new valve to shut and to open: 2 x (1 + 2).
    assert gsp.isolate(nx.path_graph(4), sources=[0]).expected_cost == 6
    # Fed from both ends, the middle of three takes two valves, and then either end is a source.
    plan = gsp.isolate(nx.path_graph(3), sources=[0, 2], cost=2, test_cost=3)
    assert (plan.expected_cost, plan.search().shut) == (3 + 2 * 4, ((0, 1), (1, 2)))
    # Water cannot run back from the second source, so that arc needs no valve.
    arcs = nx.DiGraph([(0, 1), (1, 2)])
    assert gsp.isolate(arcs, sources=[0, 2]).search().shut == ((0, 1),)
    # Parallel pipes are one operation.
    assert gsp.isolate(nx.MultiGraph([(0, 1), (0, 1)]), sources=[0]).worst_cost == 3


def test_dear_tests_take_many_feeders_at_once():
    plan = gsp.isolate(nx.star_graph(63), sources=0, test_cost=1000)
    assert plan.expected_cost < 7 * 1000  # One feeder after another would take 32 tests.


def test_every_kind_of_graph_gives_the_same_plan():
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 5))
    kinds = graph, ig.Graph.from_networkx(graph), nx.to_scipy_sparse_array(graph)
    kinds += nx.to_numpy_array(graph), nx.to_pandas_adjacency(graph), graph.to_directed()
    assert len({gsp.isolate(each, sources={0}).expected_cost for each in kinds}) == 1
    nx.set_node_attributes(graph, {0: True}, "feeds")
    spellings = "feeds", {0: 1}, [v == 0 for v in graph], lambda v: v == 0, graph.subgraph([0])
    for sources in (*spellings, 0, np.array([0]), graph.subgraph([0]).nodes):
        assert (
            gsp.isolate(graph, sources=sources).search().shut
            == gsp.isolate(graph, sources={0}).search().shut
        )


def test_wrong_answers_are_survived():
    graph, rng, found, runs = nx.grid_2d_graph(6, 6), random.Random(0), 0, 300
    plan = gsp.isolate(graph, sources={(0, 0)}, resolution=2)
    for _ in range(runs):
        target, search = rng.choice(list(graph)), plan.search(error=0.15, confidence=0.95)
        while not search.done:
            wet = nx.node_connected_component(nx.restricted_view(graph, [], search.shut), (0, 0))
            search.observe((target not in wet) != (rng.random() < 0.15))
        assert search.probability >= 0.95 and len(search.candidates) <= 2
        found += target in search.candidates
    assert found >= 0.94 * runs


def test_a_belief_survives_a_skip_and_an_undo():
    search = gsp.isolate(nx.path_graph("sab"), sources={"s"}, weight=[1, 1, 2]).search(error=0.2)
    assert (search.shut, search.probability) == ((("a", "b"),), 0.5)
    search.observe(False)  # The odds are now 8 : 8 : 4.
    search.skip(("b", "a"))
    assert (search.shut, search.probability) == ((("s", "a"),), pytest.approx(0.6))
    search.undo()
    assert (search.probability, search.cost) == (pytest.approx(0.4), 2)


def test_a_network_without_valves_has_an_empty_plan():
    plan = gsp.isolate(nx.path_graph(3), sources={0}, queryable=set())
    for search in (plan.search(), plan.search(error=0.1)):
        assert (search.done, search.candidates, search.cost) == (True, (0, 1, 2), 0)
    assert (plan.expected_cost, plan.worst_cost) == (0, 0)


def test_what_no_source_reaches_is_left_out_with_a_warning():
    with pytest.warns(UserWarning, match="no source reaches 'x'"):
        plan = gsp.isolate(nx.DiGraph(["sa", "xa"]), sources={"s"})
    assert plan.search().candidates == ("s", "a")


def test_mistakes_are_named():
    graph = nx.path_graph("sab")
    for options, message in [
        ({}, "no source"),
        ({"sources": set()}, "no source"),
        ({"sources": {"s", "t"}}, "source 't' is not a vertex"),
        ({"sources": "sa"}, "neither a vertex nor"),
        ({"sources": "s", "test_cost": -1}, "test_cost is -1"),
    ]:
        with pytest.raises(ValueError, match=message):
            gsp.isolate(graph, **options)
    plan = gsp.isolate(graph, sources="s", queryable={("s", "a")})
    for options in ({"error": 0.5}, {"error": -0.1}, {"error": 0.1, "confidence": 1}):
        with pytest.raises(ValueError, match="must be a chance"):
            plan.search(**options)
    search = plan.search()
    for answer in ("no", None, 0.5):
        with pytest.raises(ValueError, match="must be True"):
            search.observe(answer)
    with pytest.raises(ValueError, match="has no valve"):
        search.skip(("a", "b"))
    search.observe(True)
    with pytest.raises(ValueError, match="search is over"):
        search.observe(True)


def test_an_epanet_file_gives_sources_and_directions(tmp_path):
    (path := tmp_path / "net.inp").write_text(
        "[JUNCTIONS]\na 0\nb 0\nc 0\nd 0\n[RESERVOIRS]\nR 50\n[TANKS]\nT 9 1 0 2 9 0\n"
        "[PIPES]\nP1 a b 10 9 9\nP2 b T 10 9 9 0 CV\nP3 T c 10 9 9 0 Closed\nP4 b c 10 9 9\n"
        "P5 T d 10 9 9\n[PUMPS]\nU R a POWER 5\n[VALVES]\nV c d 9 PRV 20\n"
    )
    plan, used = gsp.isolate(gsp.read_graph(path), weight=lambda v: v in "bc"), set()
    for stopped in (True, False):
        search = plan.search()
        while not search.done:
            used |= set(search.shut)
            search.observe(stopped)
    assert used == {("b", "c")}  # The tank cannot feed c through the closed pipe or the valve.
    path.write_text(path.read_text() + "[STATUS]\nV Open\n")
    plan = gsp.isolate(gsp.read_graph(path), weight=lambda v: v in "bc")
    assert plan.worst_cost == 1 + 2 * 2
