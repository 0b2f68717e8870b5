import networkx as nx
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import gsp
from gsp_plugins.multilevel.pieces import load, new_pieces, source_of
from gsp_plugins.multilevel.thinning import thin
from gsp_plugins.multilevel.workspace import new_workspace


def clusters(graph, weak=()):
    """Return the sets that thinning merges. All arcs are equally strong but the `weak` ones."""
    n, cost = len(graph), [1 if edge in weak else 5 for edge in graph.edges]
    instance = gsp.Instance(list(graph.edges), cost, np.ones(n), "edge")
    work = new_workspace(n, len(instance.indices), 0)
    load(source_of(instance), new_pieces(instance), 0, n, work.levels)
    count, leader = thin(work.levels, work.scratch), work.scratch.label[:n]
    assert count == len(set(leader))
    return [set(np.flatnonzero(leader == each).tolist()) for each in set(leader)]


def test_a_light_dead_end_joins_its_junction():
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(20, 20, periodic=True))
    graph.add_edges_from([(7, 400), (400, 401), (400, 402)])
    assert [each for each in clusters(graph) if len(each) > 1] == [{7, 400, 401, 402}]


def test_the_weakest_edge_of_a_chain_stays():
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(30, 30, periodic=True))
    nx.add_path(graph, [7, 900, 901, 902, 903, 450])
    found = [each - {7} for each in clusters(graph, [(902, 903)]) if len(each) > 1]
    assert sorted(found, key=min) == [{450, 903}, {900, 901, 902}]


@given(st.integers(0, 2**32), st.integers(0, 40))
def test_clusters_are_connected_and_hold_one_junction_at_most(seed, extra):
    graph = nx.random_labeled_tree(300, seed=seed)
    graph.add_edges_from(nx.gnm_random_graph(300, extra, seed=seed).edges)
    junctions = {vertex for vertex, degree in nx.k_core(graph, 2).degree if degree > 2}
    for cluster in clusters(graph):
        assert nx.is_connected(graph.subgraph(cluster)) and len(cluster & junctions) <= 1
