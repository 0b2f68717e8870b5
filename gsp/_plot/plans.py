"""Drawing an isolation plan: its final stretches, and when each valve is first shut."""

from collections import Counter
from typing import Any

import numpy as np

from gsp._model.arrays import NONE
from gsp._model.forest import path_sums
from gsp._model.naming import short_names
from gsp._model.supply import NO, Supply, ValveTree
from gsp._plot.canvas import LINE
from gsp._plot.positions import Map
from gsp._plot.sketch import MOST_NAMED, Sketch, halves, turns_of

# Light, so that the valves stand out.
_STRETCH_COLOURS = ("#f4a259", "#7fb8e6", "#e88ab8", "#8fcf8a", "#b79ce0", "#e8766d", "#c9a98a")
_MOST_VALVES_NAMED = 8


def _first_shut(tree: ValveTree, edge_count: int) -> np.ndarray:
    """Return the number of the earliest test in any search that shuts each edge, or 0."""
    number = path_sums(tree.as_forest(), np.ones(len(tree.span), np.int64))
    node = np.arange(len(number)).repeat(np.diff(tree.starts))
    is_test, never = tree.children[node, NO] != NONE, len(number) + 1
    first = np.full(edge_count, never)
    np.minimum.at(first, tree.valves[is_test], number[node[is_test]])
    return first % never


def _vertex_colours(supply: Supply, tree: ValveTree) -> list[str]:
    """Give each final stretch the colour that its neighbours have least. What is dry is grey."""
    ends, stretch = tree.ends(), np.full(len(supply.is_source), NONE)
    stretch[tree.line] = np.arange(len(ends)).repeat(np.diff(tree.span[ends]).ravel())
    earlier: list[set[int]] = [set() for _ in ends]
    for low, high in np.sort(stretch[supply.problem.edges], axis=1).tolist():
        if NONE != low < high:
            earlier[high].add(low)
    colours: list[str] = []
    for index, neighbours in enumerate(earlier):
        uses, shift = Counter(colours[each] for each in neighbours), index % len(_STRETCH_COLOURS)
        colours.append(
            min(_STRETCH_COLOURS[shift:] + _STRETCH_COLOURS[:shift], key=uses.__getitem__)
        )
    return [LINE if each == NONE else colours[each] for each in stretch.tolist()]


def draw_valves(axes: Any, supply: Supply, tree: ValveTree, drawing: Map) -> None:
    """Draw each half of an edge in the colour of its end, and the valves in the middle."""
    problem, sketch = supply.problem, Sketch(axes, drawing)
    colours = _vertex_colours(supply, tree)
    pieces = [half for line in drawing.lines for half in halves(line)]
    middles = np.array([half[0] for half in pieces[1::2]]).reshape(-1, 2)
    sketch.lines(pieces, 3.0, [colours[end] for end in problem.edges.ravel().tolist()])
    sketch.dots(drawing.points, 20 * sketch.scale**2, c=colours, zorder=2)
    turns = turns_of(_first_shut(tree, len(problem.edges)))
    valves = sketch.dots(middles[turns.items], 22 * sketch.scale * turns.emphasis, marker="D")
    sketch.colour(valves, turns, "valve first shut in test number")
    if len(problem.labels) <= MOST_NAMED:
        names = list(zip(problem.labels, drawing.points, strict=True))
    else:
        of_edges, first = short_names(problem), turns.items[turns.turn == 1]
        names = [(of_edges[edge], middles[edge]) for edge in first[:_MOST_VALVES_NAMED]]
    sketch.finish(problem, names)
