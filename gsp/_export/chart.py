"""Where a network's places lie: on a grid with y pointing down, and on the ground."""

from typing import Any, NamedTuple

import numpy as np

from gsp._model.captions import DEFAULT_COORDINATES, DEGREES
from gsp._model.problem import Problem
from gsp._plot.positions import map_of

# Coordinates are whole numbers up to this: fine enough for a town with one stray vertex far away.
GRID = 10**8
_METRES_PER_DEGREE = 111_195  # Of latitude.
_METRES_PER_FOOT = 0.3048


class Ground(NamedTuple):
    """How the grid relates to the user's coordinates."""

    corner: list[float]  # The coordinates of the grid's (0, 0).
    step: list[float]  # What one unit of the grid adds to each of them.
    in_degrees: bool
    length: float  # Of one unit of the grid...
    unit: str  # ...in this unit.
    guessed: list[int]  # The vertices that have no coordinates of their own.


class Chart(NamedTuple):
    """A map in which both directions have the same scale."""

    points: np.ndarray  # Of each vertex.
    bends: dict[int, np.ndarray]  # Of the edges that have any, from the first end to the second.
    ground: Ground | None  # None if the layout is made up.

    def spots(self, edges: np.ndarray) -> np.ndarray:
        """Return a point for each place: a vertex's own, and that halfway along an edge."""
        middles = self.points[edges].mean(axis=1)
        for edge, bends in self.bends.items():
            path = np.vstack([self.points[edges[edge, 0]], bends, self.points[edges[edge, 1]]])
            along = np.append(0, np.hypot(*np.diff(path, axis=0).T).cumsum())
            middles[edge] = [np.interp(along[-1] / 2, along, axis) for axis in path.T]
        return np.vstack([self.points, middles])


def chart_of(problem: Problem, pos: Any) -> Chart:
    """Put a network on the grid. Vertices that all coincide are spread on a circle."""
    captions, (points, lines, aspect) = problem.captions, map_of(problem, pos)
    if pos is None or isinstance(pos, str):
        given = captions.coordinates.get(pos or DEFAULT_COORDINATES, points * np.nan)
    else:
        given = np.array([list(pos[label]) for label in problem.labels], float).reshape(-1, 2)
    is_guessed = ~np.isfinite(given).all(axis=1)
    # The unit belongs to the graph's own coordinates, and to no others.
    own = captions.coordinates.get(DEFAULT_COORDINATES)
    unit = (
        captions.map_unit if own is not None and np.all((points == own) | np.isnan(own)) else None
    )
    shapes = {edge: line[1:-1] for edge, line in enumerate(lines) if len(line) > 2}
    if not (points != points[:1]).any():
        angles = np.linspace(0, 2 * np.pi, len(points), endpoint=False)
        circle = (1 + np.column_stack([np.cos(angles), np.sin(angles)])) * GRID / 2
        return Chart(np.rint(circle).astype(np.int64), {}, None)

    stretch = np.array([1 / aspect, -1]) / 2  # Halved, so that spans stay finite.
    everything = np.vstack([points, *shapes.values()]) * stretch
    low = everything.min(axis=0)
    span = (everything - low).max() or 1.0

    def snapped(some: np.ndarray) -> np.ndarray:
        return np.rint((some * stretch - low) / span * GRID).astype(np.int64)

    step, (length, length_unit) = span / GRID / stretch, _scale(unit, captions.unit)
    ground = Ground(
        (low / stretch).tolist(),
        step.tolist(),
        unit == DEGREES,
        float(-step[1] * length),
        length_unit,
        np.flatnonzero(is_guessed).tolist(),
    )
    bends = {edge: snapped(shape) for edge, shape in shapes.items()}
    return Chart(snapped(points), bends, None if is_guessed.all() else ground)


def _scale(map_unit: str | None, pipe_unit: str | None) -> tuple[float, str]:
    """Return how long one step north is, and in which unit."""
    if map_unit != DEGREES:
        return 1, map_unit or "map units"
    if pipe_unit == "ft":
        return _METRES_PER_DEGREE / _METRES_PER_FOOT, "ft"
    return _METRES_PER_DEGREE, "m"
