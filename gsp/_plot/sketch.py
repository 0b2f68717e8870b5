"""What the pictures of a graph and of an isolation plan are both made of."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from gsp._model.problem import Problem
from gsp._plot.canvas import FONT_SIZE, INK, LINE, PLAIN, short
from gsp._plot.positions import Map

MOST_NAMED = 40  # Vertices. In larger graphs only what comes first is named.
_COLOURS = "viridis"
_MOST_VECTORS = 5_000  # Vertices. Larger graphs are drawn as pixels, even in a PDF or SVG.
_NAME_BACKING = {"boxstyle": "round,pad=0.1", "facecolor": "white", "alpha": 0.7, "linewidth": 0}


class Turns(NamedTuple):
    """When things are asked or shut, and so how boldly they are drawn."""

    items: np.ndarray  # Those that get a turn, the latest first so that early ones lie on top.
    turn: np.ndarray  # For each of those, from 1.
    last: int

    @property
    def emphasis(self) -> np.ndarray:
        """From 1 for the latest to nearly 4 for the first."""
        return 1 + 3 * (1 - self.turn / self.last) ** 3


def turns_of(depth: np.ndarray) -> Turns:
    """Return the turns of all items whose depth is above 0."""
    late_first = np.argsort(-depth, kind="stable")
    items = late_first[depth[late_first] > 0]
    return Turns(items, depth[items], depth.max(initial=2))


def halves(line: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Cut a line at the middle of its length. Both halves hold that point."""
    along = np.concatenate([[0], np.hypot(*(line[1:] - line[:-1]).T).cumsum()])
    middle = [[np.interp(along[-1] / 2, along, axis) for axis in line.T]]
    cut = max(1, int(along.searchsorted(along[-1] / 2)))
    return np.concatenate([line[:cut], middle]), np.concatenate([middle, line[cut:]])


class Sketch:
    """A map on some axes, with marks that shrink as the graph grows."""

    def __init__(self, axes: Any, drawing: Map) -> None:
        self.axes, self.drawing = axes, drawing
        self.scale = min(1.0, 10 / np.sqrt(len(drawing.points) + 1))
        self._is_rasterized = len(drawing.points) > _MOST_VECTORS

    def lines(self, lines: Sequence[np.ndarray], width: Any = 0.8, colors: Any = LINE) -> Any:
        """Draw lines, and return their collection."""
        from matplotlib.collections import LineCollection

        style = {"linewidths": width * self.scale**0.5, "rasterized": self._is_rasterized}
        return self.axes.add_collection(LineCollection(lines, colors=colors, **style))

    def dots(self, points: np.ndarray, size: Any, **style: Any) -> Any:
        """Draw dots above the lines, and return their collection."""
        style = {"lw": 0, "zorder": 3, "rasterized": self._is_rasterized} | style
        return self.axes.scatter(*points.reshape(-1, 2).T, size, **style)

    def colour(self, collection: Any, turns: Turns, label: str) -> None:
        """Colour the members of a collection by their turns, and add a bar that explains it."""
        from matplotlib.ticker import MaxNLocator

        collection.set(array=turns.turn, cmap=_COLOURS, clim=(1, turns.last))
        style = {"shrink": 0.6, "ticks": MaxNLocator(integer=True), "label": label}
        self.axes.figure.colorbar(collection, ax=self.axes, **style).ax.invert_yaxis()

    def finish(self, problem: Problem, names: Iterable[tuple[Hashable, np.ndarray]]) -> None:
        """Mark the sources, write names beside their points, and fit the axes to the map."""
        if sources := list(problem.captions.sources):
            style = {"c": "white", "marker": "s", "edgecolors": INK, "lw": 1.5, "label": "source"}
            marks = self.dots(self.drawing.points[sources], 45, zorder=3.5, **style)
            self.axes.legend(
                handles=[marks],
                fontsize=FONT_SIZE,
                loc="lower left",
                frameon=False,
                bbox_to_anchor=(0, 1),
            )
        written = {"textcoords": "offset points", "color": INK, "bbox": _NAME_BACKING, **PLAIN}
        for name, point in names:
            self.axes.annotate(short(name), point, (6, 6), zorder=4, **written)
        self.axes.autoscale_view()
        self.axes.set_aspect(self.drawing.aspect, adjustable="datalim")
        self.axes.set_axis_off()
