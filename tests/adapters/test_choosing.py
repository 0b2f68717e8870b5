import numpy as np
import pytest
from scipy.cluster import hierarchy
from sklearn import datasets
from sklearn.metrics import adjusted_rand_score, pairwise_distances
from sklearn.neighbors import kneighbors_graph

import gsp
from gsp_adapters._clustering.graphs import Similarities
from gsp_adapters._points.similarity import are_shapes
from gsp_adapters._points.touching import modular_top
from gsp_adapters.sklearn import GSPClustering


@pytest.mark.parametrize("features", [2, 10, 50])
@pytest.mark.parametrize("kind", ["normal", "uniform", "correlated"])
def test_a_cloud_is_one_cluster(kind, features):
    random = np.random.default_rng(1)
    points = getattr(random, kind, random.normal)(size=(1500, features))
    if kind == "correlated":
        points = points * np.linspace(1, 0.5, features) @ np.linalg.qr(points[:features])[0]
    assert GSPClustering("auto").fit(points).n_clusters_ == 1


@pytest.mark.parametrize("form", ["features", "distances", "neighbours"])
def test_groups_that_touch_are_counted(form):
    points, truth = datasets.make_blobs(1200, 20, centers=8, cluster_std=7, random_state=1)
    given = {
        "features": points,
        "distances": pairwise_distances(points),
        "neighbours": kneighbors_graph(points, 25, mode="distance"),
    }[form]
    model = GSPClustering("auto", metric="euclidean" if form == "features" else "precomputed")
    assert adjusted_rand_score(truth, model.fit_predict(given)) > 0.85


@pytest.mark.parametrize("features", [5, 10])
def test_two_large_clouds_are_not_shattered(features):
    points = datasets.make_blobs(1500, features, centers=2, random_state=2)[0]
    assert GSPClustering("auto").fit(points).n_clusters_ == 2


def test_digits_have_one_hierarchy_for_every_count():
    points, truth = datasets.load_digits(return_X_y=True)
    model = GSPClustering("auto").fit(points)
    assert adjusted_rand_score(truth, model.labels_) > 0.8
    merges = gsp.Merges(model.children_, np.ones(len(points)))
    linkage = np.column_stack([model.children_, model.distances_, merges.mass[len(points) :]])
    assert hierarchy.is_valid_linkage(linkage) and np.all(np.diff(model.distances_) > 0)
    assert adjusted_rand_score(merges.labels(4), GSPClustering(4).fit_predict(points)) == 1


@pytest.mark.parametrize(("dimension", "expected"), [(1, True), (2, True), (5, False)])
def test_shapes_are_told_by_the_growth_of_distances(dimension, expected):
    distances = np.arange(1.0, 31)[None] ** (1 / dimension)
    assert are_shapes(distances, features=9) == expected
    assert are_shapes(distances, features=3)


def test_a_tight_pocket_merges_before_large_groups_that_touch():
    # Groups {0, 1} and {2, 3} hold 100 each and share 10. The pocket {4, 5} holds 5 and shares 0.1.
    # Times 2m^2, merging the pocket loses 10.1 * 210.1 - 43 and merging the others 210^2 - 4302.
    edges = np.array([(0, 1), (2, 3), (4, 5), (1, 2), (3, 4)])
    graph, group = Similarities(6, edges, np.array([100, 100, 5, 10, 0.1])), np.arange(6) // 2
    first, second = group[modular_top(graph, group)].tolist()
    assert 2 in first and sorted(second) != sorted(first)
