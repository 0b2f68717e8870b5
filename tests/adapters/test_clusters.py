import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given
from scipy.cluster import hierarchy

import checker
import gsp
from instances import graphs, solve


def groups(labels):
    return {frozenset(np.flatnonzero(labels == label)) for label in set(labels)}


@given(graphs(10))
def test_scipy_cuts_the_linkage_as_labels_does(graph):
    assume(len(graph) > 1)
    tree = solve(graph, "edge")
    linkage = tree.to_linkage()
    assert hierarchy.is_valid_linkage(linkage) and np.isfinite(linkage).all()
    assert np.all(np.diff(linkage[:, 2], prepend=0) > 0)
    assert hierarchy.cophenet(linkage).max() == linkage[-1, 2]
    assert sorted(hierarchy.dendrogram(linkage, no_plot=True)["leaves"]) == list(range(len(graph)))
    for count in range(1, len(graph) + 1):
        ours = groups(tree.labels(count))
        assert len(ours) == count
        assert ours == groups(hierarchy.fcluster(linkage, count, "maxclust"))
        assert ours == groups(hierarchy.cut_tree(linkage, count).ravel())


@given(graphs(10))
def test_components_are_the_last_to_join(graph):
    parts = list(nx.connected_components(graph))
    tree = solve(graph, "edge")
    found = {frozenset(tree.vertices[v] for v in part) for part in groups(tree.labels(len(parts)))}
    assert found == set(map(frozenset, parts))


@given(graphs(10))
def test_a_cut_by_weight_leaves_no_heavier_cluster(graph):
    tree, limit = solve(graph, "edge"), float(checker.mass(graph, graph)) / 3
    for part in groups(tree.labels(max_weight=limit)):
        weight = checker.mass(graph, [tree.vertices[v] for v in part])
        assert len(part) == 1 or checker.is_at_most(weight, limit)


def test_a_cut_by_weight_splits_no_more_than_it_must():
    tree = gsp.solve(nx.path_graph(8), queries="edge")
    assert tree.labels(max_weight=4).tolist() == [0] * 4 + [1] * 4


def test_newick_quotes_whatever_its_grammar_would_misread():
    tree = gsp.from_linkage(nx.path_graph(["a b", "it's", "x_(1):;,"]), [[0, 1], [2, 3]])
    assert tree.to_newick() == "('x_(1):;,':3.0,('a b':2.0,'it''s':2.0):1.0);"


@pytest.mark.parametrize("count", [0, 4, 1.5, True, None])
def test_an_impossible_count_is_refused(count):
    with pytest.raises(ValueError, match="n_clusters"):
        gsp.solve(nx.path_graph(3), queries="edge").labels(count)


def test_vertex_queries_have_no_clusters():
    with pytest.raises(ValueError, match='queries="edge"'):
        gsp.solve(nx.path_graph(3)).labels(2)


def test_newick_shows_equal_heights_as_equal():
    tree = gsp.solve(nx.path_graph(4), queries="edge")
    assert tree.to_newick().count(":2.0,") == tree.to_newick().count(":2.0)") == 3


@pytest.mark.parametrize("n", [2, 3, 10, 40])
@pytest.mark.parametrize("method", ["single", "ward"])
def test_merges_agree_with_scipy(n, method):
    linkage = hierarchy.linkage(np.random.default_rng(n).random((n, 2)), method)
    merges = gsp.Merges(linkage[:, :2], np.ones(n))
    assert np.array_equal(
        np.column_stack([merges.children, merges.mass[n:]]), linkage[:, [0, 1, 3]]
    )
    joining = merges.joining(np.transpose(np.triu_indices(n, 1)))
    assert np.array_equal(linkage[joining, 2], hierarchy.cophenet(linkage))
    for count in range(1, n + 1):
        assert groups(merges.labels(count)) == groups(hierarchy.cut_tree(linkage, count).ravel())


def test_merges_refuse_what_does_not_exist():
    for pairs in ([(0, 3), (1, 2)], [(0, -1), (1, 2)], [(0, 1.5), (1, 2)], [(0, 1), (1, 0)]):
        with pytest.raises(ValueError, match="pairs"):
            gsp.Merges(pairs, [1, 1, 1])
    with pytest.raises(ValueError, match="edges"):
        gsp.Merges([(0, 1)], [1, 1]).joining([(0, 2)])
