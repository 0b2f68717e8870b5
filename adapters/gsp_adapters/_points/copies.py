"""Rows that are equal, and the way from a hierarchy of distinct samples to one of all rows."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp

import gsp
from gsp_adapters._clustering.graphs import Similarities

_COPY_HEIGHT = 1e-3  # As a share of the lowest other merge.
_COPY_STRENGTH = 1e3  # Times the degree of the first copy.
_ENTRY = np.dtype([("sign", "u1"), ("column", ">u8"), ("value", ">u8")])
_BELOW_ZERO, _END_OF_ROW, _ABOVE_ZERO = 0, b"\1", 2


class Copies(NamedTuple):
    """Which vertex of a graph stands for each row. Rows that were left out have one too."""

    first: np.ndarray  # For each vertex, the row that it was made of.
    vertex: np.ndarray
    weight: np.ndarray  # Of each row.

    def counts(self) -> np.ndarray:
        """Return how many samples each vertex stands for, which may be a fraction."""
        return np.bincount(self.vertex, self.weight)

    def pairs(self) -> np.ndarray:
        """Return pairs that tie the other rows to the first, those of least weight first."""
        later = np.flatnonzero(self.first[self.vertex] != np.arange(len(self.vertex)))
        later = later[np.argsort(self.weight[later], kind="stable")]
        return np.column_stack([self.first[self.vertex[later]], later])

    def hierarchy(self, pairs: np.ndarray, heights: np.ndarray) -> tuple[gsp.Merges, np.ndarray]:
        """Return a hierarchy of the vertices as one of the rows, in which copies join first."""
        ties = self.pairs()
        lowest = np.linspace(0, _COPY_HEIGHT * heights.min(initial=1), len(ties) + 1)[1:]
        merges = gsp.Merges(np.concatenate([ties, self.first[pairs]]), np.ones(len(self.vertex)))
        return merges, np.append(lowest, heights)

    def tree(self, graph: Similarities, pairs: np.ndarray, weight: np.ndarray) -> gsp.DecisionTree:
        """Return the same as a tree. `weight` is that of one copy of each vertex."""
        ties = self.pairs()
        tie_strengths = _COPY_STRENGTH * (1 + graph.degrees()[self.vertex[ties[:, 0]]])
        edges = np.concatenate([self.first[graph.edges], ties])
        whole = Similarities(len(self.vertex), edges, np.append(graph.strengths, tie_strengths))
        children = self.hierarchy(pairs, np.empty(0))[0].children
        return gsp.from_linkage(whole.matrix(), children, weight=weight[self.vertex] * self.weight)


def _sortable(values: np.ndarray) -> np.ndarray:
    """Return integers whose bytes sort as the values do. -0.0 is 0.0, and all NaNs are alike."""
    bits = np.where(np.isnan(values), np.inf, values + 0.0).view(np.int64)
    return (bits ^ (bits >> 63 | np.int64(-(2**63)))).astype(">u8")


def row_keys(X: Any) -> Iterator[bytes]:
    """Yield bytes that sort as the rows do: by the first column, then the second, and so on."""
    if not sp.issparse(X):
        return (row.tobytes() for row in _sortable(X))
    X = sp.csr_array(X, copy=True)
    X.sum_duplicates()
    X.eliminate_zeros()
    entries, columns = np.empty(X.nnz, _ENTRY), X.indices.astype(np.int64)
    entries["sign"] = np.where(X.data < 0, _BELOW_ZERO, _ABOVE_ZERO)
    entries["column"] = np.where(X.data < 0, columns, X.shape[1] - columns)
    entries["value"] = _sortable(X.data)
    return (entries[span].tobytes() + _END_OF_ROW for span in map(slice, X.indptr, X.indptr[1:]))


def distinct_rows(X: Any, *, sort: bool) -> tuple[np.ndarray, np.ndarray]:
    """Return the first of each set of equal rows, and each row's place among these.

    If they are sorted, nothing that is made of them depends on the order of the rows.
    """
    seen: dict[bytes, int] = {}
    copied = [seen.setdefault(key, row) for row, key in enumerate(row_keys(X))]
    first = np.array([seen[key] for key in (sorted(seen) if sort else seen)], np.int64)
    place = np.empty(X.shape[0], np.int64)
    place[first] = np.arange(len(first))
    return first, place[copied]
