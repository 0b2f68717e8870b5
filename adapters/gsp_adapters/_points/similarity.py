"""Which samples are linked, and how strongly."""

import numpy as np
import scipy.sparse as sp

from gsp_adapters._clustering.graphs import Similarities
from gsp_adapters._points.gaps import find_gaps
from gsp_adapters._points.space import Space, relative

_SAMPLES_FOR_REACH = 40  # From here on the neighbourhood grows as the cube root of the samples...
_MOST_REACH = 3  # ...up to this many times n_neighbors...
_MOST_LINKS = 1_000_000  # ...while all links stay affordable.
_ONE_SIDED = 0.5  # The factor for a link that only one of its ends asks for.
_SHARING_POWER = 2
_EDGES_AT_ONCE = 2**15
_SHORTEST = 1e-30  # Relative distances are kept between this and its inverse.


def reach(n: int, n_neighbors: int) -> int:
    """Return how many neighbours to link. In larger data, more of them even out chance gaps."""
    factor = min(_MOST_REACH, (n / _SAMPLES_FOR_REACH) ** (1 / 3))
    return max(n_neighbors, min(round(factor * n_neighbors), _MOST_LINKS // n))


def _shared_neighbours(found: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """Return the share of their neighbourhoods that the ends of each edge have in common."""
    n, count = found.shape
    members = np.column_stack([np.arange(n), found]).ravel()
    starts = np.arange(n + 1) * (count + 1)
    near = sp.csr_array((np.ones(len(members), bool), members, starts), shape=(n, n))
    near.sort_indices()
    batches = np.split(edges, range(_EDGES_AT_ONCE, len(edges), _EDGES_AT_ONCE))
    shared = [np.diff(near[some[:, 0]].multiply(near[some[:, 1]]).indptr) for some in batches]
    return np.concatenate(shared) / (count + 1)


def neighbour_graph(found: np.ndarray, distances: np.ndarray) -> tuple[Similarities, np.ndarray]:
    """Link each sample to its nearest. Return the graph, and each sample's number of links.

    A link is strong if it is short beside the other links at its denser end, if its ends share
    neighbours, and if it crosses no gap. There are none between groups that lie far apart.
    """
    n = len(found)
    distances, owner = distances.clip(_SHORTEST, 1 / _SHORTEST), np.arange(n)[:, None]
    keys = np.minimum(owner, found) * n + np.maximum(owner, found)
    keys, first, askers = np.unique(keys, return_index=True, return_counts=True)
    edges, lengths = np.column_stack(np.divmod(keys, n)), distances.ravel()[first]
    gaps = find_gaps(n, edges, lengths)

    def is_kept(one: np.ndarray, other: np.ndarray) -> np.ndarray:
        ours, theirs = gaps.island[one], gaps.island[other]
        return (ours == theirs) | (ours < 0) | (theirs < 0)

    is_near = is_kept(owner, found)
    is_near[:, 0] = True
    scale = distances.mean(axis=1, where=is_near)
    strengths = gaps.fading / (1 + (lengths / scale[edges].min(axis=1)) ** 2)
    strengths *= _shared_neighbours(found, edges) ** _SHARING_POWER
    strengths[askers == 1] *= _ONE_SIDED
    kept = is_kept(*edges.T)
    links = np.bincount(edges[kept].ravel(), askers[kept].repeat(2) / 2, n)
    return Similarities(n, edges[kept], strengths[kept]), links


def given_graph(space: Space, edges: np.ndarray) -> tuple[Similarities, np.ndarray]:
    """Link the given pairs, the more strongly the shorter they are beside the mean link."""
    lengths = relative(space.along(edges)).clip(_SHORTEST, 1 / _SHORTEST)
    strengths = (1 + (lengths / (lengths.mean() if len(edges) else 1)) ** 2) ** -2.0
    return Similarities(space.n, edges, strengths), np.bincount(edges.ravel(), minlength=space.n)
