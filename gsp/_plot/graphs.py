"""Drawing the graph, coloured by when each query is asked."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from gsp._model.naming import short_names
from gsp._model.navigation import Navigator
from gsp._model.problem import Problem
from gsp._plot.canvas import INK
from gsp._plot.positions import Map
from gsp._plot.sketch import MOST_NAMED, Sketch, Turns, halves, turns_of


def _draw_vertex_queries(sketch: Sketch, turns: Turns) -> Any:
    """Draw the graph, and return the dots that are to be coloured."""
    dots = sketch.dots(sketch.drawing.points[turns.items], 30 * sketch.scale**1.5 * turns.emphasis)
    sketch.lines(sketch.drawing.lines)
    return dots


def _draw_edge_queries(sketch: Sketch, turns: Turns) -> Any:
    """Draw the graph, and return the lines that are to be coloured."""
    points, lines, _ = sketch.drawing
    sketch.lines([lines[edge] for edge in np.delete(np.arange(len(lines)), turns.items)])
    sketch.dots(points, 12 * sketch.scale**2, c=INK)
    return sketch.lines([lines[edge] for edge in turns.items], 1.2 * turns.emphasis, None)


def _names_to_show(
    problem: Problem, navigator: Navigator, drawing: Map
) -> list[tuple[Hashable, np.ndarray]]:
    """Return names and their points: every vertex, or the largest component's first query."""
    if len(problem.labels) <= MOST_NAMED:
        return list(zip(problem.labels, drawing.points, strict=True))
    forest = navigator.forest
    if not forest.size.any():
        return []
    first = int(forest.order[forest.size[forest.order].argmax()])
    is_vertex = problem.queries == "vertex"
    point = drawing.points[first] if is_vertex else halves(drawing.lines[first])[1][0]
    return [(short_names(problem)[first], point)]


def draw_graph(axes: Any, problem: Problem, navigator: Navigator, drawing: Map) -> None:
    """Draw the graph. Early queries are dark, large and on top; what is never asked is grey."""
    sketch, turns = Sketch(axes, drawing), turns_of(navigator.depth)
    draw_queries = _draw_vertex_queries if problem.queries == "vertex" else _draw_edge_queries
    sketch.colour(draw_queries(sketch, turns), turns, "asked as query number")
    sketch.finish(problem, _names_to_show(problem, navigator, drawing))
