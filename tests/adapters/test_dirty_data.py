import numpy as np
import pytest
import scipy.sparse as sp
from sklearn.datasets import make_blobs, make_moons
from sklearn.metrics import adjusted_rand_score, pairwise_distances
from sklearn.metrics.pairwise import cosine_similarity, rbf_kernel
from sklearn.neighbors import kneighbors_graph, radius_neighbors_graph
from sklearn.preprocessing import normalize

from gsp_adapters.sklearn import GSPClustering

POINTS, TRUTH = make_blobs(400, 20, centers=4, cluster_std=4, random_state=0)


def score(X, truth=TRUTH, **options):
    found = GSPClustering(truth.max() + 1, **options).fit_predict(X)
    return adjusted_rand_score(truth, found[: len(truth)])


@pytest.mark.parametrize("noise", [1e-12, 1e-3, 0.2])
@pytest.mark.parametrize(("piles", "size"), [(6, 12), (4, 60), (2, 300), (400, 3)])
def test_near_copies_count_as_copies(piles, size, noise):
    copies = POINTS[:piles].repeat(size, axis=0)
    near = copies + np.random.default_rng(0).normal(0, noise, copies.shape)
    exact = GSPClustering(4).fit_predict(np.r_[POINTS, copies])
    assert score(np.r_[POINTS, near], exact[:400]) > 0.97


def test_many_tight_clusters_are_not_piles():
    centres = 30 * np.indices((7, 7)).reshape(2, -1).T
    points = make_blobs(49 * 20, centers=centres, random_state=0)[0]
    assert GSPClustering("auto").fit(points).n_clusters_ == 49


def test_rows_near_to_all_tie_no_groups():
    points, truth = make_blobs(400, 60, centers=4, cluster_std=12, random_state=0)
    hubs = np.random.default_rng(0).normal(0, 0.02, (40, 60))
    assert score(np.r_[normalize(points), hubs], truth) > score(normalize(points), truth) - 0.03


@pytest.mark.parametrize("form", [np.float32, np.float64, sp.csr_array])
def test_rounding_noise_in_distances(form):
    exact = pairwise_distances(np.r_[POINTS, POINTS[:9]], metric="cosine")
    noisy = exact + np.random.default_rng(0).normal(0, 1e-7, exact.shape)
    given = form(noisy)
    assert score(given, metric="precomputed") == score(exact, metric="precomputed") > 0.95
    assert given.min() < 0  # The caller's matrix is left as it was.


@pytest.mark.parametrize("radius", [0.15, 0.2, 0.4])
def test_rows_with_few_or_no_neighbours(radius):
    points, truth = make_moons(400, noise=0.07, random_state=0)
    graph = radius_neighbors_graph(
        np.r_[points, [[9, 9], [7, 7], [7, 7.1]]], radius, mode="distance"
    )
    assert score(graph, truth, metric="precomputed") > 0.95
    assert score(sp.triu(graph), truth, metric="precomputed") > 0.95


def test_a_matrix_without_any_distance():
    model = GSPClustering(3, metric="precomputed").fit(sp.csr_array((5, 5)))
    assert len(set(model.labels_)) == 3


@pytest.mark.parametrize(("width", "share"), [(2, 0.05), (8, 0.3), (30, 0.5)])
def test_gaps(width, share):
    points, truth = make_blobs(
        300, centers=12 * np.arange(3)[:, None] * np.ones(width), random_state=0
    )
    points[np.random.default_rng(0).random(points.shape) < share] = np.nan
    assert score(np.r_[points, np.full((3, width), np.nan)], truth, metric="nan_euclidean") > 0.97


def test_similarities_given_as_distances_are_noticed():
    kernel = rbf_kernel(POINTS, gamma=0.002)
    for X in (kernel, kernel - np.eye(400)):
        for form in (X, sp.csr_array(X), kneighbors_graph(POINTS, 15).multiply(X)):
            with pytest.warns(UserWarning, match="affinity"):
                score(form, metric="precomputed")
    with pytest.raises(ValueError, match="affinity"):
        score(cosine_similarity(POINTS), metric="precomputed")
