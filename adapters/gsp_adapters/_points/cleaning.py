"""The graph of samples, once near copies are merged and hubs are left out."""

import numpy as np
import scipy.sparse as sp

from gsp_adapters._clustering.graphs import Similarities
from gsp_adapters._points.neighbours import NeighbourSearch, nearest
from gsp_adapters._points.piles import large_piles, small_piles
from gsp_adapters._points.ragged import is_ragged, ragged_graph
from gsp_adapters._points.samples import Distinct, reduced
from gsp_adapters._points.similarity import Links, neighbour_graph, reach
from gsp_adapters._points.space import Space

_LEAST_REMAINING = 40  # Samples. Fewer say too little about what is usual.
_HUB_ASKERS = 5  # Times as many as the average sample has...
_HUB_SHARE = 0.05  # ...and at least this share of all samples.


def _find_hubs(space: Space, found: np.ndarray, _distances: np.ndarray, least: int) -> np.ndarray:
    """Return -1 for the samples that are a neighbour of too many, and else the sample itself."""
    askers = np.bincount(found.ravel(), minlength=space.n)
    is_hub = askers > max(_HUB_ASKERS * found.shape[1], _HUB_SHARE * space.n)
    return np.where(is_hub & (space.n - is_hub.sum() >= least), -1, np.arange(space.n))


def clean_graph(
    samples: Distinct, n_neighbors: int, n_clusters: int, search: NeighbourSearch
) -> tuple[Distinct, Links]:
    """Return the samples that remain and their graph.

    The `search` is repeated only after samples were removed.
    """
    least = max(_LEAST_REMAINING, 2 * n_clusters)
    steps = [large_piles, small_piles, _find_hubs, _find_hubs]  # Hubs hide lesser hubs.
    while (space := samples.space).n > 1:
        count = reach(space.n, n_neighbors)
        if space.metric == "precomputed" and sp.issparse(space.X) and is_ragged(space.X, count):
            return samples, ragged_graph(space.X, count)
        found, distances = nearest(space, count, search)
        while steps and space.n > least and samples.space is space:
            stand_in = steps.pop(0)(space, found, distances, least)
            if (stand_in != np.arange(space.n)).any():
                samples = reduced(samples, stand_in)
        if samples.space is space:
            return samples, neighbour_graph(found, distances, space.X.shape[1])
    return samples, Links(
        Similarities(1, np.empty((0, 2), np.int64), np.empty(0)), np.empty(0), True
    )
