"""What one step of the recursion proves about the finished tree.

Let S(k) be the queries that an optimal tree asks among more than k weight. The optimum is half
the integral of c(S(k / 2)). A step from weight W down to W' is paid for by the part of that
integral inside its component and between W' and W. These parts never overlap, so the tree's factor
is the worst of its steps'. An infinite factor means that nothing is proved.
docs/guarantees.md has the proofs.
"""

import math
import sys
from fractions import Fraction

import numpy as np

from gsp._engine.answers import Reply
from gsp._model.instance import Instance
from gsp._model.parts import Remainder
from gsp._plugin.selection import NamedOracle

RATIO_FACTOR = 9.0  # Twice 9 / 2: a separator into halves is a cut with a product >= 2 W^2 / 9.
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


def ratio(instance: Instance, queries: np.ndarray, side: np.ndarray) -> Fraction | float:
    """Return c(S) / (w(A + S) w(B + S)), or infinity if a side weighs nothing.

    It is a fraction, because both the product and the quotient can leave the range of floats.
    """
    product = math.prod(Fraction(instance.weight[side != other].sum()) for other in (0, 1))
    return Fraction(instance.cost[queries].sum()) / product if product else math.inf


def as_float(value: Fraction | float) -> float:
    """Return the nearest float, except that nothing positive becomes 0."""
    if value > sys.float_info.max:
        return math.inf
    return max(float(value), math.ulp(0)) if value else 0.0


def as_bound(value: Fraction | float) -> float:
    """Return a lower bound as a float. Below the normal floats, rounding may have raised it."""
    return float(min(value, sys.float_info.max)) if value >= sys.float_info.min else 0.0


def cut_factor(oracle: NamedOracle, found: Fraction | float, bound: float) -> float:
    """Return how far a cut's ratio can be from the best, given the oracle's bound on that."""
    if not as_bound(bound):
        return math.inf if found else 1.0
    factor = math.inf if found == math.inf else as_float(found / Fraction(bound))
    if factor < 1 - _ROUNDING:
        own = as_float(found)
        raise oracle.wrong(f"its ratio_bound {bound} is above its own cut's ratio {own}")
    return 1.0 if factor <= 1 + _ROUNDING else factor


def _separator_factor(
    oracle: NamedOracle, instance: Instance, slack: float, left: Remainder
) -> float:
    is_open = np.bincount(left.component) > 1 if instance.queries == "edge" else True
    heaviest = left.weight.max(where=is_open, initial=0)
    if heaviest > (1 + slack) / 2 * instance.weight.sum() * (1 + _ROUNDING):
        raise oracle.wrong("it left a heavier component than its separator_slack allows")
    return round(4 / (1 - slack), _DIGITS)


def _has_heavy_vertex(instance: Instance) -> bool:
    """Say whether a vertex that no query removes has over half the weight."""
    return instance.queries == "edge" and bool(2 * instance.weight.max() > instance.weight.sum())


def step_factor(
    oracle: NamedOracle, instance: Instance, reply: Reply, left: Remainder, is_first: bool
) -> float:
    """Return the best factor that a reply proves. `is_first` says that no query came before."""
    factors = [math.inf]
    if reply.tree_factor is not None:
        factors.append(reply.tree_factor * (1 if is_first else 2))
    if reply.separator_slack is not None:
        factors.append(_separator_factor(oracle, instance, reply.separator_slack, left))
    if reply.ratio_bound is not None:
        found = ratio(instance, reply.queries, sides(oracle, instance, reply, left))
        factor = RATIO_FACTOR * cut_factor(oracle, found, reply.ratio_bound)
        # Beside a heavy vertex this rests on `must_isolate`, which leaves whole strategies alone.
        if reply.tree_factor is None or not _has_heavy_vertex(instance):
            factors.append(factor)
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
    if not _has_heavy_vertex(instance):
        return False
    if reply.ratio_bound is None or reply.tree_factor is not None or factor == math.inf:
        return False
    shed = Fraction(np.delete(left.weight, left.weight.argmax()).sum())
    cover = shed * Fraction(instance.cost[edges_of_heaviest(instance)].sum())
    paid = Fraction(instance.weight.sum()) * Fraction(instance.cost[reply.queries].sum())
    return paid > Fraction(factor) / 2 * cover
