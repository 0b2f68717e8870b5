"""Trees as Newick text."""

import re
from collections.abc import Callable, Hashable, Sequence

import numpy as np

from gsp._clusters.hierarchy import Hierarchy
from gsp._model.arrays import NONE
from gsp._model.navigation import Navigator
from gsp._model.spelling import plain

_PLAIN = re.compile(r"[A-Za-z0-9.+-]+")  # An underscore is not: readers turn it into a blank.


def _quoted(label: Hashable) -> str:
    text = str(plain(label))
    return text if _PLAIN.fullmatch(text) else "'" + text.replace("'", "''") + "'"


def _nested(root: int, children: Callable[[int], list[int]], caption: Callable[[int], str]) -> str:
    pieces: list[str] = []
    stack: list[int | str] = [";", root]
    while stack:
        item = stack.pop()
        if isinstance(item, str):
            pieces.append(item)
            continue
        stack.append(caption(item))
        if below := children(item):
            stack.append(")")
            for child in reversed(below):
                stack += [child, ","]
            stack[-1] = "("
    return "".join(pieces)


def newick_of_queries(navigator: Navigator, labels: Sequence[Hashable]) -> str:
    """Write a vertex-query tree. Several roots hang under one unnamed node."""
    roots = navigator.children(NONE)
    return _nested(
        int(roots[0]) if len(roots) == 1 else NONE,
        lambda query: navigator.children(query).tolist(),
        lambda query: "" if query == NONE else _quoted(labels[query]),
    )


def newick_of_clusters(hierarchy: Hierarchy, labels: Sequence[Hashable]) -> str:
    """Write a dendrogram, with the differences of its heights as branch lengths."""
    n = hierarchy.n
    if n == 0:
        return ";"
    height, root = np.concatenate([np.zeros(n), hierarchy.height]), 2 * n - 2
    length = np.zeros(len(height))
    length[hierarchy.children] = height[n:, None] - height[hierarchy.children]

    def caption(node: int) -> str:
        name = _quoted(labels[node]) if node < n else ""
        return name if node == root else f"{name}:{float(length[node])!r}"

    return _nested(
        root, lambda node: hierarchy.children[node - n].tolist() if node >= n else [], caption
    )
