"""The simple, undirected graph of similarities that the adapters cluster."""

from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

import gsp


class Similarities(NamedTuple):
    """Each pair of vertices stands at most once in `edges`."""

    n: int
    edges: np.ndarray
    strengths: np.ndarray

    def degrees(self) -> np.ndarray:
        """Return the total strength at each vertex."""
        return np.bincount(self.edges.ravel(), self.strengths.repeat(2), self.n)

    def merges(self, pairs: np.ndarray) -> gsp.Merges:
        """Return the hierarchy of some pairs, in which a vertex weighs its degree."""
        return gsp.Merges(pairs, self.degrees())

    def cuts(self, merges: gsp.Merges) -> np.ndarray:
        """Return the strength of the edges between the halves of each merge."""
        return np.bincount(merges.joining(self.edges), self.strengths, self.n - 1)

    def matrix(self) -> Any:
        """Return the symmetric matrix."""
        half = sp.csr_array((self.strengths, self.edges.T), shape=(self.n, self.n))
        return half + half.T


def components(n: int, edges: np.ndarray) -> np.ndarray:
    """Return each vertex's component, numbered in order of appearance."""
    matrix = sp.csr_array((np.ones(len(edges), bool), edges.T), shape=(n, n))
    return connected_components(matrix, directed=False)[1]


def uses_degrees(vertex_weight: Any) -> bool:
    """Say whether vertices weigh their degree, as against 1 each."""
    if not isinstance(vertex_weight, str) or vertex_weight not in ("degree", "uniform"):
        raise ValueError(f"vertex_weight must be 'degree' or 'uniform', not {vertex_weight!r}")
    return vertex_weight == "degree"


def from_matrix(matrix: Any) -> Similarities:
    """Return the entries above the diagonal of a symmetric sparse matrix."""
    upper = sp.triu(matrix, 1, format="coo")
    edges = np.column_stack([upper.row, upper.col]).astype(np.int64)
    return Similarities(matrix.shape[0], edges, upper.data)


def from_records(n: int, ends: np.ndarray, strengths: Any, directed: bool) -> Similarities | None:
    """Apply gsp's input rules: loops go, parallel edges add, and opposite arcs keep the greater.

    Return None for bad strengths, so that `gsp.solve` names the edge and not some degree.
    """
    is_link = ends[:, 0] != ends[:, 1]
    try:
        values = np.array(strengths, object).reshape(len(ends))[is_link].astype(float)
    except (TypeError, ValueError, OverflowError):
        return None
    if not np.all(np.isfinite(values) & (values >= 0)):
        return None
    arcs = sp.csr_array((values, ends[is_link].T), shape=(n, n))
    return from_matrix(arcs.maximum(arcs.T) if directed else arcs + arcs.T)
