"""Drawing a decision tree, or a dendrogram, from left to right so that labels can be read."""

import itertools
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np

from gsp._model.navigation import Navigator
from gsp._plot.canvas import FONT_SIZE, INK, LINE, PLAIN, short
from gsp._plot.folding import COLUMN_GAP, Box, column_widths, fold

_OPEN = {"boxstyle": "round,pad=0.3", "facecolor": "#dcebf7", "edgecolor": INK, "linewidth": 0.6}
_FOLDED = {"boxstyle": "square,pad=0.2", "facecolor": "white", "edgecolor": "none"}
_CHARACTER_WIDTH = 0.56 * FONT_SIZE / 72  # Inches.


def _draw_box(axes: Any, box: Box, left: np.ndarray, rows: Iterator[int]) -> float:
    """Draw a box after its children, and return its row. Folding has bounded the depth."""
    below = [_draw_box(axes, child, left, rows) for child in box.children]
    row = (below[0] + below[-1]) / 2 if below else next(rows)
    x, next_x = left[box.column], left[box.column + 1]
    for child_row in below:
        elbow = next_x - COLUMN_GAP / 3
        axes.plot([x, elbow, elbow, next_x], [row, row, child_row, child_row], color=LINE, lw=0.9)
    style = {"color": "#66727d", "style": "italic"} if box.is_folded else {"color": INK}
    bbox = _FOLDED if box.is_folded else _OPEN
    axes.text(x, row, box.text, va="center", bbox=bbox, **style, **PLAIN)
    return row


def draw_queries(axes: Any, navigator: Navigator, labels: Sequence[Hashable], rows: int) -> None:
    """Draw a vertex-query tree."""
    inches = axes.get_window_extent().width / axes.figure.dpi
    top = fold(navigator, labels, rows, inches / _CHARACTER_WIDTH)
    left, counter = np.cumsum([0, *column_widths(top)]), itertools.count()
    for root in top.children:
        _draw_box(axes, root, left, counter)
    axes.set(xlim=(-1, left[-1]), ylim=(next(counter), -1))
    axes.set_axis_off()


def draw_dendrogram(axes: Any, linkage: np.ndarray, labels: Sequence[Hashable], rows: int) -> None:
    """Draw the last merges of a linkage."""
    from scipy.cluster.hierarchy import dendrogram

    n, leaves = len(labels), list(range(len(labels)))
    if n > 1:
        shape = dendrogram(linkage, rows, "lastp", no_plot=True, leaf_label_func=str)
        leaves = [int(node) for node in shape["ivl"]]
        for heights, places in zip(shape["dcoord"], shape["icoord"], strict=True):
            axes.plot(heights, (np.array(places) - 5) / 10, color=INK, lw=0.9)  # scipy's spacing.
    names = [short(labels[v]) if v < n else f"{linkage[v - n, 3]:.0f} vertices" for v in leaves]
    axes.set_yticks(range(len(names)), names, **PLAIN)
    axes.tick_params(axis="y", length=0, labelleft=False, labelright=True)
    axes.set(xlim=(1.03 * linkage[:, 2].max(initial=0) or 1, 0), ylim=(len(names), -1))
    axes.set_xlabel("weight of the cluster")
    axes.spines[["left", "top", "right"]].set_visible(False)
