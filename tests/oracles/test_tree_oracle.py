from fractions import Fraction

import networkx as nx
import pytest

import checker
import gsp
from instances import KINDS, WIDE_SCALES, random_graph, solve


def separator(graph, **options):
    chosen = gsp.separator(graph, cost="c", weight="w", **options)
    return sum(checker.price(graph, v, "vertex") for v in chosen), checker.heaviest(graph, chosen)


@pytest.mark.parametrize("alpha", [1, 1.5, 2, 3, 7])
def test_the_exact_separator_is_the_cheapest_and_the_fptas_meets_both_criteria(alpha):
    for seed in range(120):
        graph = random_graph(seed, 9, "forest")
        capacity = checker.mass(graph, graph) / Fraction(alpha)
        best = checker.cheapest_separator(graph, capacity)
        cost, heaviest = separator(graph, alpha=alpha)
        assert checker.is_close(cost, best) and checker.is_at_most(heaviest, capacity), seed
        for delta in (0.05, 0.5, 3):
            cost, heaviest = separator(graph, alpha=alpha, delta=delta)
            assert checker.is_at_most(cost, best), seed
            assert checker.is_at_most(heaviest, (1 + delta) * capacity), seed


@pytest.mark.parametrize("epsilon", [0.1, 1, 4])
def test_coarser_weights_keep_a_separator_that_fits_exactly(epsilon):
    path = {
        "graph": nx.path_graph(7),
        "weight": [1, 2, 4, 0, 4, 2, 1],
        "cost": [9] * 3 + [1] + [9] * 3,
    }
    assert gsp.separator(**path, delta=epsilon / (4 + epsilon)) == {3}
    tree = gsp.solve(**path, oracle="tree", oracle_options={"epsilon": epsilon}, refine=False)
    assert tree.roots == (3,)


def test_slack_buys_a_cheaper_separator():
    path = {"graph": nx.path_graph(3), "cost": [9, 9, 1], "weight": [50, 1, 49]}
    assert gsp.separator(**path) in ({0}, {1})
    assert gsp.separator(**path, delta=0.5) == {2}


def test_a_heavy_vertex_stands_alone_under_edge_queries():
    chosen = gsp.separator(nx.path_graph(5), weight=[1, 1, 9, 1, 1], queries="edge")
    assert chosen == {(1, 2), (2, 3)}


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("epsilon", [0, 0.1, 4])
def test_trees_are_within_four_plus_epsilon(queries, epsilon):
    for seed in range(100):
        graph = random_graph(seed, 8, "forest", WIDE_SCALES)
        options = {"oracle": "tree", "oracle_options": {"epsilon": epsilon}, "refine": False}
        tree = solve(graph, queries, **options)
        assert tree.guarantee in (1, 4 + epsilon), seed
        best = checker.optimum(graph, queries)
        assert checker.is_at_most(checker.check(graph, tree), Fraction(tree.guarantee) * best), seed


def test_the_default_guarantee_is_4_1():
    assert gsp.solve(nx.path_graph(40), oracle="tree").guarantee == 4.1


def test_free_queries_are_asked_in_a_shallow_order():
    tree = gsp.solve(nx.path_graph(200), cost=[0] * 199 + [1], oracle="tree", refine=False)
    assert tree.cost == 1 and tree.height < 20


def test_a_cycle_is_refused_by_one_of_its_edges():
    graph = nx.Graph(["ab", "bc", "cd", "db", "de"])
    for call in (gsp.separator, lambda graph: gsp.solve(graph, oracle="tree")):
        with pytest.raises(ValueError, match=r"edge \('[bcd]', '[bcd]'\) lies on a cycle"):
            call(graph)


def test_long_lists_grow_their_memory_up_to_the_limit():
    star = {"graph": nx.star_graph(300), "queries": "edge", "oracle": "tree", "refine": False}
    assert gsp.solve(**star).cost == 300 * 303 // 2
    with pytest.raises(gsp.OracleError, match="max_states"):
        gsp.solve(**star, oracle_options={"max_states": 6000})


@pytest.mark.parametrize("options", [{"alpha": 0.5}, {"delta": -1}, {"alpha": "2"}])
def test_bad_parameters_are_refused(options):
    with pytest.raises(ValueError, match=f"{next(iter(options))} must be"):
        gsp.separator(nx.path_graph(3), **options)


@pytest.mark.parametrize("delta", [0, 0.001])
@pytest.mark.parametrize(("n", "weight"), [(100, 0.3), (200, 0.3), (1000, 0.1)])
def test_a_component_that_fits_exactly_is_not_lost_to_rounding(n, weight, delta):
    path = {"graph": nx.path_graph(n), "weight": weight, "delta": delta}
    assert gsp.separator(**path, queries="edge") == {(n // 2 - 1, n // 2)}
    assert gsp.separator(**path, alpha=1) == set()


def test_whole_weights_get_no_slack():
    assert gsp.separator(nx.path_graph(3), weight=[2**51, 1, 2**51 + 3], cost=[9, 1, 9]) == {2}
