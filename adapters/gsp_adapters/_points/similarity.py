"""Which samples are linked, and how strongly."""

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from gsp_adapters._clustering.graphs import Similarities
from gsp_adapters._points.gaps import find_gaps
from gsp_adapters._points.space import Space, relative

_SAMPLES_FOR_REACH = 40  # From here on the neighbourhood grows as the cube root of the samples...
_MOST_REACH = 3  # ...up to this many times n_neighbors...
_MOST_LINKS = 750_000  # ...while all links stay affordable.
_ONE_SIDED = 0.5  # The factor for a link that only one of its ends asks for.
_SHAPE_DIMENSIONS = 3  # Samples that spread in no more directions than this form shapes.
_WIDE_GAP = 1e-6  # As the fading of a link.
_EDGES_AT_ONCE = 2**15
_SHORTEST = 1e-30  # Relative distances are kept between this and its inverse.


class Links(NamedTuple):
    """The graph of samples."""

    graph: Similarities
    askers: np.ndarray  # For each edge, how many of its two ends ask for it.
    has_shapes: bool  # Whether the samples lie along curves, surfaces or bodies.

    def plain_strengths(self) -> np.ndarray:
        """Return the strengths that the links have by their askers alone."""
        return np.where(self.askers == 1, _ONE_SIDED ** (1 if self.has_shapes else 2), 1)

    def counts(self) -> np.ndarray:
        """Return each sample's number of links. A lone sample still needs a weight."""
        degrees = self.graph._replace(strengths=self.askers / 2).degrees()
        return degrees if self.graph.n > 1 else np.ones(1)


def are_shapes(distances: np.ndarray, features: int) -> bool:
    """Tell from rows of rising distances to neighbours whether samples spread in few directions.

    In d dimensions, the number of neighbours grows as the d-th power of the distance, which gives
    Levina and Bickel's estimate of d. It may err upwards, so the features bound it.
    """
    if distances.shape[1] < 2 or features <= _SHAPE_DIMENSIONS:
        return True
    growth = np.median(np.log(distances[:, -1:] / distances[:, :-1]).mean(axis=1))
    return bool(growth * _SHAPE_DIMENSIONS >= 1)


def asked_edges(
    n: int, owner: np.ndarray, other: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the edges that samples ask for, each one's first request, and its number of askers."""
    keys = np.minimum(owner, other).astype(np.int64, copy=False) * n + np.maximum(owner, other)
    keys, first, askers = np.unique(keys, return_index=True, return_counts=True)
    return np.column_stack(np.divmod(keys, n)), first, askers


def weighed_links(
    graph: Similarities, stretch: np.ndarray, shared: np.ndarray, askers: np.ndarray, shapes: bool
) -> Links:
    """Weaken each link by what is known about it.

    That is its length over the usual one at its denser end, the share of neighbours that its ends
    have in common, and how many of them ask for it. In shapes the share counts twice, since it
    shows gaps. Elsewhere it would mostly bring out tight pockets, and the askers count twice.
    """
    links = Links(graph, askers, shapes)
    factor = links.plain_strengths() * shared ** (2 if shapes else 1) / (1 + stretch**2)
    return links._replace(graph=graph._replace(strengths=graph.strengths * factor))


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


def neighbour_graph(found: np.ndarray, distances: np.ndarray, features: int) -> Links:
    """Link each sample to its nearest.

    A link is strong if it is short beside the other links at its denser end, if its ends share
    neighbours, and if it crosses no gap. There are none between groups that lie far apart.
    """
    n = len(found)
    distances, owner = distances.clip(_SHORTEST, 1 / _SHORTEST), np.arange(n)[:, None]
    edges, first, askers = asked_edges(n, owner, found)
    lengths = distances.ravel()[first]
    gaps = find_gaps(n, edges, lengths)

    def is_kept(one: np.ndarray, other: np.ndarray) -> np.ndarray:
        ours, theirs = gaps.island[one], gaps.island[other]
        return (ours == theirs) | (ours < 0) | (theirs < 0)

    is_near = is_kept(owner, found)
    is_near[:, 0] = True
    scale = distances.mean(axis=1, where=is_near)
    # Nobody asks back across a wide gap, which must not make a small far group weigh less.
    askers[gaps.fading < _WIDE_GAP] = 2
    kept = is_kept(*edges.T)
    graph = Similarities(n, edges[kept], gaps.fading[kept])
    stretch = lengths[kept] / scale[graph.edges].min(axis=1)
    shared = _shared_neighbours(found, graph.edges)
    return weighed_links(graph, stretch, shared, askers[kept], are_shapes(distances, features))


def given_graph(space: Space, edges: np.ndarray) -> Links:
    """Link the given pairs, the more strongly the shorter they are beside the mean link."""
    lengths = relative(space.along(edges)).clip(_SHORTEST, 1 / _SHORTEST)
    strengths = (1 + (lengths / (lengths.mean() if len(edges) else 1)) ** 2) ** -2.0
    return Links(Similarities(space.n, edges, strengths), np.full(len(edges), 2), True)
