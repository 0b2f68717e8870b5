"""Drawing the graph, coloured by when each query is asked."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from gsp._model.naming import short_names
from gsp._model.navigation import Navigator
from gsp._model.problem import Problem
from gsp._plot.canvas import INK, LINE, PLAIN, short

_COLOURS = "viridis"
_MOST_NAMED = 40  # Vertices. In larger graphs only the first query is named.
_MOST_VECTORS = 5_000  # Vertices. Larger graphs are drawn as pixels, even in a PDF or SVG.
_NAME_BACKING = {"boxstyle": "round,pad=0.1", "facecolor": "white", "alpha": 0.7, "linewidth": 0}


class _Marks(NamedTuple):
    """Where and how boldly the queries are drawn."""

    points: np.ndarray  # The (x, y) of each vertex.
    asked: np.ndarray  # The queries that are asked, the latest first so that early ones lie on top.
    emphasis: np.ndarray  # For each of those, from 1 for the latest to nearly 4 for the first.
    scale: float  # At most 1. It shrinks the marks of a large graph.
    is_rasterized: bool


def _draw_plain_lines(axes: Any, edges: np.ndarray, marks: _Marks) -> None:
    from matplotlib.collections import LineCollection

    style = {"colors": LINE, "lw": 0.8 * marks.scale**0.5, "rasterized": marks.is_rasterized}
    axes.add_collection(LineCollection(list(marks.points[edges]), **style))


def _draw_vertex_queries(axes: Any, edges: np.ndarray, marks: _Marks) -> Any:
    """Draw the graph, and return the dots that are to be coloured."""
    sizes, points = 30 * marks.scale**1.5 * marks.emphasis, marks.points[marks.asked]
    dots = axes.scatter(*points.T, sizes, lw=0, zorder=3, rasterized=marks.is_rasterized)
    _draw_plain_lines(axes, edges, marks)
    return dots


def _draw_edge_queries(axes: Any, edges: np.ndarray, marks: _Marks) -> Any:
    """Draw the graph, and return the lines that are to be coloured."""
    from matplotlib.collections import LineCollection

    style = {"rasterized": marks.is_rasterized}
    _draw_plain_lines(axes, np.delete(edges, marks.asked, axis=0), marks)
    axes.scatter(*marks.points.T, 12 * marks.scale**2, INK, lw=0, zorder=3, **style)
    widths = 1.2 * marks.scale**0.5 * marks.emphasis
    lines = LineCollection(list(marks.points[edges[marks.asked]]), linewidths=widths, **style)
    return axes.add_collection(lines)


def _names_to_show(
    problem: Problem, navigator: Navigator, points: np.ndarray
) -> list[tuple[Hashable, np.ndarray]]:
    """Return names and their points: every vertex, or the largest component's first query."""
    if len(problem.labels) <= _MOST_NAMED:
        return list(zip(problem.labels, points, strict=True))
    forest = navigator.forest
    if not forest.size.any():
        return []
    first = int(forest.order[forest.size[forest.order].argmax()])
    ends = [first] if problem.queries == "vertex" else problem.edges[first]
    return [(short_names(problem)[first], points[ends].mean(axis=0))]


def _add_colour_bar(axes: Any, coloured: Any) -> None:
    from matplotlib.ticker import MaxNLocator

    style = {"shrink": 0.6, "ticks": MaxNLocator(integer=True), "label": "asked as query number"}
    bar = axes.figure.colorbar(coloured, ax=axes, **style)
    bar.ax.invert_yaxis()


def draw_graph(axes: Any, problem: Problem, navigator: Navigator, points: np.ndarray) -> None:
    """Draw the graph. Early queries are dark, large and on top; what is never asked is grey."""
    depth, n = navigator.depth, len(problem.labels)
    late_first, deepest = np.argsort(-depth, kind="stable"), depth.max(initial=2)
    asked = late_first[depth[late_first] > 0]
    emphasis = 1 + 3 * (1 - depth[asked] / deepest) ** 3
    scale = min(1.0, 10 / np.sqrt(n + 1))
    marks = _Marks(points, asked, emphasis, scale, n > _MOST_VECTORS)
    draw_queries = _draw_vertex_queries if problem.queries == "vertex" else _draw_edge_queries
    coloured = draw_queries(axes, problem.edges, marks)
    coloured.set(array=depth[asked], cmap=_COLOURS, clim=(1, deepest))
    style = {"textcoords": "offset points", "color": INK, "bbox": _NAME_BACKING, **PLAIN}
    for name, point in _names_to_show(problem, navigator, points):
        axes.annotate(short(name), point, (6, 6), zorder=4, **style)
    _add_colour_bar(axes, coloured)
    axes.autoscale_view()
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()
