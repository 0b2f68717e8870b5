"""A new plan for the candidates that are left, when a query turns out to be impossible."""

import numpy as np

from gsp._engine.run import Run, checked_seed
from gsp._engine.solver import solve_instance
from gsp._engine.starts import find_good_tree
from gsp._model.clock import Clock
from gsp._model.forest import asked_in, forest_of
from gsp._model.plan import Plan
from gsp._model.zones import reduced
from gsp._plugin.selection import select_oracle


def without_query(plan: Plan, node: int, query: int) -> Plan:
    """Return a plan that leads to the same candidates as `node`, and never asks `query` there."""
    queryable = plan.places.queryable.copy()
    queryable[query] = False
    places, left = plan.places._replace(queryable=queryable), plan.candidates(node)
    instance, _, place = reduced(places.within(left))
    run = Run(checked_seed(0), Clock(None), 1, find_good_tree)
    forest = forest_of(
        instance, solve_instance(instance, select_oracle("auto"), run, True, None).order
    )
    asked = left[place[forest.order[asked_in(instance, forest)[forest.order]]]]
    answered = np.array(plan.path(node)[:-1], np.int64)
    return Plan(places, plan.n, np.concatenate([answered, asked]), plan.edges_are_targets)
