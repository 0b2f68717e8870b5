"""Instances with limits. A zone is a vertex that may not be queried; no two are neighbours."""

import numpy as np

from gsp import Instance


def searched(instance: Instance) -> np.ndarray:
    """Return which vertices the exact search is exponential in: all but the zones."""
    return instance.queryable if instance.queries == "vertex" else np.ones(instance.n, bool)


def search_size(instance: Instance) -> int:
    """Return how many vertices are `searched`."""
    return int(np.count_nonzero(searched(instance)))
