import copy
import pickle

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import checker
import gsp
from instances import KINDS, graphs, solve

kinds = st.sampled_from(KINDS)


@given(graphs(), kinds)
def test_the_paths_to_all_targets_add_up_to_the_cost(graph, queries):
    tree = solve(graph, queries)
    paths = {target: tree.queries_for(target) for target in graph}
    spent = sum(
        checker.mass(graph, [target]) * checker.price(graph, query, queries)
        for target, path in paths.items()
        for query in path
    )
    total = checker.mass(graph, graph)
    assert checker.is_close(tree.cost, spent)
    assert checker.is_close(tree.expected_cost, spent / total if total else 0)
    assert tree.height == max(map(len, paths.values()), default=0)


@given(graphs(), kinds)
def test_the_order_and_the_exports_describe_the_same_tree(graph, queries):
    tree = solve(graph, queries)
    arcs = {(parent, query) for query, parent in tree.parents.items() if parent is not None}
    assert set(tree.to_networkx().edges) == arcs
    exported = tree.to_igraph()
    names = exported.vs["query"] if tree.order else []
    assert {(names[u], names[v]) for u, v in exported.get_edgelist()} == arcs
    assert all(tree.order.index(parent) < tree.order.index(query) for parent, query in arcs)
    again = gsp.from_order(graph, tree.order, cost="c", weight="w", queries=queries)
    assert again.parents == tree.parents


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda t: pickle.loads(pickle.dumps(t))]
)
def test_a_deep_tree_can_be_copied(clone):
    tree = gsp.from_order(nx.path_graph(5000), range(5000))
    assert (clone(tree).parents, clone(tree).height) == (tree.parents, 5000)
    assert tree.to_newick().count("(") == 4999


def test_a_tree_cannot_be_changed():
    tree = gsp.solve(nx.path_graph(3))
    with pytest.raises(TypeError, match="cannot be changed"):
        tree.parents[1] = 0
    with pytest.raises(AttributeError):
        tree.cost = 0


def test_an_edge_may_be_named_either_way_round():
    tree = gsp.solve(nx.path_graph(4), queries="edge")
    assert set(tree.children((2, 1))) == set(tree.children((1, 2))) == {(0, 1), (2, 3)}
    with pytest.raises(ValueError, match="not an edge"):
        tree.children((0, 3))
