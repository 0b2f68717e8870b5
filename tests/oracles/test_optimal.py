import networkx as nx
import pytest

import checker
import gsp
from instances import KINDS, WIDE_SCALES, figure_one, random_graph, solve, valued


def from_a_poor_start(instance, context):
    """The exact search, started from an arbitrary tree so that it has to find the best itself."""
    from gsp_plugins.optimal import Optimal

    class Unhelpful:
        time_left = context.time_left

        def heuristic(self, instance):
            order = instance.queryable.nonzero()[0]
            return order, instance.cost.sum() * instance.weight.sum()

    return Optimal().cut(instance, Unhelpful())


class Unaided:
    cut = cut_edges = staticmethod(from_a_poor_start)


@pytest.mark.parametrize(("queries", "most"), [("vertex", 9), ("edge", 7)])
def test_the_search_equals_brute_force(queries, most):
    for seed in range(1200):
        graph = random_graph(seed, most, scales=WIDE_SCALES)
        tree = solve(graph, queries, oracle=Unaided() if seed % 4 else "optimal", refine=False)
        assert tree.optimal and checker.is_close(tree.cost, checker.optimum(graph, queries)), seed


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("time_limit", [None, 0])
def test_the_default_is_proved_optimal_up_to_twelve_vertices(queries, time_limit):
    for seed in range(30):
        graph = random_graph(seed, 12, scales=WIDE_SCALES, least=11)
        tree = solve(graph, queries, time_limit=time_limit)
        assert (tree.optimal, tree.guarantee) == (True, 1)
        checker.check(graph, tree)


@pytest.mark.parametrize(
    ("graph", "queries", "best"),
    [
        (figure_one(), "vertex", 41),
        (figure_one(), "edge", 81),
        (valued(nx.path_graph(63)), "vertex", 6 * 64 - 63),
        (valued(nx.path_graph(32)), "edge", 5 * 32),
        (valued(nx.complete_graph(14)), "edge", (14**3 - 14) // 3),
    ],
)
def test_known_values(graph, queries, best):
    tree = solve(graph, queries, oracle="optimal")
    assert (tree.cost, tree.optimal) == (best, True)


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("limit", [{"time_limit": 0.05}, {"oracle_options": {"max_memory": 1e5}}])
def test_a_stopped_search_returns_a_tree_and_claims_nothing(queries, limit):
    graph = valued(nx.random_regular_graph(5, 60, seed=1))
    tree = solve(graph, queries, oracle="optimal", **limit)
    checker.check(graph, tree)
    assert (tree.optimal, tree.guarantee) == (False, None)


def test_one_unproved_component_voids_the_claim():
    assert not gsp.solve(nx.disjoint_union(nx.path_graph(3), nx.grid_2d_graph(9, 9))).optimal


def test_a_large_graph_is_refused():
    with pytest.raises(ValueError, match=r"up to 63 vertices.*'auto'"):
        gsp.solve(nx.path_graph(64), oracle="optimal")


def test_costs_that_underflow_prove_nothing():
    assert gsp.solve(nx.path_graph(7), cost=1e-200, weight=1e-200).guarantee is None
