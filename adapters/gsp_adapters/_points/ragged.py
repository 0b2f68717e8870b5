"""The graph of a sparse matrix of distances, whose rows may differ much in length."""

from typing import Any

import numpy as np
import scipy.sparse as sp

from gsp_adapters._clustering.graphs import Similarities, from_matrix
from gsp_adapters._points.space import relative

_EVEN_SHARE = 0.5  # Of the neighbours that a typical row offers.
_SHORTEST = 1e-30


def is_ragged(X: Any, reach: int) -> bool:
    """Say whether taking equally many neighbours from each row would waste most of them."""
    lengths = np.diff(X.indptr)
    return bool(lengths.min() - 1 < max(1, _EVEN_SHARE * min(reach, np.median(lengths))))


def ragged_graph(X: Any, reach: int) -> tuple[Similarities, np.ndarray]:
    """Link each sample to up to `reach` others, from rows that store their nearest first.

    Return the graph, and each sample's number of links. A link is strong if it is short beside
    the others at its ends, if they share neighbours, and if both ask for it.
    """
    n = X.shape[0]
    owner = np.arange(n).repeat(np.diff(X.indptr))
    is_near = np.arange(X.nnz) - X.indptr[owner] < reach
    owner, other = owner[is_near], X.indices[is_near]
    lengths = relative(X.data[is_near]).clip(_SHORTEST, 1 / _SHORTEST)
    sizes = np.bincount(owner, minlength=n)
    scale = np.bincount(owner, lengths, n) / sizes.clip(1)
    near = sp.csr_array((np.ones(len(owner)), (owner, other)), shape=(n, n))
    members = sp.csr_array(near + sp.eye_array(n))
    shared = members[owner].multiply(members[other]).sum(axis=1)
    shared /= 1 + np.maximum(sizes[owner], sizes[other])
    strengths = shared**2 / (1 + (lengths / np.minimum(scale[owner], scale[other])) ** 2)
    asked = sp.csr_array((strengths, (owner, other)), shape=(n, n))
    return from_matrix((asked + asked.T) / 2), (sizes + np.bincount(other, minlength=n)) / 2
