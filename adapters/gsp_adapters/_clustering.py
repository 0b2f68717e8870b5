"""What the clustering adapters share."""

from typing import Any

import numpy as np

import gsp


def vertex_weights(vertex_weight: Any, n: int, edges: Any, strengths: Any) -> np.ndarray | None:
    """Return the weighted degrees without self-loops, or None for plain Dasgupta cost."""
    if not isinstance(vertex_weight, str) or vertex_weight not in ("degree", "uniform"):
        raise ValueError(f"vertex_weight must be 'degree' or 'uniform', not {vertex_weight!r}")
    if vertex_weight == "uniform":
        return None
    edges = np.array(edges, np.int64).reshape(-1, 2)
    try:
        strengths = np.where(edges[:, 0] == edges[:, 1], 0, np.array(strengths, float))
    except (TypeError, ValueError):
        return None  # gsp.solve will name the bad edge, which helps more than naming a degree.
    is_valid = np.all(np.isfinite(strengths) & (strengths >= 0))
    return np.bincount(edges.ravel(), strengths.repeat(2), n) if is_valid else None


def component_count(tree: gsp.DecisionTree) -> int:
    """Return how many components the graph of an edge-query tree has."""
    return int(tree.labels(max_weight=np.inf).max(initial=-1)) + 1
