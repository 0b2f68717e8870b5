import itertools
import math

import igraph as ig
import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given
from scipy.cluster import hierarchy

import gsp
from gsp_adapters.igraph import community_gsp
from gsp_adapters.networkx import gsp_communities
from gsp_adapters.sklearn import GSPClustering
from instances import graphs, solve


def groups(labels):
    labels = np.asarray(labels)
    return {frozenset(np.flatnonzero(labels == label).tolist()) for label in set(labels)}


def sizes(graph, count):
    return sorted(
        community_gsp(ig.Graph.from_networkx(graph), weights(graph)).as_clustering(count).sizes()
    )


def weights(graph):
    return [value for *_, value in graph.edges(data="weight", default=1)]


def chained_cliques(*counts):
    graph = nx.disjoint_union_all(map(nx.complete_graph, counts))
    graph.add_edges_from((end - 1, end) for end in itertools.accumulate(counts[:-1]))
    return graph


@given(graphs(10))
def test_every_cut_has_its_count_and_scipy_agrees(graph):
    assume(len(graph) > 1)
    tree = solve(graph, "edge")
    linkage = tree.to_linkage(split_by="separation")
    assert hierarchy.is_valid_linkage(linkage) and np.isfinite(linkage).all()
    assert np.all(np.diff(linkage[:, 2], prepend=0) > 0)
    for count in range(1, len(graph) + 1):
        ours = groups(tree.labels(count, split_by="separation"))
        assert len(ours) == count
        assert ours == groups(hierarchy.fcluster(linkage, count, "maxclust"))


def test_a_height_compares_the_cut_with_chance():
    # Each triangle has half of the 14 ends of edges, so chance would put 3.5 edges between them.
    # The cluster's share of the weight is 1.
    graph = nx.barbell_graph(3, 0)
    tree = gsp.solve(graph, queries="edge", weight=graph.degree)
    assert tree.to_linkage(split_by="separation")[-1, 2] == pytest.approx(math.log2(1 + 3.5 - 1))


def test_the_defaults_still_split_the_heaviest():
    tree = gsp.solve(chained_cliques(30, 8, 8), queries="edge")
    assert sorted(np.bincount(tree.labels(3, split_by="separation"))) == [8, 8, 30]
    assert max(np.bincount(tree.labels(3))) < 30
    with pytest.raises(ValueError, match="split_by must be"):
        tree.labels(3, split_by="size")
    with pytest.raises(ValueError, match="give n_clusters"):
        tree.labels(max_weight=3, split_by="separation")


@pytest.mark.parametrize(
    "counts", [(30, 8, 8), (8, 50, 8), (60, 5), (4, 4, 40, 10), (5, 5, 30), (30, 60, 30, 5)]
)
def test_unequal_cliques_come_back_whole(counts):
    assert sizes(chained_cliques(*counts), len(counts)) == sorted(counts)


@pytest.mark.parametrize("tie", [1e-7, 0, None])
def test_outliers_wait_for_a_real_gap_but_not_for_a_whole_group(tie):
    graph = nx.barbell_graph(40, 0)
    graph.add_edges_from((v, 40 + v) for v in range(20))
    graph.add_edge(80, 81, weight=1e-3)
    if tie is not None:
        graph.add_edge(0, 80, weight=tie)
    assert sizes(graph, 2) == [40, 42]
    assert sizes(graph, 3) == [2, 40, 40]


def test_small_components_do_not_use_up_the_clusters():
    graph = nx.planted_partition_graph(3, 60, 0.3, 0.02, seed=1)
    graph = nx.disjoint_union_all([graph, *map(nx.path_graph, [1, 1, 2, 2, 3])])
    assert sizes(graph, 3) == [60, 60, 69]


def test_all_adapters_give_the_same_clusters():
    graph = nx.planted_partition_graph(6, 20, 0.4, 0.06, seed=2)
    dendrogram = community_gsp(ig.Graph.from_networkx(graph))
    matrix = nx.to_scipy_sparse_array(graph)
    for count, communities in enumerate(gsp_communities(graph), 2):
        assert all(nx.is_connected(graph.subgraph(each)) for each in communities)
        assert set(map(frozenset, communities)) == groups(
            dendrogram.as_clustering(count).membership
        )
    model = GSPClustering("auto", affinity="precomputed").fit(matrix)
    assert model.children_.tolist() == list(map(list, dendrogram.merges))
    assert model.n_clusters_ == 6
    assert groups(model.labels_) == groups(dendrogram.as_clustering(6).membership)


def test_a_deep_tree_is_ranked():
    tree = gsp.solve(nx.star_graph(5000), queries="edge")
    assert len(set(tree.labels(4000, split_by="separation"))) == 4000


@pytest.mark.filterwarnings("ignore:the graph is directed")
@pytest.mark.parametrize("seed", range(12))
def test_opposite_arcs_count_once(seed):
    graph = nx.gnp_random_graph(12, 0.25, seed=seed, directed=True)
    plain = graph.to_undirected()
    assert list(gsp_communities(graph)) == list(gsp_communities(plain))
    one, other = (community_gsp(ig.Graph.from_networkx(each)) for each in (graph, plain))
    assert (one.merges, one.optimal_count) == (other.merges, other.optimal_count)
