"""Connected components of an instance, and the instance that one of them induces."""

import numpy as np

from gsp import Instance

NO_QUERIES = np.empty(0, np.int64)


def components_after(instance: Instance, asked: np.ndarray = NO_QUERIES) -> np.ndarray:
    """Return each vertex's component once some queries are answered. A queried one is alone."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    tails, heads = instance.edges[surviving_edges(instance, asked)].T
    graph = coo_array((np.ones(len(tails), bool), (tails, heads)), shape=(instance.n, instance.n))
    return connected_components(graph, directed=False)[1]


def surviving_edges(instance: Instance, asked: np.ndarray) -> np.ndarray:
    """Return a mask of the edges that some queries leave."""
    is_open = np.ones(len(instance.cost), bool)
    is_open[asked] = False
    return is_open if instance.queries == "edge" else is_open[instance.edges].all(axis=1)


def induced(instance: Instance, is_kept: np.ndarray, asked: np.ndarray) -> Instance:
    """Return what some queries leave of the vertices in a mask."""
    edges = surviving_edges(instance, asked) & is_kept[instance.edges].all(axis=1)
    return Instance(
        (np.cumsum(is_kept) - 1)[instance.edges[edges]],
        instance.cost[edges if instance.queries == "edge" else is_kept],
        instance.weight[is_kept],
        instance.queries,
    )
