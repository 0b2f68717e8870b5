import itertools
import random
import subprocess
import sys

import igraph as ig
import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from sklearn.datasets import load_digits
from sklearn.metrics import adjusted_mutual_info_score
from sklearn.utils.estimator_checks import parametrize_with_checks

from gsp_adapters import igraph as for_igraph
from gsp_adapters import networkx as for_networkx
from gsp_adapters.sklearn import GSPClustering


def weighted(graph, values):
    nx.set_edge_attributes(graph, dict(zip(graph.edges, itertools.cycle(values))), "weight")
    return graph


AWKWARD = {
    "square beside triangle": nx.disjoint_union(nx.cycle_graph(4), nx.cycle_graph(3)),
    "hundreds of components": nx.disjoint_union_all(nx.path_graph(1 + i % 3) for i in range(210)),
    "isolated vertices": nx.disjoint_union(nx.empty_graph(3), nx.path_graph(4)),
    "only self-loops": nx.Graph([(0, 0), (1, 1), (2, 2)]),
    "one vertex": nx.empty_graph(1),
    "two vertices": nx.path_graph(2),
    "tied weights": weighted(nx.complete_graph(6), [0.1]),
    "fractional weights": weighted(nx.petersen_graph(), [0.25, 1e-3, 0.7]),
}
awkward = pytest.mark.parametrize("graph", AWKWARD.values(), ids=AWKWARD)


@awkward
def test_girvan_newman_yields_nested_connected_partitions(graph):
    partitions = list(nx.community.girvan_newman(graph, backend="gsp"))
    first = min(nx.number_connected_components(graph) + 1, len(graph))
    assert list(map(len, partitions)) == list(range(first, len(graph) + 1))
    assert partitions == list(for_networkx.gsp_communities(graph))
    for coarse, fine in itertools.pairwise(partitions):
        assert isinstance(fine, tuple) and nx.community.is_partition(graph, fine)
        halves = set(map(frozenset, fine)) - set(map(frozenset, coarse))
        assert frozenset.union(*halves) in coarse
        assert all(nx.is_connected(graph.subgraph(half)) for half in halves)


def test_the_backend_sees_changed_weights():
    graph = weighted(nx.cycle_graph(4), [9, 1, 1, 9])
    assert next(nx.community.girvan_newman(graph, backend="gsp")) == ({0, 1}, {2, 3})
    graph[0][3]["weight"] = graph[1][2]["weight"] = 99
    assert next(nx.community.girvan_newman(graph, backend="gsp")) == ({0, 3}, {1, 2})


def test_the_backend_runs_only_when_named(monkeypatch):
    graph = weighted(nx.path_graph(6), [1e-3, 9, 9, 9, 9])
    native = next(nx.community.girvan_newman(graph))
    monkeypatch.setattr(nx.config.backend_priority, "algos", ["gsp"])
    assert next(nx.community.girvan_newman(graph)) == native == ({0, 1, 2}, {3, 4, 5})
    assert next(nx.community.girvan_newman(graph, backend="gsp", vertex_weight="uniform"))[0] == {0}
    with pytest.raises(NotImplementedError):
        nx.community.girvan_newman(graph, most_valuable_edge=max, backend="gsp")


def test_importing_patches_nothing_and_register_does():
    script = """
import sys, networkx as nx, igraph as ig
assert not {"gsp", "numba"} & set(sys.modules)
from gsp_adapters import igraph, networkx
assert not hasattr(nx.community, "gsp_communities") and not hasattr(ig.Graph, "community_gsp")
igraph.register(), networkx.register()
assert next(nx.community.gsp_communities(nx.path_graph(4))) == ({0, 1}, {2, 3})
assert ig.Graph.Ring(4, circular=False).community_gsp().as_clustering(2).sizes() == [2, 2]
assert nx.search_tree(nx.path_graph(3)).graph["cost"] == ig.Graph.Star(3).search_tree()["cost"] == 5
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_networkx_conventions_for_values_seeds_and_errors():
    graph = nx.path_graph(3)
    graph.nodes[0]["load"] = 10
    for seed in (None, 3, random.Random(1), np.random.RandomState(1), np.random.default_rng(1)):
        tree = for_networkx.search_tree(graph, weight="load", seed=seed)
        assert nx.is_arborescence(tree) and tree.graph["cost"] == 12 + 2 + 1
    with pytest.raises(nx.NetworkXError, match=r"edge \(0, 1\) is -1"):
        for_networkx.gsp_communities(weighted(graph, [-1]))
    with pytest.raises(nx.NetworkXNotImplemented):
        for_networkx.search_tree(np.eye(2))


@awkward
def test_the_dendrogram_works_in_igraph(graph):
    g = ig.Graph.from_networkx(graph)
    weights = "weight" if g.is_weighted() else None
    dendrogram = for_igraph.community_gsp(g, weights)
    assert isinstance(dendrogram, ig.VertexDendrogram) and len(dendrogram.merges) == len(graph) - 1
    cuts = [dendrogram.as_clustering(count) for count in range(1, len(graph) + 1)]
    assert list(map(len, cuts)) == list(range(1, len(graph) + 1))
    if g.ecount():
        best = for_igraph.community_gsp(g, weights).as_clustering()
        assert best.modularity == pytest.approx(max(cut.modularity for cut in cuts))
    if len(graph) > 1:
        figure, axes = plt.subplots()
        ig.plot(dendrogram, target=axes)
        assert axes.get_children()
        plt.close(figure)


def test_igraph_conventions_for_names_and_errors():
    g = ig.Graph.Formula("a-b-c")
    tree = for_igraph.search_tree(g, weights=[10, 1, 1])
    assert tree.vs.find(_indegree=0)["name"] == "a"
    with pytest.raises(KeyError):
        for_igraph.community_gsp(g, "nope")
    with pytest.raises(ValueError, match="1 values, but the graph has 2"):
        for_igraph.community_gsp(g, [1])


# scikit-learn 1.6 hands its checks over as a generator, which pytest no longer takes.
CHECKS = parametrize_with_checks([GSPClustering()])


@pytest.mark.parametrize(CHECKS.args[0], list(CHECKS.args[1]), **CHECKS.kwargs)
def test_scikit_learn_accepts_the_estimator(estimator, check):
    check(estimator)


@awkward
def test_a_precomputed_affinity_gives_the_fitted_attributes(graph):
    n = len(graph)
    for matrix in (nx.to_numpy_array(graph), nx.to_scipy_sparse_array(graph)):
        model = GSPClustering(min(n, 2), affinity="precomputed").fit(matrix)
        assert len(set(model.labels_)) == model.n_clusters_ == min(n, 2)
        assert model.children_.shape == (n - 1, 2) and model.distances_.shape == (n - 1,)
        assert (model.n_leaves_, model.n_features_in_) == (n, n)
        assert model.n_connected_components_ == nx.number_connected_components(graph)


def test_duplicate_points_stay_together():
    points = np.repeat([[0.0, 0], [5, 5], [9, 0]], 15, axis=0)
    assert GSPClustering(3).fit_predict(points).tolist() == np.repeat(range(3), 15).tolist()


def test_the_digits_are_told_apart():
    features, digits = load_digits(return_X_y=True)
    assert adjusted_mutual_info_score(digits, GSPClustering(10).fit_predict(features)) > 0.8


@pytest.mark.parametrize("options", [{"vertex_weight": "degrees"}, {"seed": "x"}, {"oracle": "?"}])
def test_every_bad_argument_is_a_networkx_error(options):
    with pytest.raises(nx.NetworkXError):
        for_networkx.gsp_communities(nx.path_graph(3), **options)


@pytest.mark.parametrize("queries", ["vertex", "edge"])
def test_a_search_tree_can_be_written_by_its_host(queries, tmp_path):
    tree = for_networkx.search_tree(nx.karate_club_graph(), queries=queries)
    assert tree.graph["guarantee"] is None
    for kind in ("graphml", "gml"):
        getattr(nx, f"write_{kind}")(tree, tmp_path / kind)
        assert getattr(nx, f"read_{kind}")(tmp_path / kind).graph["cost"] == tree.graph["cost"]
