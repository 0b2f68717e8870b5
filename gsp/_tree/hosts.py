"""A decision tree as a directed graph of a host library."""

from typing import Any

import numpy as np

from gsp._model.arrays import NONE
from gsp._model.forest import Forest, subtree_sums
from gsp._model.place_tree import PlaceTree
from gsp._model.problem import Problem
from gsp._plugin.backend import GraphData
from gsp._plugin.registry import collect


def written_by(backend: str, problem: Problem, forest: Forest, tree: PlaceTree) -> Any:
    """Return a vertex for each query that is asked."""
    asked, parent = np.sort(forest.order), forest.parent
    is_candidate = np.asarray(tree.can_be_target(np.arange(len(tree.is_asked))))
    size = subtree_sums(tree.forest, is_candidate)[problem.query_places]
    below = forest.order[parent[forest.order] != NONE]
    attributes = {
        "cost": problem.cost[asked].tolist(),
        "candidates": size[asked].tolist(),
        "candidate_weight": problem.masses(forest)[asked].tolist(),
    }
    arcs = np.searchsorted(asked, np.column_stack([parent[below], below]))
    labels = [problem.query_labels[query] for query in asked.tolist()]
    data = GraphData(labels, arcs, directed=True, vertex_attributes=attributes)
    return collect("gsp_backends")[backend].write(data)
