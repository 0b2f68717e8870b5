"""A new plan for the candidates that are left, when a query turns out to be impossible."""

import numpy as np

from gsp._engine.run import Run, checked_seed
from gsp._engine.solver import solve_instance
from gsp._engine.starts import find_good_tree
from gsp._model.clock import Clock
from gsp._model.instance import Objective
from gsp._model.place_tree import PlaceTree
from gsp._model.zones import contracted
from gsp._plugin.selection import select_oracle


def without_query(tree: PlaceTree, node: int, query: int, objective: Objective) -> PlaceTree:
    """Return a tree that leads to the same candidates as `node`, and never asks `query` there."""
    queryable = tree.places.queryable.copy()
    queryable[query] = False
    places, left = tree.places._replace(queryable=queryable), tree.subtree(node)
    reduction = contracted(places.within(left), 0, len(left))
    run = Run(checked_seed(0), Clock(None), 1, find_good_tree)
    oracle = select_oracle("auto")
    order = solve_instance(reduction.instance, oracle, run, True, None, objective).order
    asked = left[reduction.tree_of(reduction.outer_order(order)).order]
    answered = np.array(tree.path(node)[:-1], np.int64)
    return PlaceTree(places, tree.n, np.concatenate([answered, asked]), tree.edges_are_targets)
