"""The search for each sample's nearest others."""

import numpy as np
import scipy.sparse as sp
from sklearn.neighbors import NearestNeighbors

from gsp_adapters._points.space import Space, relative, typical

_MOST_TREE_FEATURES = 15
_TIE_REACH = 3  # Times the neighbours wanted, for a sample whose last neighbour is one of a tie.


def nearest(space: Space, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Return each sample's nearest others and their relative distances, nearest first.

    There are fewer than `count` if the data hold no more. Of equals, the earlier is nearer.
    """
    most = space.n - 1
    if space.metric == "precomputed" and sp.issparse(space.X):
        most = min(most, int(np.diff(space.X.indptr).min()) - 1)
        if most < 1:
            raise ValueError("a sparse matrix of distances needs two entries in every row")
    # A tree subtracts coordinates, which is more exact than the brute force's dot products.
    by_tree = space.is_dense_norm and space.X.shape[1] <= _MOST_TREE_FEATURES
    index = NearestNeighbors(
        algorithm="kd_tree" if by_tree else "auto", metric=space.metric, n_jobs=space.n_jobs
    ).fit(space.X)
    count = min(count, most)
    distances, found = index.kneighbors(space.X, min(count + 1, most) + 1)
    unit = typical(distances)
    found, distances = _ranked(np.arange(space.n), found, relative(distances, unit))
    if count < most and len(tied := np.flatnonzero(np.equal(*distances[:, -2:].T))):
        far, others = index.kneighbors(space.X[tied], min(_TIE_REACH * count, most) + 1)
        others, far = _ranked(tied, others, relative(far, unit))
        found[tied, :count], distances[tied, :count] = others[:, :count], far[:, :count]
    return found[:, :count], distances[:, :count]


def _ranked(
    samples: np.ndarray, found: np.ndarray, distances: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Sort each row, and drop the sample itself, or else the farthest."""
    order = np.lexsort((found, distances, found == samples[:, None]))[:, :-1]
    return np.take_along_axis(found, order, 1), np.take_along_axis(distances, order, 1)
