"""Choosing the picture for a tree or a plan."""

from collections.abc import Callable
from typing import Any

import numpy as np

from gsp._model.naming import short_names
from gsp._model.navigation import Navigator
from gsp._model.problem import Problem
from gsp._model.supply import Supply, ValveTree
from gsp._plot import canvas
from gsp._plot.graphs import draw_graph
from gsp._plot.plans import draw_valves
from gsp._plot.positions import map_of
from gsp._plot.trees import draw_dendrogram, draw_queries


def draw(
    problem: Problem,
    navigator: Navigator,
    linkage: Callable[[], np.ndarray],
    axes: Any,
    kind: str,
    pos: Any,
    rows: int,
) -> Any:
    """Do the work of `DecisionTree.plot`."""
    if kind not in ("tree", "graph"):
        raise ValueError(f"kind must be 'tree' or 'graph', not {kind!r}")
    if not isinstance(rows, int) or rows < 2:
        raise ValueError(f"rows must be an integer >= 2, not {rows!r}")
    drawing = map_of(problem, pos) if kind == "graph" else None
    axes = canvas.axes_or_new(axes)
    if drawing is not None:
        draw_graph(axes, problem, navigator, drawing)
    elif problem.gives_clusters:
        draw_dendrogram(axes, linkage(), problem.labels, rows)
    else:
        draw_queries(axes, navigator, short_names(problem), rows)
    return axes


def draw_plan(supply: Supply, tree: ValveTree, ax: Any = None, pos: Any = None) -> Any:
    """Do the work of `IsolationPlan.plot`, and return the axes."""
    drawing = map_of(supply.problem, pos)
    axes = canvas.axes_or_new(ax)
    draw_valves(axes, supply, tree, drawing)
    return axes
