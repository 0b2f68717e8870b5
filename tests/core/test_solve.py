import itertools
import math
from types import SimpleNamespace

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import checker
import gsp
from instances import KINDS, figure_one, graphs, random_graph, solve, valued

kinds = st.sampled_from(KINDS)


@given(graphs(12), kinds, st.sampled_from(["auto", "multilevel"]), st.booleans())
def test_every_tree_is_valid_and_costs_what_it_says(graph, queries, oracle, refine):
    checker.check(graph, solve(graph, queries, oracle=oracle, refine=refine))


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("seed", range(6))
def test_graphs_large_enough_to_coarsen_get_valid_trees(queries, seed):
    graph = random_graph(seed, 120, "forest", least=60)
    graph.add_edges_from(((v, (v * 7 + 3) % 60) for v in range(0, 60, 2)), c=seed)
    checker.check(graph, solve(graph, queries))


@given(graphs())
def test_an_edge_tree_costs_what_its_linkage_does(graph):
    tree = solve(graph, "edge", oracle="multilevel")
    assert checker.is_close(tree.cost, checker.dasgupta(graph, tree.to_linkage()))


@given(graphs(12), kinds, st.randoms())
def test_a_start_is_never_made_dearer(graph, queries, rng):
    order = list(graph if queries == "vertex" else graph.edges)
    rng.shuffle(order)
    start = gsp.from_order(graph, order, cost="c", weight="w", queries=queries)
    scored = solve(graph, queries, start=start, refine=False)
    improved = solve(graph, queries, start=start, oracle="multilevel")
    assert scored.parents == start.parents
    assert checker.is_at_most(checker.check(graph, improved), checker.check(graph, start))


def test_a_start_loses_to_a_cheaper_tree():
    # Refinement cannot turn the rows of a grid, asked one by one, into a nested dissection.
    graph = nx.grid_2d_graph(14, 14)
    start = gsp.from_order(graph, list(graph))
    assert gsp.solve(graph, start=start).cost <= gsp.solve(graph).cost


def test_a_start_wins_a_tie_and_shares_the_proof():
    for first in (0, 1):
        start = gsp.from_order(nx.path_graph(2), [first, 1 - first])
        tree = gsp.solve(nx.path_graph(2), start=start)
        assert tree.roots == (first,) and tree.optimal


@pytest.mark.parametrize("limits", [{}, {"resolution": 0}, {"edge_weight": 1}])
@pytest.mark.parametrize("price", [333_333_333_332, 10**14])
def test_a_start_that_is_dearer_by_one_is_not_called_optimal(price, limits):
    graph, values = nx.path_graph(2), {"cost": [price + 1, price], "weight": 1, **limits}
    tree = gsp.solve(graph, start=gsp.from_order(graph, [0, 1], **values), **values)
    assert tree.optimal and tree.roots == (1,)


@pytest.mark.parametrize("queries", KINDS)
def test_spare_time_buys_a_cheaper_tree(queries, monkeypatch):
    graph = nx.random_regular_graph(3, 150, seed=1)
    first = gsp.solve(graph, queries=queries)
    looks = itertools.count()  # Each look at this clock takes one second.
    monkeypatch.setattr("gsp._model.clock.time", SimpleNamespace(time=lambda: next(looks)))
    assert gsp.solve(graph, queries=queries, time_limit=3000, progress=False).cost < first.cost


@pytest.mark.parametrize("queries", KINDS)
def test_refinement_mends_a_poor_oracle(queries):
    def first(instance):
        return [instance.queryable.argmax()]

    graph = nx.path_graph(63)
    raw = gsp.solve(graph, queries=queries, oracle=first, refine=False)
    assert raw.cost == 63 * 64 // 2 - (queries == "edge")
    assert gsp.solve(graph, queries=queries, oracle=first).cost < raw.cost / 3


@pytest.mark.parametrize("oracle", ["auto", "multilevel"])
def test_known_optima_are_reached(oracle):
    assert solve(figure_one(), oracle=oracle).cost == 41
    assert solve(figure_one(), "edge", oracle=oracle).cost == 81
    assert gsp.solve(nx.path_graph(7), oracle=oracle).cost == 17
    fork = nx.Graph([(0, 1), (1, 2), (2, 3), (3, 4), (2, 5), (5, 6)])
    assert gsp.solve(fork, weight=[3, 2, 0, 2, 3, 3, 10], oracle=oracle).cost == 53


@pytest.mark.parametrize("n", [1, 2, 5, 40])
def test_all_trees_of_a_clique_cost_the_same(n):
    assert gsp.solve(nx.complete_graph(n)).cost == n * (n + 1) // 2
    assert gsp.solve(nx.complete_graph(n), queries="edge").cost == (n**3 - n) // 3


def test_the_tree_drawn_in_the_paper_costs_44():
    assert gsp.from_order(figure_one(), "eiacbhfdgjkl").cost == 44


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("zeros", [{"weight": 0}, {"cost": 0}])
def test_a_free_search_is_still_shallow(queries, zeros):
    tree = gsp.solve(nx.path_graph(500), queries=queries, **zeros)
    assert (tree.cost, tree.optimal) == (0, True)
    assert tree.height <= 2 * math.log2(500)


@pytest.mark.parametrize("queries", KINDS)
def test_long_paths_and_wide_stars_need_no_recursion(queries):
    n = 2**15 + 2**14
    assert gsp.solve(nx.path_graph(n), queries=queries).height <= 18
    star = gsp.solve(nx.star_graph(n), queries=queries)
    assert star.cost == (2 * n + 1 if queries == "vertex" else n * (n + 3) // 2)


def test_a_linkage_with_a_broken_cluster_is_mended():
    crossed = gsp.from_linkage(nx.path_graph(4), [[0, 2], [1, 3], [4, 5]])
    assert checker.check(valued(nx.path_graph(4)), crossed) < 12


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda g: gsp.from_order(g, [0, 1]), "leaves out the vertex 2"),
        (lambda g: gsp.from_order(g, [0, 1, 1, 2]), "repeats the vertex 1"),
        (lambda g: gsp.from_order(g, [0, 1, 9]), "9 is not a vertex"),
        (lambda g: gsp.from_linkage(g, [[0, 1], [0, 2]]), "cluster 0 twice"),
        (lambda g: gsp.from_linkage(g, [[0, 4], [1, 2]]), "no cluster yet"),
        (lambda g: gsp.from_linkage(g, [[0, 1]]), "never joins"),
        (lambda g: gsp.solve(g, queries="face"), "'vertex' or 'edge'"),
        (lambda g: gsp.solve(g, time_limit=-1), "time_limit"),
        (lambda g: gsp.solve(g, seed="x"), "seed"),
        (lambda g: gsp.solve(g, n_jobs=0), "n_jobs"),
        (lambda g: gsp.solve(g, queries="edge", start=gsp.solve(g)), "start has vertex queries"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call(nx.path_graph(3))


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("limit", [0, 0.3])
def test_any_time_limit_gives_a_valid_tree(queries, limit):
    graph = valued(nx.disjoint_union(nx.grid_2d_graph(9, 9), nx.cycle_graph(30)))
    checker.check(graph, solve(graph, queries, time_limit=limit))


def test_a_bar_appears_only_when_wanted(capsys):
    gsp.solve(nx.grid_2d_graph(9, 9))
    assert "%|" not in capsys.readouterr().err
    gsp.solve(nx.grid_2d_graph(9, 9), progress=True)
    assert "%|" in capsys.readouterr().err


@pytest.mark.parametrize("seed", range(3))
def test_the_quick_setting_still_refines(seed):
    graph = nx.barabasi_albert_graph(400, 2, seed=seed)
    quick = gsp.solve(graph, time_limit=0)
    assert quick.cost < gsp.solve(graph, time_limit=0, refine=False).cost
    assert quick.order == gsp.solve(graph, time_limit=0).order
    assert gsp.solve(graph, time_limit=0, start=quick).cost <= quick.cost


def test_a_start_proves_nothing():
    graph = nx.grid_2d_graph(5, 5)
    assert gsp.solve(graph, start=gsp.from_order(graph, graph)).guarantee is None
