"""A vertex-query decision tree that can be edited in place."""

from typing import NamedTuple

import numpy as np

from gsp._model.arrays import NONE
from gsp._model.forest import vertex_forest
from gsp._model.instance import Instance
from gsp.kernels import goes_on, inline, kernel

_DRIFT = 1 + 1e-10  # Running totals of weights are off by less than this factor.


class LinkedTree(NamedTuple):
    """The graph and its tree. Node n is a stand-in parent of the roots."""

    indptr: np.ndarray
    indices: np.ndarray
    cost: np.ndarray
    parent: np.ndarray
    first_child: np.ndarray
    next_sibling: np.ndarray
    previous_sibling: np.ndarray
    mass: np.ndarray  # Weight of each subtree.
    size: np.ndarray  # Vertices in each subtree.
    links: np.ndarray  # Edges between each subtree and its parent; positive in a valid tree.
    queryable: np.ndarray  # The other vertices are zones, and stay leaves.
    lone_mass: np.ndarray  # If a vertex's candidates weigh no more, one of them has it all.
    resolution: float


@inline
def waived(tree: LinkedTree, vertex: int, mass: float) -> float:
    """Return what the stopping rule saves on a vertex whose candidates weigh `mass`."""
    holders = 1 + (mass > tree.lone_mass[vertex])
    return 0.0 if goes_on(mass, holders, tree.resolution) else tree.cost[vertex] * mass


@inline
def is_zone(tree: LinkedTree, vertex: int) -> bool:
    """Say whether a vertex may not be asked."""
    return not tree.queryable[vertex]


@inline
def attach(tree: LinkedTree, node: int, parent: int) -> None:
    """Make a node that has no parent the first child of another."""
    sibling = tree.first_child[parent]
    tree.parent[node] = parent
    tree.first_child[parent] = node
    tree.next_sibling[node] = sibling
    tree.previous_sibling[node] = NONE
    if sibling != NONE:
        tree.previous_sibling[sibling] = node


@inline
def move(tree: LinkedTree, node: int, parent: int) -> None:
    """Hang a node, with its subtree, under another parent. Totals are the caller's to mend."""
    before, after = tree.previous_sibling[node], tree.next_sibling[node]
    if before == NONE:
        tree.first_child[tree.parent[node]] = after
    else:
        tree.next_sibling[before] = after
    if after != NONE:
        tree.previous_sibling[after] = before
    attach(tree, node, parent)


@inline
def next_in_subtree(tree: LinkedTree, node: int, top: int) -> int:
    """Return the node after `node` in a preorder of the subtree of `top`, or NONE."""
    if tree.first_child[node] != NONE:
        return tree.first_child[node]
    while node != top:
        if tree.next_sibling[node] != NONE:
            return tree.next_sibling[node]
        node = tree.parent[node]
    return NONE


@kernel
def _link(tree: LinkedTree, parent: np.ndarray) -> None:
    n = len(parent)
    for node in range(n):
        attach(tree, node, n if parent[node] == NONE else parent[node])


@kernel
def _preorder(tree: LinkedTree, order: np.ndarray) -> None:
    node = n = len(order)
    for position in range(n):
        node = order[position] = next_in_subtree(tree, node, n)


def _lone_masses(instance: Instance) -> np.ndarray:
    """A query's candidates hold itself and the zones around it. Return the heaviest of those."""
    heaviest, zones = instance.weight.copy(), np.flatnonzero(~instance.queryable[instance.indices])
    beside = np.searchsorted(instance.indptr, zones, side="right") - 1
    np.maximum.at(heaviest, beside, instance.weight[instance.indices[zones]])
    return heaviest


def linked_tree(instance: Instance, order: np.ndarray) -> LinkedTree:
    """Return the tree of an order of the vertices."""
    forest, links = vertex_forest(instance, order)
    graph = instance.indptr, instance.indices, instance.cost
    parent, first_child, after, before = np.full((4, instance.n + 1), NONE)
    limits = instance.queryable, _lone_masses(instance) * _DRIFT, instance.stop_weight * _DRIFT
    totals = forest.mass, forest.size, links
    tree = LinkedTree(*graph, parent, first_child, after, before, *totals, *limits)
    _link(tree, forest.parent)
    return tree


def order_of(tree: LinkedTree) -> np.ndarray:
    """Return the vertices, each before its descendants."""
    order = np.empty(len(tree.cost), np.int64)
    _preorder(tree, order)
    return order
