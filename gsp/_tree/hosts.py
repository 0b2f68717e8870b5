"""A decision tree as a directed graph of a host library."""

from typing import Any

import numpy as np

from gsp._model.arrays import NONE
from gsp._model.forest import Forest, subtree_sums
from gsp._model.plan import Plan
from gsp._model.problem import Problem
from gsp._plugin.backend import GraphData
from gsp._plugin.registry import collect


def written_by(backend: str, problem: Problem, forest: Forest, plan: Plan | None) -> Any:
    """Return a vertex for each query that is asked. Under limits, the `plan` counts candidates."""
    asked, parent, size = np.sort(forest.order), forest.parent, forest.size
    if plan is not None:
        is_candidate = (np.arange(len(plan.is_asked)) < plan.n) | plan.edges_are_targets
        size = subtree_sums(plan.forest, is_candidate).astype(np.int64)[problem.first_query :]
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
