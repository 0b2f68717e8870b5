"""Drawing the graph, coloured by when each query is asked."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from gsp._model.navigation import Navigator
from gsp._plot.canvas import INK, LINE, PLAIN, short

_COLOURS = "viridis"
_MOST_NAMED = 40  # Vertices. In larger graphs only the first query is named.
_MOST_VECTORS = 5_000
_NAME_BACKING = {"boxstyle": "round,pad=0.1", "facecolor": "white", "alpha": 0.7, "linewidth": 0}


def _name_vertices(
    axes: Any,
    navigator: Navigator,
    labels: Sequence[Hashable],
    places: np.ndarray,
    query_names: list[str],
) -> None:
    named = np.arange(len(labels) if len(labels) <= _MOST_NAMED else 0)
    notes = [(labels[vertex], places[vertex]) for vertex in named.tolist()]
    instance, size = navigator.instance, navigator.forest.size
    if not notes and size.any():
        first = int(navigator.forest.order[size[navigator.forest.order].argmax()])
        ends = [first] if instance.queries == "vertex" else instance.edges[first]
        notes = [(query_names[first], places[ends].mean(axis=0))]
    style = {"textcoords": "offset points", "color": INK, "bbox": _NAME_BACKING, **PLAIN}
    for label, place in notes:
        axes.annotate(short(label), place, (6, 6), zorder=4, **style)


def draw_graph(
    axes: Any,
    navigator: Navigator,
    labels: Sequence[Hashable],
    places: np.ndarray,
    query_names: list[str],
) -> None:
    """Draw the graph. Early queries are dark, large and on top; what is never asked is grey."""
    from matplotlib.collections import LineCollection
    from matplotlib.ticker import MaxNLocator

    instance, depth = navigator.instance, navigator.depth
    late_first, deepest = np.argsort(-depth, kind="stable"), depth.max(initial=2)
    late_first = late_first[depth[late_first] > 0]
    emphasis = 1 + 3 * (1 - depth[late_first] / deepest) ** 3
    scale = min(1.0, 10 / np.sqrt(instance.n + 1))
    shared = {"rasterized": instance.n > _MOST_VECTORS}
    if instance.queries == "vertex":
        lines = LineCollection(
            list(places[instance.edges]), colors=LINE, lw=0.8 * scale**0.5, **shared
        )
        sizes = 30 * scale**1.5 * emphasis
        coloured = axes.scatter(*places[late_first].T, sizes, lw=0, zorder=3, **shared)
    else:
        unasked = list(places[instance.edges[depth == 0]])
        axes.add_collection(LineCollection(unasked, colors=LINE, lw=0.8 * scale**0.5, **shared))
        widths = 1.2 * scale**0.5 * emphasis
        lines = LineCollection(
            list(places[instance.edges[late_first]]), linewidths=widths, **shared
        )
        coloured = lines
        axes.scatter(*places.T, 12 * scale**2, INK, lw=0, zorder=3, **shared)
    coloured.set(array=depth[late_first], cmap=_COLOURS, clim=(1, deepest))
    axes.add_collection(lines)
    _name_vertices(axes, navigator, labels, places, query_names)
    ticks = MaxNLocator(integer=True)
    bar = axes.figure.colorbar(
        coloured, ax=axes, shrink=0.6, ticks=ticks, label="asked as query number"
    )
    bar.ax.invert_yaxis()
    axes.autoscale_view()
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()
