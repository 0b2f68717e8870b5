"""Drawing a decision tree, or a dendrogram, from left to right so that labels can be read."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from gsp._model.navigation import Navigator
from gsp._plot.canvas import FONT_SIZE, INK, LINE, PLAIN, short
from gsp._plot.folding import COLUMN_GAP, Box, column_widths, fold

_OPEN = {"boxstyle": "round,pad=0.3", "facecolor": "#dcebf7", "edgecolor": INK, "linewidth": 0.6}
_FOLDED = {"boxstyle": "square,pad=0.2", "facecolor": "white", "edgecolor": "none"}
_CHARACTER_WIDTH = 0.56 * FONT_SIZE / 72  # Inches.


def _placed(top: Box) -> dict[Box, float]:
    """Return the row of each box below `top`, children first. Leaves take rows 0, 1, 2, ..."""
    boxes, waiting = [], list(top.children)
    while waiting:
        boxes.append(waiting.pop())
        waiting += boxes[-1].children
    row: dict[Box, float] = {}
    leaves = 0
    for box in reversed(boxes):
        if box.children:
            row[box] = (row[box.children[0]] + row[box.children[-1]]) / 2
        else:
            row[box], leaves = leaves, leaves + 1
    return row


def _draw_box(axes: Any, box: Box, left: np.ndarray, row: float, below: list[float]) -> None:
    """Draw a box, and the lines to its children in the rows `below`."""
    x, next_x = left[box.column], left[box.column + 1]
    for child_row in below:
        elbow = next_x - COLUMN_GAP / 3
        axes.plot([x, elbow, elbow, next_x], [row, row, child_row, child_row], color=LINE, lw=0.9)
    style = {"color": "#66727d", "style": "italic"} if box.is_folded else {"color": INK}
    bbox = _FOLDED if box.is_folded else _OPEN
    axes.text(x, row, box.text, va="center", bbox=bbox, **style, **PLAIN)


def draw_queries(axes: Any, navigator: Navigator, labels: Sequence[Hashable], rows: int) -> None:
    """Draw a tree of queries."""
    inches = axes.get_window_extent().width / axes.figure.dpi
    top = fold(navigator, labels, rows, inches / _CHARACTER_WIDTH)
    left, placed = np.cumsum([0, *column_widths(top)]), _placed(top)
    for box, row in placed.items():
        _draw_box(axes, box, left, row, [placed[child] for child in box.children])
    axes.set(xlim=(-1, left[-1]), ylim=(max(placed.values(), default=-1) + 1, -1))
    axes.set_axis_off()


def _shown_leaves(linkage: np.ndarray, n: int, first_merge: int) -> list[int]:
    """Return the clusters that the merges from `first_merge` on join, in the order of drawing."""
    leaves, waiting = [], [2 * n - 2] if n else []
    while waiting:
        node = waiting.pop()
        if node < n + first_merge:
            leaves.append(node)
        else:
            waiting += [int(linkage[node - n, 1]), int(linkage[node - n, 0])]
    return leaves


def draw_dendrogram(axes: Any, linkage: np.ndarray, labels: Sequence[Hashable], rows: int) -> None:
    """Draw the last merges of a linkage."""
    n = len(labels)
    first_merge = max(n - rows, 0)
    leaves = _shown_leaves(linkage, n, first_merge)
    place = {node: (0.0, float(row)) for row, node in enumerate(leaves)}
    for merge in range(first_merge, n - 1):
        one, other, height = linkage[merge, :3]
        (x, y), (other_x, other_y) = place[int(one)], place[int(other)]
        axes.plot([x, height, height, other_x], [y, y, other_y, other_y], color=INK, lw=0.9)
        place[n + merge] = height, (y + other_y) / 2
    names = [short(labels[v]) if v < n else f"{linkage[v - n, 3]:.0f} vertices" for v in leaves]
    axes.set_yticks(range(len(names)), names, **PLAIN)
    axes.tick_params(axis="y", length=0, labelleft=False, labelright=True)
    axes.set(xlim=(1.03 * linkage[:, 2].max(initial=0) or 1, 0), ylim=(len(names), -1))
    axes.set_xlabel("weight of the cluster")
    axes.spines[["left", "top", "right"]].set_visible(False)
