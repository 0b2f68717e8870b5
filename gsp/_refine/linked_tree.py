"""A vertex-query decision tree that can be edited in place."""

from typing import NamedTuple

import numpy as np

from gsp._model.arrays import NONE
from gsp._model.forest import vertex_forest
from gsp._model.instance import Instance
from gsp.kernels import inline, kernel

_DRIFT = 1e-10  # Running totals of weights are off by less than this share.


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
    has_limits: bool  # If not, the next two are never read.
    queryable: np.ndarray  # The other vertices are zones, and stay leaves.
    final_mass: np.ndarray  # With candidates this light, a vertex is not asked.


@inline
def waived(tree: LinkedTree, vertex: int, mass: float) -> float:
    """Return what the stopping rule saves on a vertex whose candidates weigh `mass`."""
    return tree.cost[vertex] * mass if mass <= tree.final_mass[vertex] else 0.0


@inline
def is_zone(tree: LinkedTree, vertex: int) -> bool:
    """Say whether a vertex may not be asked."""
    return tree.has_limits and not tree.queryable[vertex]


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


def _final_masses(instance: Instance) -> np.ndarray:
    """A query's candidates hold itself and the zones around it. If one is all, the search ends."""
    if instance.resolution is None:
        return np.zeros(instance.n)
    final, ends = np.maximum(instance.weight, instance.resolution), instance.edges
    of_zones = instance.weight * ~instance.queryable
    np.maximum.at(final, ends.ravel(), of_zones[ends[:, ::-1]].ravel())
    return final * (1 + _DRIFT)


def linked_tree(instance: Instance, order: np.ndarray) -> LinkedTree:
    """Return the tree of an order of the vertices."""
    forest, links = vertex_forest(instance, order)
    graph = instance.indptr, instance.indices, instance.cost
    parent, first_child, after, before = np.full((4, instance.n + 1), NONE)
    limits = instance.has_limits, instance.queryable, _final_masses(instance)
    totals = forest.mass, forest.size, links
    tree = LinkedTree(*graph, parent, first_child, after, before, *totals, *limits)
    _link(tree, forest.parent)
    return tree


def order_of(tree: LinkedTree) -> np.ndarray:
    """Return the vertices, each before its descendants."""
    order = np.empty(len(tree.cost), np.int64)
    _preorder(tree, order)
    return order
