"""What one step of the recursion proves about the finished tree.

Let S(k) be the queries that an optimal tree asks among more than k weight. The optimum is half
the integral of c(S(k / 2)). A step from weight W down to W' is paid for by the part of that
integral inside its component and between W' and W. These parts never overlap, so the tree's factor
is the worst of its steps'. An infinite factor means that nothing is proved.
"""

import math

import numpy as np

from gsp._engine.answers import Reply
from gsp._model.instance import Instance
from gsp._model.parts import Remainder
from gsp._plugin.selection import NamedOracle

RATIO_FACTOR = 12 + 4 * math.sqrt(5)
_ROUNDING = 1e-9  # Claims are checked, and taken as exact, up to this relative error.
_DIGITS = 12  # Keeps 4 / (1 - slack) from printing as 4.1000000000000005.


def sides(oracle: NamedOracle, instance: Instance, reply: Reply, left: Remainder) -> np.ndarray:
    """Return 0 for the vertices of A, 1 for those of B and 2 for those of the separator."""
    if reply.side is None:
        of_component, totals = np.zeros(len(left.weight), np.int64), [0.0, 0.0]
        for component in np.argsort(-left.weight, kind="stable").tolist():
            lighter = of_component[component] = int(totals[1] < totals[0])
            totals[lighter] += left.weight[component]
        side = of_component[left.component]
    else:
        side = np.ones(instance.n, np.int64)
        side[reply.side] = 0
        ends = side[instance.edges[left.edges]]
        if np.any(ends[:, 0] != ends[:, 1]):
            raise oracle.wrong("an edge joins its side to the other side")
    if instance.queries == "vertex":
        side[reply.queries] = 2
    return side


def ratio(instance: Instance, queries: np.ndarray, side: np.ndarray) -> float:
    """Return c(S) / (w(A + S) w(B + S)), or infinity if a side weighs nothing."""
    product = instance.weight[side != 1].sum() * instance.weight[side != 0].sum()
    return float(instance.cost[queries].sum()) / float(product) if product > 0 else math.inf


def cut_factor(oracle: NamedOracle, found: float, bound: float) -> float:
    """Return how far a cut's ratio can be from the best, given the oracle's bound on that."""
    if bound > found * (1 + _ROUNDING):
        raise oracle.wrong(f"its ratio_bound {bound} is above its own cut's ratio {found}")
    if found <= bound * (1 + _ROUNDING):
        return 1.0
    return found / bound if bound > 0 else math.inf


def _separator_factor(
    oracle: NamedOracle, instance: Instance, slack: float, left: Remainder
) -> float:
    is_open = np.bincount(left.component) > 1 if instance.queries == "edge" else True
    heaviest = left.weight.max(where=is_open, initial=0)
    if heaviest > (1 + slack) / 2 * instance.weight.sum() * (1 + _ROUNDING):
        raise oracle.wrong("it left a heavier component than its separator_slack allows")
    return round(4 / (1 - slack), _DIGITS)


def step_factor(
    oracle: NamedOracle, instance: Instance, reply: Reply, left: Remainder, is_first: bool
) -> float:
    """Return the best factor that a reply proves. `is_first` says that no query came before."""
    if instance.has_limits and not is_first:  # The argument above needs the paper's model.
        return math.inf
    factors = [math.inf]
    if reply.tree_factor is not None:
        factors.append(reply.tree_factor * (1 if is_first else 2))
    if reply.separator_slack is not None:
        factors.append(_separator_factor(oracle, instance, reply.separator_slack, left))
    if reply.ratio_bound is not None:
        found = ratio(instance, reply.queries, sides(oracle, instance, reply, left))
        factors.append(RATIO_FACTOR * cut_factor(oracle, found, reply.ratio_bound))
    return min(factors)


def edges_of_heaviest(instance: Instance) -> np.ndarray:
    """Return the edges that isolate the heaviest vertex."""
    vertex = instance.weight.argmax()
    return instance.edge_ids[instance.indptr[vertex] : instance.indptr[vertex + 1]]


def must_isolate(instance: Instance, reply: Reply, left: Remainder, factor: float) -> bool:
    """Say whether a ratio cut of edges fails to earn its factor.

    A vertex with over half the weight rules out the balanced cut that the paper's proof compares
    with. What pays for the step then is that vertex's edges. If they do not cover this cut,
    asking them instead costs a factor of 4 at most.
    """
    total = instance.weight.sum()
    if instance.queries == "vertex" or instance.weight.max() <= total / 2:
        return False
    if reply.ratio_bound is None or reply.tree_factor is not None or factor == math.inf:
        return False
    shed = np.delete(left.weight, left.weight.argmax()).sum()
    allowance = factor / 2 * shed * instance.cost[edges_of_heaviest(instance)].sum()
    return bool(total * instance.cost[reply.queries].sum() > allowance)
