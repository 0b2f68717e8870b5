"""The approximate search for neighbours, batches and the progress bar."""

import numpy as np
import pytest
import scipy.sparse as sp
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score, pairwise_distances

from gsp_adapters._points import cells, neighbours
from gsp_adapters._points.neighbours import NeighbourSearch, nearest
from gsp_adapters._points.space import Space
from gsp_adapters.sklearn import GSPClustering

POINTS, BLOB = make_blobs(1500, 20, centers=4, random_state=0)
MANY = make_blobs(2000, 8, centers=50, random_state=0)[0]
NOISE = np.random.default_rng(0).normal(size=(2000, 30))


def search(points, method, metric="euclidean", n_jobs=None, seed=0):
    space = Space(points, np.arange(points.shape[0]), metric, n_jobs)
    return nearest(space, 10, NeighbourSearch(method, seed))


@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
@pytest.mark.parametrize(
    "points",
    [
        POINTS,
        1e-9 * POINTS,
        NOISE,
        np.vstack([POINTS, np.zeros(20)]),
        np.vstack([POINTS, np.full(20, 1e30)]),
    ],
    ids=["blobs", "tiny", "noise", "zeros", "outlier"],
)
def test_most_true_neighbours_are_found_at_their_true_distances(points, metric):
    found, distances = search(points, "approximate", metric)
    table = pairwise_distances(points, metric=metric)
    np.fill_diagonal(table, np.inf)
    true = np.take_along_axis(table, found, 1)
    assert np.mean(true <= np.sort(table)[:, [9]]) > 0.93
    assert np.allclose(distances / distances[0, 0], true / true[0, 0], rtol=1e-4)
    assert all(len(set(row)) == 10 for row in found)


@pytest.mark.parametrize("method", ["exact", "approximate"])
def test_batches_and_threads_change_nothing(method, monkeypatch):
    whole = search(POINTS, method)
    monkeypatch.setattr(neighbours, "_BATCH", 400)
    for n_jobs in (1, 2):
        assert np.array_equal(search(POINTS, method, n_jobs=n_jobs)[0], whole[0])


def test_the_seed_decides_what_is_missed():
    one, other = (search(POINTS, "approximate", seed=seed)[0] for seed in (1, -1))
    assert not np.array_equal(one, other)


def test_a_sample_whose_cells_hold_too_few_looks_further():
    found = cells.Cells(POINTS, False, 2, 0).search(np.arange(5), len(POINTS))[1]
    assert (np.sort(found) == np.arange(len(POINTS))).all()


@pytest.mark.parametrize("n", [2, 3, 50, 300])
def test_the_approximate_search_clusters_data_of_any_size(n):
    model = GSPClustering(len(set(BLOB[:n])), neighbor_search="approximate")
    assert adjusted_rand_score(BLOB[:n], model.fit_predict(POINTS[:n])) == 1


@pytest.mark.parametrize(
    ("points", "options", "is_approximate"),
    [
        (MANY, {}, True),
        (MANY[:, :2], {"metric": "cosine"}, True),
        (MANY[:-1], {}, False),
        (MANY[:, :5], {}, False),
        (MANY, {"metric": "manhattan"}, False),
        (MANY, {"method": "exact"}, False),
        (sp.csr_array(MANY), {}, False),
        (NOISE, {}, False),
        (NOISE, {"method": "approximate"}, True),
    ],
)
def test_which_search_is_taken(points, options, is_approximate, monkeypatch):
    asked, real = [], cells.Cells.search
    monkeypatch.setattr(neighbours, "_MOST_EXACT_SAMPLES", len(MANY) - 1)
    monkeypatch.setattr(cells.Cells, "search", lambda *given: asked.append(given) or real(*given))
    search(points, **{"method": "auto"} | options)
    assert bool(asked) == is_approximate


def test_without_faiss_the_default_is_exact_and_says_so(monkeypatch):
    monkeypatch.setattr(neighbours, "_MOST_EXACT_SAMPLES", 100)
    monkeypatch.setattr(neighbours, "find_spec", lambda name: None)
    with pytest.warns(UserWarning, match="faiss-cpu"):
        assert np.array_equal(search(POINTS, "auto")[0], search(POINTS, "exact")[0])


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (POINTS[:20], {"metric": "manhattan"}),
        (sp.csr_array(POINTS[:20]), {}),
        (POINTS[:20], {"connectivity": np.ones((20, 20))}),
        (np.ones((20, 20)), {"affinity": "precomputed"}),
        (POINTS[:20], {"neighbor_search": "quick"}),
    ],
)
def test_a_search_that_cannot_be_made_is_refused(data, options):
    with pytest.raises(ValueError, match="neighbor_search"):
        GSPClustering(**{"neighbor_search": "approximate"} | options).fit(data)


@pytest.mark.parametrize("progress", [True, False, None])
def test_away_from_a_terminal_bars_show_only_on_request(progress, capsys):
    GSPClustering(progress=progress).fit(POINTS[:100])
    shown = capsys.readouterr().err
    assert ("gsp: neighbours" in shown) == ("gsp:   0%" in shown) == bool(progress)
