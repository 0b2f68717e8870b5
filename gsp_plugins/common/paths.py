"""Shortest paths whose lengths lie on the vertices, both ends included."""

import math
from typing import NamedTuple

import numpy as np

from gsp import Instance
from gsp.kernels import Heap, heap_clear, heap_pop, heap_set, helper, new_heap

NONE = -1


class Graph(NamedTuple):
    """The arrays of an instance that paths need."""

    indptr: np.ndarray
    indices: np.ndarray
    weight: np.ndarray


class Ball(NamedTuple):
    """A tree of shortest paths from one source. Entries hold for the vertices in `order`."""

    order: np.ndarray  # The vertices reached, nearest first.
    parent: np.ndarray
    distance: np.ndarray
    below: np.ndarray  # Weight of each subtree.
    seen_in: np.ndarray  # The number of the last search that saw each vertex.
    searches: np.ndarray  # One counter.
    heap: Heap


def graph_of(instance: Instance) -> Graph:
    """Return the arrays of an instance with vertex queries."""
    return Graph(instance.indptr, instance.indices, instance.weight)


def new_ball(n: int) -> Ball:
    """Return room for searches of a graph with n vertices."""
    return Ball(
        order=np.empty(n, np.int64),
        parent=np.empty(n, np.int64),
        distance=np.empty(n),
        below=np.empty(n),
        seen_in=np.zeros(n, np.int64),
        searches=np.zeros(1, np.int64),
        heap=new_heap(n),
    )


@helper
def grow(graph: Graph, length: np.ndarray, source: int, capacity: float, ball: Ball) -> int:
    """Grow `ball` over the vertices of finite length, and return how many it has.

    Once it outweighs `capacity`, it stops where its weighted distances per unit of excess are
    least. Every path into a vertex pays the same length there, so the first to arrive is shortest.
    """
    ball.searches[0] += 1
    search = ball.seen_in[source] = ball.searches[0]
    ball.parent[source] = NONE
    heap_set(ball.heap, source, -length[source])
    count, excess, distances = 0, -capacity, 0.0
    while ball.heap.size[0] > 0:
        distance = -ball.heap.key[0]
        beyond_source = distance - length[source]
        if distance == math.inf or (excess > 0 and beyond_source * excess >= distances):
            break
        vertex = ball.order[count] = heap_pop(ball.heap)
        count += 1
        ball.distance[vertex] = distance
        excess += graph.weight[vertex]
        distances += graph.weight[vertex] * beyond_source
        for arc in range(graph.indptr[vertex], graph.indptr[vertex + 1]):
            other = graph.indices[arc]
            if ball.seen_in[other] != search:
                ball.seen_in[other] = search
                ball.parent[other] = vertex
                heap_set(ball.heap, other, -distance - length[other])
    heap_clear(ball.heap)
    return count


@helper
def weigh_subtrees(graph: Graph, ball: Ball, count: int) -> None:
    """Fill ``ball.below`` for the tree on the nearest `count` vertices."""
    for position in range(count):
        ball.below[ball.order[position]] = graph.weight[ball.order[position]]
    for position in range(count - 1, 0, -1):
        vertex = ball.order[position]
        ball.below[ball.parent[vertex]] += ball.below[vertex]
