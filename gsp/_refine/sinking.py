"""Asking a vertex later: pricing and making the moves down into its own subtree.

Only the paths from the vertex down to its neighbours matter. Their nodes pass above it one at
a time, and each takes along those of its subtrees that hold no neighbour.
"""

from typing import NamedTuple

import numpy as np

from gsp._model.arrays import NONE
from gsp._refine.linked_tree import LinkedTree, is_zone, move, waived
from gsp._refine.paths import Paths, add_path, new_paths
from gsp.kernels import Heap, heap_clear, heap_pop, heap_set, helper, inline, new_heap, random_unit


class Descent(NamedTuple):
    """Scratch arrays over the nodes on the paths."""

    paths: Paths
    neighbours: np.ndarray  # Of the sinking vertex in each subtree.
    shed: np.ndarray  # Weight that leaves the vertex's candidates when the node passes it.
    block_weight: np.ndarray  # The same for the best run of nodes that starts here...
    block_cost: np.ndarray  # ...and what that run costs.
    first_child: np.ndarray  # Children that are on the paths, as linked lists.
    next_sibling: np.ndarray
    passing: np.ndarray  # The nodes in the order in which they would pass.
    heap: Heap


def new_descent(n: int) -> Descent:
    """Return scratch arrays for a graph of n vertices."""
    size = n + 1
    return Descent(
        new_paths(size),
        np.zeros(size, np.int64),
        shed=np.empty(size),
        block_weight=np.empty(size),
        block_cost=np.empty(size),
        first_child=np.empty(size, np.int64),
        next_sibling=np.empty(size, np.int64),
        passing=np.empty(size, np.int64),
        heap=new_heap(size),
    )


@inline
def _trace_paths(tree: LinkedTree, descent: Descent, vertex: int) -> int:
    """Fill the descent for the paths below a vertex, and return how many nodes are on them."""
    paths = descent.paths
    paths.is_on[vertex] = True
    count = 0
    for arc in range(tree.indptr[vertex], tree.indptr[vertex + 1]):
        other = tree.indices[arc]
        if tree.size[other] < tree.size[vertex]:  # A neighbour is a descendant or an ancestor.
            count = add_path(paths, count, tree.parent, other)
    paths.is_on[vertex] = False
    descent.first_child[vertex] = NONE
    for index in range(count):
        node = paths.nodes[index]
        paths.is_on[node] = False
        descent.first_child[node] = NONE
        descent.shed[node] = tree.mass[node]
    for index in range(count - 1, -1, -1):
        node = paths.nodes[index]
        _form_block(tree, descent, node)
        parent = tree.parent[node]
        descent.shed[parent] -= tree.mass[node]
        descent.next_sibling[node] = descent.first_child[parent]
        descent.first_child[parent] = node
    return count


@inline
def _form_block(tree: LinkedTree, descent: Descent, node: int) -> None:
    """Smith's rule under precedence: a node is as urgent as the best run that it unlocks."""
    weight, cost = 0.0 if is_zone(tree, node) else descent.shed[node], tree.cost[node]
    child = descent.first_child[node]
    while child != NONE:
        if descent.block_weight[child] * cost > weight * descent.block_cost[child]:
            weight += descent.block_weight[child]
            cost += descent.block_cost[child]
        child = descent.next_sibling[child]
    descent.block_weight[node], descent.block_cost[node] = weight, cost


@helper
def price_sinking(
    tree: LinkedTree, descent: Descent, vertex: int, noise: float, random: np.ndarray
) -> tuple[int, float, int]:
    """Return how many nodes should best pass the vertex, the change in cost, and the work done.

    Every depth gets a random discount of up to `noise`.
    """
    count = _trace_paths(tree, descent, vertex)
    best_steps, best_change = 0, np.inf
    node, mass, change = vertex, tree.mass[vertex], 0.0
    for step in range(count):
        child = descent.first_child[node]
        while child != NONE:
            cost = descent.block_cost[child]
            if not is_zone(tree, child):
                heap_set(
                    descent.heap, child, descent.block_weight[child] / cost if cost else np.inf
                )
            child = descent.next_sibling[child]
        if descent.heap.size[0] == 0:
            break
        node = descent.passing[step] = heap_pop(descent.heap)
        change += (
            tree.cost[node] * (mass - tree.mass[node]) - tree.cost[vertex] * descent.shed[node]
        )
        change += waived(tree, node, tree.mass[node]) - waived(tree, node, mass)
        change += waived(tree, vertex, mass) - waived(tree, vertex, mass - descent.shed[node])
        mass -= descent.shed[node]
        if change - noise < best_change:
            offer = change - noise * random_unit(random)
            if offer < best_change:
                best_steps, best_change = step + 1, offer
        if change - noise - tree.cost[vertex] * mass >= min(best_change, 0.0):
            break  # Not even shedding all the remaining weight for free would do better.
    heap_clear(descent.heap)
    return best_steps, best_change, count


@helper
def sink(tree: LinkedTree, descent: Descent, vertex: int, steps: int, count: int) -> None:
    """Make a move that `price_sinking` has just priced."""
    neighbours = descent.neighbours
    for arc in range(tree.indptr[vertex], tree.indptr[vertex + 1]):
        if tree.size[tree.indices[arc]] < tree.size[vertex]:
            neighbours[tree.indices[arc]] = 1
    for index in range(count - 1, -1, -1):
        node = descent.paths.nodes[index]
        neighbours[tree.parent[node]] += neighbours[node]
    for step in range(steps):
        _rotate(tree, descent, vertex, descent.passing[step])
    neighbours[vertex] = 0
    for index in range(count):
        neighbours[descent.paths.nodes[index]] = 0


@inline
def _rotate(tree: LinkedTree, descent: Descent, vertex: int, node: int) -> None:
    """Lift a child above the vertex, which adopts the grandchildren that it touches."""
    mass, size = tree.mass[vertex] - tree.mass[node], tree.size[vertex] - tree.size[node]
    links = descent.neighbours[node]  # Ends as 1 or 0 for the edge to the node, plus adopted links.
    child = descent.first_child[node]
    while child != NONE:
        mass += tree.mass[child]
        size += tree.size[child]
        links += tree.links[child] - descent.neighbours[child]
        tree.links[child] = descent.neighbours[child]
        move(tree, child, vertex)
        child = descent.next_sibling[child]
    move(tree, node, tree.parent[vertex])
    move(tree, vertex, node)
    tree.mass[node], tree.mass[vertex] = tree.mass[vertex], mass
    tree.size[node], tree.size[vertex] = tree.size[vertex], size
    tree.links[node], tree.links[vertex] = tree.links[vertex], links
