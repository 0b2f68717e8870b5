"""The entries of an adjacency matrix as edges, whichever library holds the matrix."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from gsp import GraphData

# Kernels magnify rounding, so an entry is trusted to this share of its type's digits.
_TRUSTED_DIGITS = 2 / 3
_NOISE = 4  # What cancellation leaves of a zero, in roundings of the entries around it.
_DOUBLE = float(np.finfo(np.float64).eps)


class Entries(NamedTuple):
    """The non-zero entries of a square matrix, row by row."""

    rows: np.ndarray
    columns: np.ndarray
    values: np.ndarray


def rounding_of(dtype: np.dtype) -> float:
    """Return a type's relative rounding error, or 0 if it is exact. Costs are doubles at best."""
    return max(float(np.finfo(dtype).eps), _DOUBLE) if dtype.kind == "f" else 0.0


def _check_numbers(labels: Sequence[Hashable], pairs: np.ndarray, values: np.ndarray) -> None:
    is_unknown = values != values
    if values.dtype == object:
        is_unknown |= np.array([not hasattr(value, "__float__") for value in values], bool)
    if is_unknown.any():
        first = is_unknown.argmax()
        u, v = pairs[first].tolist()
        raise ValueError(
            f"the matrix entry of edge {(labels[u], labels[v])!r} is {values[first]}, "
            "which is not a number; write 0 where there is no edge"
        )


def _stable_order(keys: np.ndarray, n: int) -> np.ndarray:
    """Sort keys below n by 16 bits at a time, for which numpy has a radix sort."""
    order = np.argsort(keys.astype(np.uint16), kind="stable")
    for shift in range(16, n.bit_length(), 16):
        order = order[np.argsort((keys[order] >> shift).astype(np.uint16), kind="stable")]
    return order


def _both_ways(
    n: int, pairs: np.ndarray, values: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return each pair u < v with an entry either way, in order, and the entries (u, v), (v, u)."""
    is_upper = pairs[:, 0] < pairs[:, 1]
    lower = np.flatnonzero(~is_upper)
    mirror = lower[_stable_order(pairs[:, 1].take(lower), n)]
    edges = pairs.compress(is_upper, axis=0)
    if np.array_equal(edges, pairs.take(mirror, axis=0)[:, ::-1]):
        return edges, values.compress(is_upper), values.take(mirror)
    keys, edge_of = np.unique(pairs.min(axis=1) * n + pairs.max(axis=1), return_inverse=True)
    above, below = np.zeros((2, len(keys)), values.dtype)
    above[edge_of[is_upper]], below[edge_of[lower]] = values[is_upper], values[lower]
    return np.column_stack(np.divmod(keys, n)), above, below


def _largest_at_vertices(n: int, entries: Entries) -> np.ndarray:
    """Return the greatest finite magnitude in each vertex's row and column."""
    sizes = np.nan_to_num(np.abs(entries.values.astype(np.float64)), posinf=0)
    largest = np.zeros(n)
    np.maximum.at(largest, entries.rows, sizes)
    np.maximum.at(largest, entries.columns, sizes)
    return largest


def _is_rounding(above: np.ndarray, below: np.ndarray, around: np.ndarray, rounding: float) -> bool:
    """Say whether all differences are slight beside the entries, or beside those `around` them."""
    above, below = above.astype(np.float64), below.astype(np.float64)
    if not (np.isfinite(above).all() and np.isfinite(below).all()):
        return False
    slight = rounding**_TRUSTED_DIGITS * np.maximum(np.abs(above), np.abs(below))
    with np.errstate(over="ignore"):
        return bool(np.all(np.abs(above - below) <= np.maximum(slight, _NOISE * rounding * around)))


def graph_of(labels: Sequence[Hashable], entries: Entries, rounding: float) -> GraphData:
    """Return one edge for each pair if the matrix is symmetric up to `rounding`, or else arcs."""
    n, is_edge = len(labels), entries.rows != entries.columns
    pairs = np.column_stack([entries.rows, entries.columns]).compress(is_edge, axis=0)
    values = entries.values.compress(is_edge)
    _check_numbers(labels, pairs, values)
    edges, above, below = _both_ways(n, pairs, values)
    differs = above != below
    if not differs.any():
        return GraphData(labels, edges, edge_cost=above)
    if rounding and values.dtype.kind == "f":
        # The lighter end sets the scale, so that one huge entry does not excuse real arcs.
        around = _largest_at_vertices(n, entries)[edges[differs]].min(axis=1)
        if _is_rounding(above[differs], below[differs], around, rounding):
            return GraphData(labels, edges, edge_cost=np.maximum(above, below))
    return GraphData(labels, pairs, directed=True, edge_cost=values)
