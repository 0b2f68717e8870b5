"""A lower bound on the worst case.

Under any weights, the dearest search costs at least what the average one does. So a bound on the
cost of any component, over its weight, will do. It takes equal weights where it can.
"""

import numpy as np

from gsp._engine.bounds import lower_bound
from gsp._engine.worst.lowering import highest_first, proved_trees
from gsp._model.clock import Clock
from gsp._model.forest import forest_of, payments
from gsp._model.instance import Instance


def least_height(instance: Instance, order: np.ndarray, clock: Clock, n_jobs: int | None) -> float:
    """Return a bound, up to relative rounding, from the highest component of a tree."""
    for (highest, _), tree, _ in highest_first(instance, order):
        if tree.height == 0:
            break
        if proved := proved_trees(highest):
            return proved[0]
        if highest.resolution is None:  # Otherwise other weights would end the searches elsewhere.
            highest = highest._revalued(highest.cost, np.ones(highest.n), None)
        paid = payments(highest, forest_of(highest, tree.order))
        dearest_query = float(highest.cost[highest.least_stakes > 0].max(initial=0))
        return max(dearest_query, lower_bound(highest, paid, clock, n_jobs) / highest.weight.sum())
    return 0.0
