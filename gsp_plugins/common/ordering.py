"""The order in which to ask a separator."""

import numpy as np

from gsp import Context, Instance


def in_heuristic_order(instance: Instance, queries: np.ndarray, context: Context) -> np.ndarray:
    """Return some queries in the order in which a good tree of the instance asks them."""
    order = context.heuristic(instance)[0]
    return order[np.isin(order, queries)]
