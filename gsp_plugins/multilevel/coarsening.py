"""Shrinking a graph by merging strongly tied vertices."""

import numpy as np

from gsp.kernels import helper, inline, random_below, random_unit
from gsp_plugins.multilevel.workspace import MOST_LEVELS, NONE, Levels, Scratch

TOTAL_BULK = 2.0
_CLUSTER_GROWTH = 4.0  # A cluster's bulk is at most this many times the level's average.
_SHUFFLE_WINDOW = 512  # Vertices are shuffled locally, which keeps memory access local too.
_RATING_NOISE = 0.1  # Breaks ties, so that every try coarsens differently.
_LEAST_SHRINKAGE = 0.9


@inline
def _favourite(
    levels: Levels, scratch: Scratch, vertex: int, room: float, random: np.ndarray
) -> tuple[int, int]:
    """Return the best neighbouring cluster with `room` to spare, and the best of all."""
    leader, bulk = scratch.label, scratch.amount
    fitting, best = NONE, NONE
    fitting_rating, best_rating = 0.0, 0.0
    for arc in range(levels.start[vertex], levels.start[vertex + 1]):
        cluster = leader[levels.target[arc]]
        rating = levels.strength[arc] / bulk[cluster] * (1 + _RATING_NOISE * random_unit(random))
        if rating > best_rating:
            best, best_rating = cluster, rating
        if rating > fitting_rating and bulk[cluster] <= room:
            fitting, fitting_rating = cluster, rating
    return fitting, best


@helper
def _cluster(levels: Levels, scratch: Scratch, first: int, last: int, random: np.ndarray) -> None:
    """Set ``scratch.label`` to each vertex's cluster, named by a vertex that leads itself."""
    order, leader, waiting, bulk = scratch.queue, scratch.label, scratch.link, scratch.amount
    for vertex in range(first, last):
        swap = vertex - random_below(random, min(vertex - first + 1, _SHUFFLE_WINDOW))
        order[vertex] = order[swap]
        order[swap] = vertex
        leader[vertex] = vertex
        waiting[vertex] = NONE
        bulk[vertex] = levels.bulk[vertex]
    largest = _CLUSTER_GROWTH * TOTAL_BULK / (last - first)
    for position in range(first, last):
        vertex = order[position]
        if bulk[vertex] > levels.bulk[vertex]:  # Others have joined it.
            continue
        room = largest - bulk[vertex]
        cluster, best = _favourite(levels, scratch, vertex, room, random)
        if cluster == NONE:
            # Vertices that a full hub turns away join each other, or a star would never shrink.
            cluster = waiting[best]
            if cluster == NONE or bulk[cluster] > room:
                waiting[best] = vertex
                continue
        leader[vertex] = cluster
        bulk[cluster] += bulk[vertex]


@helper
def contract(
    fine: Levels, first: int, last: int, scratch: Scratch, coarse: Levels, coarse_first: int
) -> int:
    """Write one vertex of `coarse` for each cluster in ``scratch.label``; return where they end.

    ``coarse.start[coarse_first]`` says where their arcs begin. Sets ``fine.coarse``.
    """
    leader, next_member, arc_to = scratch.label, scratch.link, scratch.cursor
    coarse_last = coarse_first
    for vertex in range(first, last):
        if leader[vertex] == vertex:
            fine.coarse[vertex] = coarse_last
            next_member[vertex] = NONE
            arc_to[coarse_last] = NONE
            coarse_last += 1
    for vertex in range(first, last):
        if leader[vertex] != vertex:
            fine.coarse[vertex] = fine.coarse[leader[vertex]]
            next_member[vertex] = next_member[leader[vertex]]
            next_member[leader[vertex]] = vertex
    for vertex in range(first, last):
        if leader[vertex] == vertex:
            _merge_members(fine, vertex, scratch, coarse)
    return coarse_last


@inline
def _merge_members(fine: Levels, member: int, scratch: Scratch, coarse: Levels) -> None:
    """Write the coarse vertex of the cluster that `member` leads, adding up parallel arcs."""
    next_member, arc_to = scratch.link, scratch.cursor
    merged = fine.coarse[member]
    begin = end = coarse.start[merged]
    weight = bulk = 0.0
    while member != NONE:
        weight += fine.weight[member]
        bulk += fine.bulk[member]
        for arc in range(fine.start[member], fine.start[member + 1]):
            other = fine.coarse[fine.target[arc]]
            if other == merged:
                continue
            if arc_to[other] >= begin:  # Earlier clusters wrote only earlier arcs.
                coarse.strength[arc_to[other]] += fine.strength[arc]
            else:
                arc_to[other] = end
                coarse.target[end] = other
                coarse.strength[end] = fine.strength[arc]
                end += 1
        member = next_member[member]
    coarse.start[merged + 1] = end
    coarse.weight[merged] = weight
    coarse.bulk[merged] = bulk


@helper
def coarsen(levels: Levels, scratch: Scratch, level: int, size: int, random: np.ndarray) -> int:
    """Add levels above `level` until one has at most `size` vertices; return the coarsest."""
    while level < MOST_LEVELS:
        first, last = levels.first[level], levels.first[level + 1]
        has_room = (
            2 * last - first <= len(levels.weight)
            and 2 * levels.start[last] - levels.start[first] <= len(levels.target)
        )
        if last - first <= size or not has_room:
            break
        _cluster(levels, scratch, first, last, random)
        end = contract(levels, first, last, scratch, levels, last)
        if end - last < 2 or end - last > _LEAST_SHRINKAGE * (last - first):
            break
        level += 1
        levels.first[level + 1] = end
    return level
