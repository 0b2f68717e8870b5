"""Places for the vertices of a graph of any size, such that distances resemble hop counts."""

import math
from typing import Any

import numpy as np

from gsp._model.arrays import group_by, label_components
from gsp._model.instance import Instance

_PIVOTS = 30
_MOST_FOR_STRESS = 500  # Vertices. Its work is quadratic.
_STRESS_ROUNDS = 200
_JITTER = 0.15  # Hops. It parts vertices that all pivots see alike.
_LARGEST_RING = 3  # Components up to this size need no search.


def _pivot_scaling(matrix: Any) -> np.ndarray:
    """Project the distances to a few far-apart pivots (Brandes and Pich)."""
    from scipy.sparse.csgraph import dijkstra

    rows, nearest = [], np.full(matrix.shape[0], math.inf)
    for _ in range(min(_PIVOTS, matrix.shape[0])):
        rows.append(dijkstra(matrix, indices=nearest.argmax(), unweighted=True))
        nearest = np.minimum(nearest, rows[-1])
    squares = np.square(rows)
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    places = centred.T @ np.linalg.eigh(centred @ centred.T)[1][:, :-3:-1]
    places /= np.sqrt(np.linalg.norm(places, axis=0) + 1e-9)  # The projection squares the aspect.
    return places * (math.sqrt(squares.max()) / np.ptp(places, axis=0).max())


def _relax(matrix: Any, places: np.ndarray) -> np.ndarray:
    """Lower the stress by majorisation, with near pairs counting most."""
    from scipy.sparse.csgraph import dijkstra

    pull = 1 / (dijkstra(matrix, unweighted=True) + np.diag(np.full(len(places), math.inf)))
    inverse = np.linalg.pinv(np.diag((pull**2).sum(axis=1)) - pull**2)
    points = places @ [1, 1j]
    for _ in range(_STRESS_ROUNDS):
        apart = points[:, None] - points
        points = inverse @ (pull * apart / np.maximum(abs(apart), 1e-9)).sum(axis=1)
    return np.column_stack([points.real, points.imag])


def _component_layout(matrix: Any, start: int, n: int) -> np.ndarray:
    """Place the n vertices from `start` on. Slices cost no more than the component's size."""
    if n <= _LARGEST_RING:
        angles = 2 * math.pi * np.arange(n) / n
        return np.column_stack([np.cos(angles), np.sin(angles)]) / 2
    matrix = matrix[start : start + n, start : start + n]
    places = _pivot_scaling(matrix) + np.random.default_rng(0).normal(0, _JITTER, (n, 2))
    return _relax(matrix, places) if n <= _MOST_FOR_STRESS else places


def layout(instance: Instance) -> np.ndarray:
    """Return an (x, y) for each vertex. Components stand in rows, largest first."""
    from scipy.sparse import csr_array

    arrays = np.ones(len(instance.indices)), instance.indices.copy(), instance.indptr.copy()
    count, component = label_components(instance.n, instance.edges)
    starts, vertices = group_by(component, count)
    matrix = csr_array(arrays, shape=(instance.n, instance.n))[vertices][:, vertices]
    spans = sorted(zip(starts[:-1], np.diff(starts), strict=True), key=lambda span: -span[1])
    shapes = [_component_layout(matrix, *span) for span in spans]
    extents = [np.ptp(shape, axis=0) + 1 for shape in shapes]
    page = math.sqrt(sum(width * height for width, height in extents))
    places, x, y, row_height = np.empty((instance.n, 2)), 0.0, 0.0, 0.0
    for (start, n), shape, (width, height) in zip(spans, shapes, extents, strict=True):
        if x >= page:
            x, y, row_height = 0.0, y + row_height, 0.0
        places[vertices[start : start + n]] = (shape - shape.min(axis=0) + [x, y]) * [1, -1]
        x, row_height = x + width, max(row_height, height)
    return places
