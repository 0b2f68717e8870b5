"""Shrinking a graph by merging strongly tied vertices."""

import numpy as np

from gsp.kernels import glue, helper, inline, random_below, random_unit
from gsp_plugins.multilevel.thinning import thin
from gsp_plugins.multilevel.workspace import MOST_LEVELS, NONE, TOTAL_BULK, Levels, Scratch

_CLUSTER_GROWTH = 4.0  # A cluster's bulk is at most this many times the level's average.
_SHUFFLE_WINDOW = 512  # Vertices are shuffled locally, which keeps memory access local too.
_RATING_NOISE = 0.1  # Breaks ties, so that every try coarsens differently.
_LEAST_SHRINKAGE = 0.9
_LEAST_THINNING = 0.8  # As a share of the vertices that stay.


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
def _contract(levels: Levels, scratch: Scratch, first: int, last: int) -> int:
    """Append one vertex for each cluster in ``scratch.label``, and return where they end."""
    leader, next_member, arc_to = scratch.label, scratch.link, scratch.cursor
    end = last
    for vertex in range(first, last):
        if leader[vertex] == vertex:
            levels.coarse[vertex] = end
            next_member[vertex] = NONE
            arc_to[end] = NONE
            end += 1
    for vertex in range(first, last):
        if leader[vertex] != vertex:
            levels.coarse[vertex] = levels.coarse[leader[vertex]]
            next_member[vertex] = next_member[leader[vertex]]
            next_member[leader[vertex]] = vertex
    for vertex in range(first, last):
        if leader[vertex] == vertex:
            _merge_members(levels, scratch, vertex)
    return end


@inline
def _merge_members(levels: Levels, scratch: Scratch, member: int) -> None:
    """Write the coarse vertex of the cluster that `member` leads, adding up parallel arcs."""
    next_member, arc_to = scratch.link, scratch.cursor
    merged = levels.coarse[member]
    begin = end = levels.start[merged]
    weight = bulk = 0.0
    while member != NONE:
        weight += levels.weight[member]
        bulk += levels.bulk[member]
        for arc in range(levels.start[member], levels.start[member + 1]):
            other = levels.coarse[levels.target[arc]]
            if other == merged:
                continue
            if arc_to[other] >= begin:  # Earlier clusters wrote only earlier arcs.
                levels.strength[arc_to[other]] += levels.strength[arc]
            else:
                arc_to[other] = end
                levels.target[end] = other
                levels.strength[end] = levels.strength[arc]
                end += 1
        member = next_member[member]
    levels.start[merged + 1] = end
    levels.weight[merged] = weight
    levels.bulk[merged] = bulk


@glue
def coarsen_by_thinning(levels: Levels, scratch: Scratch) -> int:
    """Add a level without dead ends and chains if there are many; return the coarsest level."""
    first, last = levels.first[0], levels.first[1]
    if not 2 <= thin(levels, scratch) <= _LEAST_THINNING * last:
        return 0
    levels.first[2] = _contract(levels, scratch, first, last)
    return 1


@helper
def coarsen(levels: Levels, scratch: Scratch, level: int, size: int, random: np.ndarray) -> int:
    """Add levels above `level` until one has at most `size` vertices; return the coarsest."""
    while level < MOST_LEVELS:
        first, last = levels.first[level], levels.first[level + 1]
        arcs_end = 2 * levels.start[last] - levels.start[first]
        has_room = 2 * last - first <= len(levels.weight) and arcs_end <= len(levels.target)
        if last - first <= size or not has_room:
            break
        _cluster(levels, scratch, first, last, random)
        end = _contract(levels, scratch, first, last)
        if end - last < 2 or end - last > _LEAST_SHRINKAGE * (last - first):
            break
        level += 1
        levels.first[level + 1] = end
    return level
