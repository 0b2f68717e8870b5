"""The graph of a sparse matrix of distances, whose rows may differ much in length."""

from typing import Any

import numpy as np
import scipy.sparse as sp

from gsp_adapters._clustering.graphs import Similarities
from gsp_adapters._points.similarity import Links, are_shapes, asked_edges, weighed_links
from gsp_adapters._points.space import relative

_EVEN_SHARE = 0.5  # Of the neighbours that a typical row offers.
_SHORTEST = 1e-30


def is_ragged(X: Any, reach: int) -> bool:
    """Say whether taking equally many neighbours from each row would waste most of them."""
    lengths = np.diff(X.indptr)
    return bool(lengths.min() - 1 < max(1, _EVEN_SHARE * min(reach, np.median(lengths))))


def ragged_graph(X: Any, reach: int) -> Links:
    """Link each sample to up to `reach` others, from rows that store their nearest first."""
    n = X.shape[0]
    owner = np.arange(n).repeat(np.diff(X.indptr))
    is_near = np.arange(X.nnz) - X.indptr[owner] < reach
    owner, other = owner[is_near], X.indices[is_near]
    lengths = relative(X.data[is_near]).clip(_SHORTEST, 1 / _SHORTEST)
    sizes = np.bincount(owner, minlength=n)
    scale = np.bincount(owner, lengths, n) / sizes.clip(1)
    near = sp.csr_array((np.ones(len(owner)), (owner, other)), shape=(n, n))
    members = sp.csr_array(near + sp.eye_array(n))
    edges, first, askers = asked_edges(n, owner, other)
    shared = members[edges[:, 0]].multiply(members[edges[:, 1]]).sum(axis=1)
    stretch = lengths[first] / np.where(sizes, scale, np.inf)[edges].min(axis=1)
    shared /= 1 + sizes[edges].max(axis=1)
    usual = int(np.median(sizes))
    rows = lengths[(sizes.cumsum() - sizes)[sizes >= usual, None] + np.arange(usual)]
    graph = Similarities(n, edges, np.ones(len(edges)))
    return weighed_links(graph, stretch, shared, askers, are_shapes(rows, n))
