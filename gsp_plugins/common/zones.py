"""Instances with limits. A zone is a vertex that may not be queried; no two are neighbours."""

import numpy as np

from gsp import Instance


def searched(instance: Instance) -> np.ndarray:
    """Return which vertices the exact search is exponential in: all but the zones."""
    return instance.queryable if instance.queries == "vertex" else np.ones(instance.n, bool)


def search_size(instance: Instance) -> int:
    """Return how many vertices are `searched`."""
    return int(np.count_nonzero(searched(instance)))


def least_candidates(instance: Instance) -> np.ndarray:
    """Return the weight among which each vertex is surely asked, or 0 if it can be spared.

    A query and the zones beside it stay together until it is asked.
    """
    tails, heads = np.concatenate([instance.edges, instance.edges[:, ::-1]]).T
    beside = (instance.weight * ~instance.queryable)[heads]
    weight = instance.weight + np.bincount(tails, beside, instance.n)
    if instance.resolution is not None:
        weighted = (instance.weight > 0) + np.bincount(tails, beside > 0, instance.n)
        weight *= (weight > instance.resolution) & (weighted > 1)
    return weight * instance.queryable
