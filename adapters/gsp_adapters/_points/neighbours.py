"""The search for each sample's nearest others."""

import warnings
from collections.abc import Callable
from importlib.util import find_spec
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from joblib import Parallel, delayed
from sklearn.neighbors import NearestNeighbors

from gsp_adapters._points.space import Space, relative, typical

_MOST_EXACT_SAMPLES = 20_000
_MOST_EXACT_FEATURES = 5  # With so few, a tree is as quick as the approximate search.
_MOST_PROBED_SHARE = 0.15  # Of the cells. Beyond it, the exact search costs little more.
_APPROXIMATE_METRICS = ("euclidean", "l2", "minkowski", "cosine")
_BATCH = 8192  # Samples.
_MOST_TREE_FEATURES = 15
_TIE_REACH = 3  # Times the neighbours wanted, for a sample whose last neighbour is one of a tie.


class NeighbourSearch(NamedTuple):
    """How to look for neighbours."""

    method: str = "auto"
    seed: int = 0
    report: Callable[[float], None] = lambda share: None  # Is told what share is done.


# Takes samples and a count. Returns the distances to so many of the nearest, and these.
_Finder = Callable[[np.ndarray, int], tuple[np.ndarray, np.ndarray]]


def _is_approximate(space: Space, method: str) -> bool:
    is_possible = space.metric in _APPROXIMATE_METRICS and not sp.issparse(space.X)
    if method == "approximate" and not is_possible:
        raise ValueError(
            'neighbor_search="approximate" needs dense features, and the Euclidean or cosine metric'
        )
    if method != "auto":
        return method == "approximate"
    has_tree = space.is_dense_norm and space.X.shape[1] <= _MOST_EXACT_FEATURES
    if not is_possible or has_tree or space.n <= _MOST_EXACT_SAMPLES:
        return False
    if find_spec("faiss") is None:
        warnings.warn(
            "without faiss-cpu, the search for neighbours is exact and slow; "
            'install it, or pass neighbor_search="exact"',
            stacklevel=2,
        )
        return False
    return True


def _exact_finder(space: Space, search: NeighbourSearch) -> _Finder:
    # A tree subtracts coordinates, which is more exact than the brute force's dot products.
    by_tree = space.is_dense_norm and space.X.shape[1] <= _MOST_TREE_FEATURES
    index = NearestNeighbors(
        algorithm="kd_tree" if by_tree else "auto", metric=space.metric, n_jobs=space.n_jobs
    ).fit(space.X)

    def ask(samples: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
        return index.kneighbors(space.X if len(samples) == space.n else space.X[samples], count)

    return _in_batches(ask, np.arange(space.n), 1, search)


def _approximate_finder(space: Space, search: NeighbourSearch, count: int) -> _Finder:
    from gsp_adapters._points.cells import Cells

    cells = Cells(space.X, space.metric == "cosine", count, search.seed)
    if search.method == "auto" and cells.probed_share > _MOST_PROBED_SHARE:
        return _exact_finder(space, search)
    return _in_batches(cells.search, np.argsort(cells.order), space.n_jobs, search)


def _in_batches(
    ask: _Finder, turn: np.ndarray, n_jobs: int | None, search: NeighbourSearch
) -> _Finder:
    """Ask for the samples in their `turn`, in batches that do not depend on `n_jobs`."""

    def find(samples: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
        n = len(samples)
        batches = np.split(np.argsort(turn[samples]), range(_BATCH, n, _BATCH))
        threads = Parallel(n_jobs, backend="threading", return_as="generator")
        answers = threads(delayed(ask)(samples[batch], count) for batch in batches)
        distances, found = np.empty((n, count)), np.empty((n, count), np.int64)
        for done, (batch, answer) in enumerate(zip(batches, answers, strict=True), 1):
            distances[batch], found[batch] = answer
            if n == len(turn):  # A second look at a few samples does not set the bar back.
                search.report(done / len(batches))
        return distances, found

    return find


def nearest(space: Space, count: int, search: NeighbourSearch) -> tuple[np.ndarray, np.ndarray]:
    """Return each sample's nearest others and their relative distances, nearest first.

    There are fewer than `count` if the data hold no more. Of equals, the earlier is nearer.
    """
    most = space.n - 1
    if space.metric == "precomputed" and sp.issparse(space.X):
        most = min(most, int(np.diff(space.X.indptr).min()) - 1)
        if most < 1:
            raise ValueError("a sparse matrix of distances needs two entries in every row")
    count, everyone = min(count, most), np.arange(space.n)
    asked = min(count + 1, most) + 1
    if _is_approximate(space, search.method):
        find = _approximate_finder(space, search, asked)
    else:
        find = _exact_finder(space, search)
    distances, found = find(everyone, asked)
    unit = typical(distances)
    found, distances = _ranked(everyone, found, relative(distances, unit))
    if count < most and len(tied := np.flatnonzero(np.equal(*distances[:, -2:].T))):
        far, others = find(tied, min(_TIE_REACH * count, most) + 1)
        others, far = _ranked(tied, others, relative(far, unit))
        found[tied, :count], distances[tied, :count] = others[:, :count], far[:, :count]
    return found[:, :count], distances[:, :count]


def _ranked(
    samples: np.ndarray, found: np.ndarray, distances: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Sort each row, and drop the sample itself, or else the farthest."""
    order = np.lexsort((found, distances, found == samples[:, None]))[:, :-1]
    return np.take_along_axis(found, order, 1), np.take_along_axis(distances, order, 1)
