import copy
from fractions import Fraction

import igraph as ig
import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

import gsp
from instances import KINDS, graphs, random_graph, solve


def weighted_path():
    graph = nx.path_graph("abc")
    nx.set_node_attributes(graph, {"a": 5, "b": 1, "c": 2}, "load")
    nx.set_edge_attributes(graph, {("a", "b"): 1, ("b", "c"): 10}, "weight")
    return graph


@pytest.mark.parametrize(
    "weight",
    [
        "load",
        {"c": 2, "b": 1, "a": 5},
        [5, 1, 2],
        np.array([5, 1, 2]),
        {"a": 5, "b": 1, "c": 2}.get,
    ],
)
def test_each_way_to_give_weights(weight):
    assert gsp.solve(weighted_path(), weight=weight).cost == 8 + 3 + 1


@pytest.mark.parametrize(
    "cost",
    [
        "weight",
        {("b", "a"): 1, ("b", "c"): 10},
        [1, 10],
        lambda u, v: 10 if "c" in (u, v) else 1,
        lambda edge: 10 if "c" in edge else 1,
        lambda u, v, data: data["weight"],
    ],
)
def test_each_way_to_give_edge_costs(cost):
    assert gsp.solve(weighted_path(), cost=cost, queries="edge").cost == 1 * 3 + 10 * 2


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("seed", range(4))
def test_all_backends_give_the_same_tree(queries, seed):
    graph = random_graph(seed, 30, scales={"positive": lambda rng: rng.randint(1, 9)}, least=20)
    weight, cost = ([graph.nodes[v][name] for v in graph] for name in "wc")
    expected = solve(graph, queries).parents
    assert solve(ig.Graph.from_networkx(graph), queries).parents == expected
    assert solve(nx.MultiGraph(graph), queries).parents == expected
    assert solve(nx.subgraph_view(graph), queries).parents == expected
    matrix = nx.to_scipy_sparse_array(graph, weight="c")
    formats = [matrix.asformat(name) for name in ("csr", "csc", "coo", "lil", "dok", "bsr", "dia")]
    for each in [*formats, sp.csr_matrix(matrix), matrix.astype(np.uint8), matrix.toarray()]:
        given_cost = cost if queries == "vertex" else None
        assert gsp.solve(each, cost=given_cost, weight=weight, queries=queries).parents == expected


@given(graphs(), st.sampled_from(KINDS))
def test_the_graph_is_left_unchanged(graph, queries):
    before = copy.deepcopy(graph)
    assert solve(graph, queries).vertices == tuple(graph)
    assert nx.utils.graphs_equal(graph, before)


@pytest.mark.parametrize("queries", KINDS)
@pytest.mark.parametrize("n", [0, 1, 3])
def test_graphs_without_edges(queries, n):
    for graph in (nx.empty_graph(n), ig.Graph(n), np.zeros((n, n)), sp.csr_array((n, n))):
        tree = gsp.solve(graph, queries=queries)
        assert tree.cost == len(tree.roots) == (n if queries == "vertex" else 0)


def test_loops_are_ignored_and_parallel_edges_add_up():
    graph = nx.MultiGraph([(0, 1, {"c": 2}), (1, 0, {"c": 3}), (1, 1, {"c": -7})])
    tree = gsp.solve(graph, cost="c", queries="edge")
    assert (tree.cost, tree.order) == (10, ((0, 1),))


@pytest.mark.parametrize(
    "graph",
    [
        nx.DiGraph([(0, 1, {"c": 2}), (1, 0, {"c": 3})]),
        nx.MultiDiGraph([(0, 1, {"c": 2}), (0, 1, {"c": 1}), (1, 0, {"c": 3})]),
        ig.Graph([(0, 1), (1, 0)], directed=True, edge_attrs={"c": [3, 3]}),
        np.array([[0, 2], [3, 0]]),
    ],
)
def test_opposite_arcs_become_one_edge_with_one_warning(graph):
    cost = None if isinstance(graph, np.ndarray) else "c"
    with pytest.warns(UserWarning, match="greater of their costs") as caught:
        assert gsp.solve(graph, cost=cost, queries="edge").cost == 6
    assert [warning.filename for warning in caught] == [__file__]


def test_sparse_zeros_are_no_edges_and_duplicates_add():
    matrix = sp.csr_array(([1, 2, 0, 3, 0], [1, 1, 2, 0, 0], [0, 3, 4, 5]), shape=(3, 3))
    tree = gsp.solve(matrix, queries="edge")
    assert (tree.order, tree.cost, matrix.nnz) == (((0, 1),), 6, 5)


def test_integers_stay_exact_past_64_bits():
    big = 2**80 + 1
    assert gsp.solve(nx.path_graph(3), cost=big, weight=big).cost == 5 * big * big
    assert gsp.solve(nx.path_graph(3), cost=big, weight=big, queries="edge").cost == 5 * big * big


@pytest.mark.parametrize(
    ("value", "fault"),
    [(-1, "negative"), (np.nan, "NaN"), (np.inf, "infinite"), (None, "missing"), ("2", "number")],
)
def test_the_first_bad_value_is_named(value, fault):
    graph = weighted_path()
    for name in ("cost", "weight"):
        with pytest.raises(ValueError, match=f"{name} of vertex 'b' .*{fault}"):
            gsp.solve(graph, **{name: [Fraction(1, 2), value, value]})
    with pytest.raises(ValueError, match=rf"edge \('b', 'c'\) .*{fault}"):
        gsp.solve(graph, cost=[1, value], queries="edge")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"weight": "weight"}, "cost='weight' with queries=\"edge\""),
        ({"weight": "lode"}, "attributes are: 'load'"),
        ({"weight": {"a": 1}}, "vertex 'b' is missing"),
        ({"cost": [1, 2]}, "2 values, but the graph has 3"),
        ({"oracle": "best"}, "the oracles are auto, "),
        ({"oracle": "multilevel", "oracle_options": {"depth": 1}}, "unknown option 'depth'"),
    ],
)
def test_mistakes_point_to_the_remedy(arguments, message):
    with pytest.raises(ValueError, match=message):
        gsp.solve(weighted_path(), **arguments)


def test_an_unset_igraph_attribute_is_not_read_as_nan():
    graph = ig.Graph([(0, 1)])
    graph.vs[0]["w"] = 1.5
    with pytest.raises(ValueError, match="vertex 1 is missing"):
        gsp.solve(graph, weight="w")


def test_other_types_and_shapes_are_refused():
    with pytest.raises(TypeError, match="networkx, igraph, scipy"):
        gsp.solve([(0, 1)])
    with pytest.raises(ValueError, match="square"):
        gsp.solve(np.ones((2, 3)))


def test_parallel_edges_may_not_add_up_beyond_the_limit():
    with pytest.raises(ValueError, match="parallel edges add up"):
        gsp.solve(nx.MultiGraph([(0, 1), (0, 1)]), queries="edge", cost=9e99)
