import networkx as nx
import numpy as np
import pytest

import gsp
from checker import check
from gsp._engine.twins import twins_of


def top_separator(tree):
    chain = list(tree.roots)
    while len(below := tree.children(chain[-1])) == 1:
        chain += below
    return chain


@pytest.mark.parametrize("time_limit", [None, 0])
def test_a_cube_is_cut_along_a_diagonal(time_limit):
    # A plane along the axes has 144 vertices, and the middle diagonal one has 108.
    tree = gsp.solve(nx.grid_graph([12, 12, 12]), time_limit=time_limit, refine=False)
    assert len(top_separator(tree)) <= 108


def with_unknowns(graph, count):
    product = nx.lexicographic_product(graph, nx.complete_graph(count))
    return nx.convert_node_labels_to_integers(product, ordering="sorted")


def instance_of(graph, weight):
    return gsp.Instance(list(graph.edges), np.ones(len(graph)), weight)


def test_twins_need_the_same_neighbours_and_values():
    graph, weight = with_unknowns(nx.grid_2d_graph(6, 6), 3), np.ones(108)
    twins = twins_of(instance_of(graph, weight))
    assert twins.group.tolist() == np.arange(36).repeat(3).tolist()
    assert len(twins.merged.edges) == 60 and set(twins.merged.cost) == {3}
    weight[0] = 2
    graph.add_edge(50, 100)
    assert twins_of(instance_of(graph, weight)).merged.n == 39


def test_a_tree_of_twins_is_valid_and_claims_nothing():
    graph = with_unknowns(nx.path_graph(7), 20)
    nx.set_node_attributes(graph, {vertex: {"c": 1, "w": 1} for vertex in graph})
    tree = gsp.solve(graph)
    check(graph, tree)
    # The best tree of the path costs 17, and each group saves 0 + 1 + ... + 19 within itself.
    assert tree.cost <= 17 * 20 * 20 - 7 * 190 and tree.guarantee is None


def test_an_oracle_of_a_user_sees_every_twin():
    sizes = []

    def first(instance):
        sizes.append(instance.n)
        return range(instance.n)

    gsp.solve(with_unknowns(nx.path_graph(7), 20), oracle=first)
    assert sizes == [140]
