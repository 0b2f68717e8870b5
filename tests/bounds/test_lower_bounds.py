import itertools
import statistics
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import checker
import gsp
from gsp_plugins.bounds.lp import lp_bounds
from gsp_plugins.bounds.packing import packing_bounds
from gsp_plugins.bounds.tree import tree_bounds
from gsp_plugins.optimal.solver import exact_bounds
from instances import KINDS, WIDE_SCALES, graphs, random_graph, solve

METHODS = {
    "exact": (exact_bounds, "connected", 100),
    "tree": (tree_bounds, "tree", 100),
    "lp": (lp_bounds, "connected", 14),
    "packing": (packing_bounds, "connected", 7),
}


def instance_of(graph, queries):
    costs = graph.nodes(data="c") if queries == "vertex" else graph.edges(data="c")
    weights = [weight for _, weight in graph.nodes(data="w")]
    return gsp.Instance(list(graph.edges), [row[-1] for row in costs], weights, queries)


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("name", METHODS)
def test_each_method_alone_stays_below_the_optimum_and_comes_near(name, queries):
    method, shape, steps = METHODS[name]
    shares = []
    for seed in range(350):
        graph = random_graph(seed, 8 if queries == "vertex" else 6, shape, WIDE_SCALES, least=2)
        if best := checker.optimum(graph, queries):
            bounds = list(itertools.islice(method(instance_of(graph, queries)), steps))
            assert bounds == sorted(bounds) and checker.is_at_most(bounds[-1], best), seed
            shares.append(float(Fraction(bounds[-1]) / best))
    assert statistics.mean(shares) > (0.999 if name == "exact" else 0.85)


def test_the_levels_of_a_path_add_up_as_on_paper():
    # Components of at most k vertices need floor(15 / (k + 1)) queries.
    *_, bound = tree_bounds(gsp.Instance(list(nx.path_graph(15).edges), [1] * 15, [1] * 15))
    assert bound == sum(15 // (k + 1) for k in range(15))


@given(graphs(7), st.sampled_from(KINDS))
def test_any_tree_of_a_tiny_graph_learns_the_optimum(graph, queries):
    order = graph if queries == "vertex" else graph.edges
    tree = gsp.from_order(graph, order, cost="c", weight="w", queries=queries)
    best = checker.optimum(graph, queries)
    assert best * (1 - Fraction(1, 10**8)) <= Fraction(tree.lower_bound()) <= best


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("shape", ["any", "forest"])
def test_bounds_of_larger_graphs_stay_below_the_proved_optimum(queries, shape):
    for seed in range(4):
        graph = random_graph(seed, 34, "forest", least=31)
        if shape == "any":
            graph.add_edges_from(((v, (5 * v + 2) % 31) for v in range(0, 31, 3)), c=1)
            graph.remove_edges_from(list(nx.selfloop_edges(graph)))
        best = solve(graph, queries, oracle="optimal")
        assert best.optimal and best.lower_bound() == best.cost
        assert best.cost / 1.6 <= solve(graph, queries).lower_bound() <= best.cost


def test_huge_integers_get_a_bound_that_rounding_cannot_break():
    big = 2**70
    tree = gsp.solve(nx.path_graph(2), cost=[big + 1, big])
    assert 0.999 * 3 * big < tree.lower_bound() <= 3 * big + 1


def test_more_time_never_gives_less_and_the_summary_says_so():
    tree = gsp.solve(nx.grid_2d_graph(12, 12))
    assert "optimum" not in repr(tree)
    assert tree.lower_bound(0) == 144
    bound = tree.lower_bound()
    assert tree.cost / 1.8 < bound == tree.lower_bound(0) < tree.cost
    assert f"at most {-(-100 * tree.cost // bound) / 100:.2f} times the optimum" in repr(tree)


def test_a_false_bound_is_caught(monkeypatch):
    offers = {"boast": lambda instance: iter([1e9])}
    monkeypatch.setattr("gsp._engine.bounds.collect", lambda hook: offers)
    with pytest.raises(RuntimeError, match="'boast' claimed"):
        gsp.solve(nx.path_graph(50)).lower_bound()


@pytest.mark.parametrize("unit", [1, 1e-300])
def test_a_bound_method_knows_the_labels(monkeypatch, unit):
    seen = []

    def method(instance):
        seen.extend({instance.labels[u], instance.labels[v]} for u, v in instance.edges)
        return iter([])

    monkeypatch.setattr("gsp._engine.bounds.collect", lambda hook: {"looks": method})
    graph = nx.Graph(["ab", "xy", "bc", "yz"])
    gsp.from_order(graph, graph, weight=unit).lower_bound()
    assert sorted(map(sorted, seen)) == sorted(map(sorted, graph.edges))
