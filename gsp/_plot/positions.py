"""Where to draw each vertex: where the caller or the graph says, or else by a layout."""

from typing import Any, NamedTuple

import numpy as np

from gsp._model.captions import DEFAULT_COORDINATES, DEGREES
from gsp._model.instance import Instance
from gsp._model.problem import Problem
from gsp._model.spelling import quoted
from gsp._plot.layout import layout

_FEW_NEIGHBOURS = 3
_LEAST_ELIMINATED = 0.02  # The share of the vertices that is worth another round.
_MOST_ITERATIONS = 500
_TOLERANCE = 1e-9
_HIGHEST_LATITUDE = 89  # At a pole, a degree of longitude has no length.


def _given(problem: Problem, pos: Any) -> np.ndarray:
    places = []
    for label in problem.labels:
        try:
            x, y = map(float, pos[label])
        except (LookupError, TypeError, ValueError):
            raise ValueError(f"pos has no (x, y) for the vertex {quoted(label)}") from None
        places.append((x, y))
    return np.array(places).reshape(-1, 2)


def _conjugate_gradients(pull: Any, force: np.ndarray) -> np.ndarray:
    """Unlike scipy's, these use no threads, which make them ten times slower on a busy machine."""
    places, direction, inverse = np.zeros_like(force), 0.0, 1 / pull.diagonal()[:, None]
    last_error, tolerated = np.inf, _TOLERANCE**2 * (inverse * force**2).sum()
    for _ in range(_MOST_ITERATIONS):
        move = inverse * force
        if (error := (move * force).sum()) <= tolerated:
            break
        direction, last_error = move + error / last_error * direction, error
        response = pull @ direction
        length = error / (direction * response).sum()
        places, force = places + length * direction, force - length * response
    return places


def _balanced(pull: Any, force: np.ndarray) -> np.ndarray:
    """Solve ``pull @ places = force`` for a graph's Laplacian, in near-linear time.

    A factorisation would fill in. So only vertices with few neighbours are eliminated, which adds
    no entries and settles trees and chains exactly. The rest get a limited number of iterations.
    """
    from scipy.sparse import diags_array

    n, inverse = len(force), 1 / pull.diagonal()
    has_few = np.diff(pull.indptr) <= _FEW_NEIGHBOURS + 1  # A row holds the diagonal too.
    rank = np.where(has_few, np.random.default_rng(0).permutation(n), n)
    goes = has_few & (rank == np.minimum.reduceat(rank[pull.indices], pull.indptr[:-1]))
    if goes.all() or goes.mean() < _LEAST_ELIMINATED:
        return _conjugate_gradients(pull, force)
    staying, places = pull[~goes], np.zeros_like(force)
    passed = staying[:, goes] @ diags_array(inverse[goes])
    rest = staying[:, ~goes] - passed @ staying[:, goes].T
    places[~goes] = _balanced(rest.tocsr(), force[~goes] - passed @ force[goes])
    places[goes] = (force - pull @ places)[goes] * inverse[goes, None]
    return places


def _filled(graph: Instance, points: np.ndarray) -> np.ndarray:
    """Put each vertex without a place amid its neighbours, and whole components at the centre."""
    is_missing = ~np.isfinite(points).all(axis=1)
    if not is_missing.any():
        return points
    if is_missing.all():
        return layout(graph)
    from scipy.sparse import csr_array, diags_array

    centre, shape = points[~is_missing].mean(axis=0), (graph.n, graph.n)
    rows = csr_array((np.ones(len(graph.indices)), graph.indices, graph.indptr), shape)[is_missing]
    pull = diags_array(rows.sum(axis=1) + 1e-9) - rows[:, is_missing]
    force = rows[:, ~is_missing] @ (points[~is_missing] - centre)
    points = points.copy()
    points[is_missing] = centre + _balanced(pull.tocsr(), force)
    return points


def positions(problem: Problem, pos: Any) -> np.ndarray:
    """Return a finite (x, y) for each vertex. `pos` is a mapping, an attribute's name, or None."""
    known = problem.captions.coordinates
    if pos is None and DEFAULT_COORDINATES not in known:
        return layout(problem.graph)
    if pos is not None and not isinstance(pos, str):
        return _filled(problem.graph, _given(problem, pos))
    if (name := pos or DEFAULT_COORDINATES) not in known:
        listed = ", ".join(map(repr, known)) or "none"
        raise ValueError(f"pos={pos!r}, but the attributes that hold an (x, y) are: {listed}")
    return _filled(problem.graph, known[name])


class Map(NamedTuple):
    """A graph as it is drawn."""

    points: np.ndarray  # The (x, y) of each vertex.
    lines: list[np.ndarray]  # Of each edge, from its first end to its second.
    aspect: float  # How much longer a unit of y is than one of x.


def map_of(problem: Problem, pos: Any) -> Map:
    """Return the `positions` with their edges. Bends and degrees need the graph's own places."""
    points, captions, aspect = positions(problem, pos), problem.captions, 1.0
    lines, own = list(points[problem.edges]), captions.coordinates.get(DEFAULT_COORDINATES)
    if own is not None and np.all((points == own) | np.isnan(own)):
        for edge, bends in captions.shapes.items():
            lines[edge] = np.concatenate([lines[edge][:1], bends, lines[edge][1:]])
        if captions.map_unit == DEGREES:
            latitude = abs(points[:, 1].min() + points[:, 1].max()) / 2
            aspect = 1 / np.cos(np.radians(min(latitude, _HIGHEST_LATITUDE)))
    return Map(points, lines, aspect)
