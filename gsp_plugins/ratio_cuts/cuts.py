"""A cut as one side for each vertex. With edge queries S is the edges between A and B."""

import math
import sys
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from gsp import Instance
from gsp_plugins.common.components import components_after

A, B, S = 0, 1, 2


class RatedCut(NamedTuple):
    """A cut and its ratio."""

    side: np.ndarray
    ratio: float


def queries_of(instance: Instance, side: np.ndarray) -> np.ndarray:
    """Return the separator."""
    if instance.queries == "vertex":
        return np.flatnonzero(side == S)
    return np.flatnonzero(side[instance.edges[:, 0]] != side[instance.edges[:, 1]])


def quotient(above: list[float], below: list[float]) -> float:
    """Return one product over another, with no underflow or overflow on the way."""
    exact = Fraction(math.prod(map(Fraction, above)), math.prod(map(Fraction, below)))
    return float(exact) if exact <= sys.float_info.max else math.inf


def largest_product(instance: Instance) -> float:
    """Return a ceiling on w(A + S) w(B + S), for weights that add up to 1.

    With edge queries one side lacks the heaviest vertex, and can be very light.
    """
    if instance.queries == "vertex":
        return 1.0
    return min(1.0, 2 * float(np.delete(instance.weight, instance.weight.argmax()).sum()))


def rated(instance: Instance, side: np.ndarray) -> RatedCut:
    """Return a cut with its ratio, which is infinite if a side weighs nothing."""
    one, other = (float(instance.weight[side != each].sum()) for each in (A, B))
    cost = float(instance.cost[queries_of(instance, side)].sum())
    return RatedCut(side, quotient([cost], [one, other]) if one and other else math.inf)


def better(one: RatedCut, other: RatedCut) -> RatedCut:
    """Return the cut of lower ratio, or the first of equals."""
    return other if other.ratio < one.ratio else one


def dealt(instance: Instance, asked: np.ndarray) -> RatedCut:
    """Return the cut that deals the components left by some queries to the lighter side."""
    component, weight = components_after(instance, asked), instance.weight.copy()
    if instance.queries == "vertex":
        weight[asked] = 0
    weights = np.bincount(component, weight)
    side_of, totals = np.empty(len(weights), np.int64), [0.0, 0.0]
    for index in np.argsort(-weights, kind="stable").tolist():
        side_of[index] = lighter = B if totals[B] < totals[A] else A
        totals[lighter] += weights[index]
    side = side_of[component]
    if instance.queries == "vertex":
        side[asked] = S
    return rated(instance, side)


def one_vertex_cut(instance: Instance) -> RatedCut:
    """Return the best cut that only sets a vertex apart. It fixes the scale of the problem."""
    weight = instance.weight
    if instance.queries == "vertex":
        cost, product = instance.cost, weight
    else:
        cost = np.bincount(instance.edges.ravel(), instance.cost.repeat(2), instance.n)
        rest = weight.sum() - weight
        rest[weight.argmax()] = np.delete(weight, weight.argmax()).sum()  # Avoids cancellation.
        product = weight * rest
    side = np.full(instance.n, B)
    with np.errstate(over="ignore"):
        side[(product / cost).argmax()] = S if instance.queries == "vertex" else A
    return rated(instance, side)
