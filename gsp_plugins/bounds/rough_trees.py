"""Trees of nearly shortest paths, grown quickly. Any tree makes a valid cover, so errors are safe.

A link is a vertex of no weight with two neighbours, as an edge is in a subdivision. Searches step
over links, so that those which the tree does not use cost next to nothing.
"""

import math
from typing import NamedTuple

import numpy as np

from gsp.kernels import helper, inline
from gsp_plugins.bounds.buckets import BUCKETS, Buckets, new_buckets, next_filled, pop, push
from gsp_plugins.bounds.minor import Minor
from gsp_plugins.common.paths import NONE

_SETTLED = -1.0


class Network(NamedTuple):
    """A graph whose arcs pass links. Links are numbered after the vertices, which have weights."""

    indptr: np.ndarray
    head: np.ndarray
    link: np.ndarray  # Of each arc. The last link is no query, and stands for none.
    weight: np.ndarray


class RoughTree(NamedTuple):
    """A tree by position, each after its parent, so that passes over it run along memory."""

    vertex: np.ndarray
    link: np.ndarray  # On the way from the parent.
    parent: np.ndarray  # A position.
    below: np.ndarray  # The weight of the subtree.


class Frontier(NamedTuple):
    """The arcs that a search has put in its queue, by entry."""

    queue: Buckets
    vertex: np.ndarray
    link: np.ndarray
    parent: np.ndarray
    nearest: np.ndarray  # The least distance to each vertex; infinite between searches.
    searches: np.ndarray  # One counter.


def network_of(minor: Minor) -> tuple[Network, np.ndarray]:
    """Return a minor's network, and the cost of its vertices and links."""
    graph, n = minor.graph, len(minor.cost)
    degree = np.diff(graph.indptr)
    tails = np.arange(n).repeat(degree)
    is_link = (degree == 2) & (graph.weight == 0)
    is_link[tails[is_link[graph.indices] & (graph.indices < tails)]] = False  # None side by side.
    order = np.argsort(is_link, kind="stable")
    name = np.empty(n, np.int64)
    name[order] = np.arange(n)
    tails, heads = tails[~is_link[tails]], graph.indices[~is_link[tails]]
    passes, link = is_link[heads], np.full(len(heads), n)
    link[passes], arc = name[heads[passes]], graph.indptr[heads[passes]]
    heads[passes] = graph.indices[arc] + graph.indices[arc + 1] - tails[passes]
    indptr = np.append(0, degree[~is_link].cumsum())
    network = Network(indptr, name[heads], link, graph.weight[~is_link])
    return network, np.append(minor.cost[order], math.inf)


def new_tree(n: int) -> RoughTree:
    """Return room for a tree of n vertices."""
    return RoughTree._make([*np.empty((3, n), np.int64), np.empty(n)])


def new_frontier(n: int, arcs: int) -> Frontier:
    """Return room for searches of networks up to this size."""
    entries = np.empty((3, arcs + 1), np.int64)
    return Frontier._make(
        [new_buckets(arcs + 1), *entries, np.full(n, math.inf), np.zeros(1, np.int64)]
    )


@inline
def _offer(frontier: Frontier, entry: int, vertex: int, link: int, parent: int, far: float) -> int:
    frontier.nearest[vertex], frontier.vertex[entry] = far, vertex
    frontier.link[entry], frontier.parent[entry] = link, parent
    return push(frontier.queue, frontier.searches[0], entry, far)


@helper
def grow_tree(
    network: Network,
    length: np.ndarray,
    source: int,
    capacity: float,
    tree: RoughTree,
    frontier: Frontier,
) -> int:
    """Grow and weigh `tree`, and return its number of vertices. Lengths are finite.

    Beyond `capacity`, it stops where its weighted distances per unit of excess are least.
    """
    queue, nearest = frontier.queue, frontier.nearest
    frontier.searches[0] += 1
    bucket, least_positive = _offer(frontier, 0, source, len(length) - 1, NONE, 0.0), BUCKETS
    count, popped, pushed, excess, distances = 0, 0, 1, -capacity, 0.0
    while popped < pushed:
        if queue.first[bucket] == NONE:
            bucket = next_filled(queue, frontier.searches[0], max(bucket, least_positive))
        entry = pop(queue, bucket)
        popped += 1
        vertex, distance = frontier.vertex[entry], queue.key[entry]
        if distance > nearest[vertex]:
            continue
        if excess > 0 and distance * excess >= distances:
            break
        nearest[vertex], tree.vertex[count], tree.link[count] = (
            _SETTLED,
            vertex,
            frontier.link[entry],
        )
        tree.parent[count], tree.below[count] = frontier.parent[entry], network.weight[vertex]
        excess += network.weight[vertex]
        distances += network.weight[vertex] * distance
        for arc in range(network.indptr[vertex], network.indptr[vertex + 1]):
            other, link = network.head[arc], network.link[arc]
            far = distance + length[link] + length[other]
            if far < nearest[other]:
                place = _offer(frontier, pushed, other, link, count, far)
                least_positive = min(least_positive, place if place > 0 else BUCKETS)
                pushed += 1
        count += 1
    for entry in range(pushed):
        nearest[frontier.vertex[entry]] = math.inf
    for position in range(count - 1, 0, -1):
        tree.below[tree.parent[position]] += tree.below[position]
    return count
