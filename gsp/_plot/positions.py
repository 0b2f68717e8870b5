"""Where to draw each vertex: where the caller or the graph says, or else by a layout."""

from typing import Any

import numpy as np

from gsp._model.captions import DEFAULT_COORDINATES
from gsp._model.instance import Instance
from gsp._model.problem import Problem
from gsp._plot.layout import layout


def _given(problem: Problem, pos: Any) -> np.ndarray:
    places = []
    for label in problem.labels:
        try:
            x, y = map(float, pos[label])
        except (LookupError, TypeError, ValueError):
            raise ValueError(f"pos has no (x, y) for the vertex {label!r}") from None
        places.append((x, y))
    return np.array(places).reshape(-1, 2)


def _filled(graph: Instance, points: np.ndarray) -> np.ndarray:
    """Put each vertex without a place amid its neighbours, and whole components at the centre."""
    is_missing = ~np.isfinite(points).all(axis=1)
    if not is_missing.any():
        return points
    if is_missing.all():
        return layout(graph)
    from scipy.sparse import csr_array, diags_array
    from scipy.sparse.linalg import spsolve

    centre, shape = points[~is_missing].mean(axis=0), (graph.n, graph.n)
    rows = csr_array((np.ones(len(graph.indices)), graph.indices, graph.indptr), shape)[is_missing]
    pull = diags_array(rows.sum(axis=1) + 1e-9) - rows[:, is_missing]
    points = points.copy()
    points[is_missing] = centre + spsolve(
        pull.tocsc(), rows[:, ~is_missing] @ (points[~is_missing] - centre)
    )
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
