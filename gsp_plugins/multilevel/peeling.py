"""Going straight for the few vertices that have weight, one after another.

Cuts must shed a good share of the weight, so they never do this. Where weights are rare it is
cheaper than any cut, and spares a long run of cuts that each leave most of the graph.
"""

import numpy as np

from gsp import Instance
from gsp_plugins.common.components import components_after

_RARE = 0.02  # Share of the vertices.


def has_rare_weights(instance: Instance) -> bool:
    """Say whether peeling is worth a thought."""
    return not instance.has_limits and int(np.count_nonzero(instance.weight)) < _RARE * instance.n


def _targets(instance: Instance) -> tuple[np.ndarray, np.ndarray]:
    """Return the vertices with weight, the most urgent first, and what isolating each costs."""
    cost, targets = instance.cost, np.flatnonzero(instance.weight)
    if instance.queries == "edge":
        cost = np.bincount(instance.edges.ravel(), cost.repeat(2), instance.n)
    with np.errstate(over="ignore"):
        targets = targets[np.argsort(cost[targets] / instance.weight[targets], kind="stable")]
    return targets, cost[targets]


def _cost_of_peeling(weight: np.ndarray, cost: np.ndarray, component: np.ndarray) -> float:
    """Return what it costs at most to peel some targets in turn, each within its component."""
    order = np.argsort(component, kind="stable")[::-1]
    total = weight[order].cumsum()
    first = np.searchsorted(-component[order], -component[order])
    return float((cost[order] * (total - (total - weight[order])[first])).sum())


def peeling_instead_of(instance: Instance, cut: np.ndarray) -> np.ndarray | None:
    """Return the queries that peel all targets, if that beats making the cut before peeling."""
    targets, cost = _targets(instance)
    weight = instance.weight[targets]
    after_cut = _cost_of_peeling(weight, cost, components_after(instance, cut)[targets])
    if instance.cost[cut].sum() * weight.sum() + after_cut < _cost_of_peeling(
        weight, cost, 0 * targets
    ):
        return None
    if instance.queries == "vertex":
        return targets
    rank = np.full(instance.n, len(targets))
    rank[targets] = np.arange(len(targets))
    edge_rank = rank[instance.edges].min(axis=1)
    return np.argsort(edge_rank, kind="stable")[: np.count_nonzero(edge_rank < len(targets))]
