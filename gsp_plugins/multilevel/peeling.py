"""Going straight for the few vertices that hold most of the weight, one after another.

Cuts must shed a good share of the weight, so they never do this. Where the weight is concentrated
it is cheaper than any cut, and spares a long run of cuts that each leave most of the graph.
"""

import numpy as np

from gsp import Instance
from gsp_plugins.common.components import components_after

_FEW = 0.02  # This share of the vertices...
_MOST = 0.5  # ...must hold this share of the weight.
_LEAST_PEELED = 0.25  # Of the weight. A run of smaller peelings would take quadratic time.
_MOST_LINKS = 0.5  # Edges among the targets, for each. With more, one query can part many.
_LEAST_PROGRESS = 1e-12  # Less is rounding error.


def is_concentrated(instance: Instance) -> bool:
    """Say whether peeling is worth a thought."""
    weight, few = instance.weight, int(_FEW * instance.n)
    least = _MOST * weight.sum()
    if instance.has_limits or few * weight.max() < least:
        return False
    return bool(np.partition(weight, -few)[-few:].sum() >= least)


def _targets(instance: Instance) -> tuple[np.ndarray, np.ndarray]:
    """Return the vertices with weight, the most urgent first, and what isolating each costs."""
    cost, targets = instance.cost, np.flatnonzero(instance.weight)
    if instance.queries == "edge":
        cost = np.bincount(instance.edges.ravel(), cost.repeat(2), instance.n)
    with np.errstate(over="ignore"):
        targets = targets[np.argsort(cost[targets] / instance.weight[targets], kind="stable")]
    return targets, cost[targets]


def _price_of_progress(instance: Instance, cut: np.ndarray) -> float:
    """Return a cut's cost over the share of the pairs of targets that it parts."""
    share = instance.weight / instance.weight.sum()
    if instance.queries == "vertex":
        share[cut] = 0
    progress = 1 - float((np.bincount(components_after(instance, cut), share) ** 2).sum())
    return float(instance.cost[cut].sum()) / max(progress, _LEAST_PROGRESS)


def _queries_around(instance: Instance, targets: np.ndarray) -> np.ndarray:
    """Return the queries that isolate these vertices in turn."""
    if instance.queries == "vertex":
        return targets
    rank = np.full(instance.n, len(targets))
    rank[targets] = np.arange(len(targets))
    edge_rank = rank[instance.edges].min(axis=1)
    return np.argsort(edge_rank, kind="stable")[: np.count_nonzero(edge_rank < len(targets))]


def peeling_before(instance: Instance, cut: np.ndarray) -> np.ndarray:
    """Return the queries that isolate targets for as long as that is better value than a cut.

    A target with the share x of the remaining weight is in about 2x of the pairs.
    """
    targets, cost = _targets(instance)
    weight = instance.weight[targets]
    remaining = weight[::-1].cumsum()[::-1]
    with np.errstate(over="ignore"):
        pays = cost / 2 <= _price_of_progress(instance, cut) * (weight / remaining)
    count = int(np.append(pays, False).argmin())
    is_peeled = np.zeros(instance.n, bool)
    is_peeled[targets[:count]] = True
    is_scattered = is_peeled[instance.edges].all(axis=1).sum() <= _MOST_LINKS * count
    is_enough = weight[:count].sum() >= _LEAST_PEELED * remaining[0]
    return _queries_around(instance, targets[: count if is_scattered and is_enough else 0])
