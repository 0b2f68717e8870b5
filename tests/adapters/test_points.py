import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st
from scipy.cluster import hierarchy
from scipy.sparse.csgraph import connected_components
from sklearn import datasets
from sklearn.feature_extraction.image import grid_to_graph
from sklearn.metrics import adjusted_rand_score, pairwise_distances
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.neighbors import kneighbors_graph

from gsp_adapters.sklearn import GSPClustering


def blobs(sizes, places, features=2, seed=0):
    points = np.random.default_rng(seed).normal(size=(sum(sizes), features))
    points[:, 0] += np.repeat(places, sizes)
    return points


def labels(points, count, **options):
    return GSPClustering(count, **options).fit_predict(points).tolist()


def linkage_of(model):
    sizes = [1] * model.n_leaves_
    for left, right in model.children_:
        sizes.append(sizes[left] + sizes[right])
    return np.column_stack([model.children_, model.distances_, sizes[model.n_leaves_ :]])


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ([0, 1, 2, 1000, 1001, 1002], [0, 0, 0, 1, 1, 1]),
        ([0, 1, 2, 3, 1000], [0, 0, 0, 0, 1]),
        ([0, 1, 10], [0, 0, 1]),
        ([0, 1, 1000, 1001, 1010, 1011], [0, 0, 1, 1, 1, 1]),
        ([0, 1, 1000, 1001, 1010, 1011], [0, 0, 1, 1, 2, 2]),
        ([5, 5, 5, 7], [0, 0, 0, 1]),
        ([1e9, 1e9 + 1, 1e9 + 9, 1e9 + 10, 0], [1, 1, 2, 2, 0]),
    ],
)
def test_few_samples(line, expected):
    assert labels(np.array(line)[:, None], max(expected) + 1) == expected


@pytest.mark.parametrize("features", [2, 20])
@pytest.mark.parametrize(
    ("sizes", "places", "clusters"),
    [
        ((200, 9), (0, 100), (0, 1)),
        ((1000, 3), (0, 100), (0, 1)),
        ((300, 1), (0, 500), (0, 1)),
        ((100, 60, 100, 60), (0, 20, 1000, 1020), (0, 0, 1, 1)),
        ((30, 30, 5), (0, 20, 1000), (0, 0, 1)),
        ((600, 600, 20), (0, 20, 1000), (0, 0, 1)),
        ((200, 5, 5), (0, 500, 560), (0, 1, 2)),
        ((150, 150, 2), (0, 12, 900), (0, 1, 1)),
        ((150, 150, 2), (0, 12, 900), (0, 1, 2)),
        ((4,) * 12, tuple(range(0, 1200, 100)), tuple(range(12))),
    ],
)
def test_groups_of_any_size(sizes, places, clusters, features):
    found = labels(blobs(sizes, places, features), max(clusters) + 1)
    assert found == np.repeat(clusters, sizes).tolist()


@pytest.mark.parametrize("seed", range(1, 5))
def test_chance_gaps_do_not_go_before_a_far_group(seed):
    assert labels(blobs((1000, 3), (0, 100), seed=seed), 2) == [0] * 1000 + [1] * 3


def test_a_far_group_on_a_line():
    assert labels(blobs((200, 9), (0, 100), features=1), 2) == [0] * 200 + [1] * 9


def test_components_join_as_in_single_linkage():
    random = np.random.default_rng(3)
    sizes = random.integers(30, 90, 9)
    points = blobs(sizes, np.zeros(9)) + random.uniform(0, 5000, (9, 2)).repeat(sizes, axis=0)
    single = hierarchy.linkage(points, "single")
    for count in range(2, 10):
        expected = hierarchy.fcluster(single, count, "maxclust")
        assert adjusted_rand_score(expected, labels(points, count)) == 1


@pytest.mark.parametrize("unit", [1e-200, 0.001, 2.54, 1e200])
def test_the_unit_does_not_matter(unit):
    for points in (datasets.load_iris().data, np.indices((9, 9)).reshape(2, -1).T):
        one, other = GSPClustering().fit(points), GSPClustering().fit(points * unit)
        assert np.array_equal(one.children_, other.children_)
        assert np.array_equal(one.distances_, other.distances_)


@given(st.integers(0, 2**32), st.integers(2, 25), st.sampled_from([1, 3, 1000]))
def test_all_outputs_agree_and_copies_part_last(seed, n, values):
    points = np.random.default_rng(seed).integers(values, size=(n, 2)).astype(float)
    model = GSPClustering(1).fit(points)
    linkage = linkage_of(model)
    assert hierarchy.is_valid_linkage(linkage) and np.all(np.diff(model.distances_, prepend=0) > 0)
    assert len(model.tree_.vertices) == n
    count = seed % n + 1
    found = labels(points, count)
    assert adjusted_rand_score(found, hierarchy.fcluster(linkage, count, "maxclust")) == 1
    assert len(set(found)) == count
    distinct, copies = np.unique(points, axis=0, return_inverse=True)
    assert adjusted_rand_score(copies.ravel(), labels(points, len(distinct))) == 1


def test_shapes_that_are_not_round():
    for points, truth in (
        datasets.make_moons(400, noise=0.06, random_state=0),
        datasets.make_circles(600, noise=0.05, factor=0.5, random_state=0),
    ):
        assert adjusted_rand_score(truth, labels(points, 2)) == 1


def test_a_threshold_cuts_at_its_height():
    points = datasets.load_iris().data
    model = GSPClustering(None, distance_threshold=0, compute_distances=True).fit(points)
    assert model.n_clusters_ == 150 and model.children_.shape == (149, 2)
    at_third = labels(points, None, distance_threshold=model.distances_[-3])
    assert at_third == labels(points, 4, compute_full_tree=False)


@pytest.mark.parametrize("sizes", [(300,), (200, 200), (400, 100, 40), (40,) * 9])
def test_the_number_is_chosen(sizes):
    points = blobs(sizes, 9 * np.arange(len(sizes)), features=3)
    assert GSPClustering("auto").fit(points).n_clusters_ == len(sizes)


def test_clusters_are_connected_in_the_connectivity():
    image = np.zeros((12, 15))
    image[2:6, 2:6] = image[7:11, 9:13] = 1
    grid = grid_to_graph(*image.shape)
    for connectivity in (grid, grid.toarray(), lambda X: grid):
        found = np.array(labels(image.reshape(-1, 1), 3, connectivity=connectivity))
        assert sorted(np.bincount(found)) == [16, 16, 148]
    found = np.array(labels(image.reshape(-1, 1), 20, connectivity=grid))
    for inside in (found == label for label in range(20)):
        assert connected_components(sp.csr_array(grid)[inside][:, inside])[0] == 1


@pytest.mark.parametrize("metric", ["manhattan", "chebyshev", lambda a, b: abs(a - b).max()])
def test_other_metrics_and_forms(metric):
    points, expected = blobs((20, 15, 4), (0, 30, 200)), [0] * 20 + [1] * 15 + [2] * 4
    assert labels(points, 3, metric=metric) == expected
    near = kneighbors_graph(points, 3)
    assert labels(points, 3, metric=metric, connectivity=near) == expected
    assert labels(pairwise_distances(points, metric=metric), 3, metric="precomputed") == expected


def test_sparse_features_and_sparse_distances():
    points, expected = blobs((20, 15), (0, 30)), [0] * 20 + [1] * 15
    assert labels(sp.csr_array(points), 2) == expected
    assert labels(kneighbors_graph(points, 8, mode="distance"), 2, metric="precomputed") == expected


@pytest.mark.parametrize("metric", ["euclidean", "sqeuclidean", "cosine"])
def test_distances_given_as_similarities_are_noticed(metric):
    points = blobs((20, 20), (0, 5), features=4)
    with pytest.warns(UserWarning, match='metric="precomputed"'):
        labels(pairwise_distances(points, metric=metric), 2, affinity="precomputed")
    for gamma in (1e-3, 0.1, 2):
        labels(rbf_kernel(points, gamma=gamma) - np.eye(40), 2, affinity="precomputed")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_clusters": None}, "exactly one"),
        ({"distance_threshold": 1}, "exactly one"),
        ({"n_clusters": None, "distance_threshold": -1}, "distance_threshold"),
        ({"n_clusters": "many"}, "n_clusters"),
        ({"compute_full_tree": "yes"}, "compute_full_tree"),
        ({"connectivity": np.eye(2)}, "connectivity has shape"),
        ({"metric": "precomputed"}, "square"),
    ],
)
def test_bad_parameters_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        GSPClustering(**options).fit(np.arange(8.0).reshape(4, 2))


@pytest.mark.parametrize("metric", ["euclidean", "manhattan"])
def test_sparse_features_take_a_connectivity(metric):
    points = sp.csr_matrix(blobs((5, 4), (0, 50)))
    assert labels(points, 2, metric=metric, connectivity=np.ones((9, 9))) == [0] * 5 + [1] * 4


def test_a_square_frame_is_read_by_its_labels():
    def shuffled(matrix):
        return pd.DataFrame(matrix, list("abcdef"), list("abcdef"))[list("adbecf")]

    points, expected = blobs((3, 3), (0, 50)), [0, 0, 0, 1, 1, 1]
    groups = np.equal.outer(expected, expected)
    assert labels(shuffled(groups + 0.01), 2, affinity="precomputed") == expected
    assert labels(shuffled(pairwise_distances(points)), 2, metric="precomputed") == expected
    assert labels(np.c_[[0, 2, 4, 1, 3, 5]], 2, connectivity=shuffled(groups)) == expected


@pytest.mark.parametrize("metric", ["seuclidean", "mahalanobis"])
def test_metrics_that_are_fitted_to_the_samples(metric):
    points = blobs([30, 30], [0, 12], features=3) @ [[1, 0.5, 0], [0, 100, 0], [0, 3, 0.01]]
    points = points[points[:, 0].argsort()]  # The order in which features are clustered.
    known = GSPClustering(metric="precomputed").fit(pairwise_distances(points, metric=metric))
    for given_points in (points, np.column_stack([points, np.full(60, 0.1)])):
        model = GSPClustering(metric=metric, memory=None).fit(given_points)
        assert model.distances_ == pytest.approx(known.distances_, rel=1e-4)
