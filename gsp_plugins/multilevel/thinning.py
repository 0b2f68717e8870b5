"""Clusters that hide next to no good cut: dead ends and chains join their junctions.

They need no random choice, so all tries of a piece can share the level that they make.
"""

from gsp.kernels import helper, inline
from gsp_plugins.multilevel.workspace import NONE, TOTAL_BULK, Levels, Scratch

_PEELED = 0  # As a degree.
_LARGEST_DEAD_END = 0.04 * TOTAL_BULK
_LARGEST_CHAIN = 0.01 * TOTAL_BULK  # A cut may want to cross a chain anywhere.


@inline
def _leader_of(scratch: Scratch, vertex: int) -> int:
    leader = scratch.label
    while leader[vertex] != vertex:
        leader[vertex] = leader[leader[vertex]]
        vertex = leader[vertex]
    return vertex


@inline
def _peel_dead_ends(levels: Levels, scratch: Scratch) -> None:
    """Let each light leaf join its neighbour, which may become a leaf in turn."""
    leader, degree, bulk = scratch.label, scratch.link, scratch.amount
    for origin in range(levels.first[1]):
        vertex = origin
        while degree[vertex] == 1 and bulk[vertex] <= _LARGEST_DEAD_END:
            arc = levels.start[vertex]
            while degree[levels.target[arc]] == _PEELED:
                arc += 1
            parent = leader[vertex] = levels.target[arc]
            degree[vertex] = _PEELED
            degree[parent] -= 1
            bulk[parent] += bulk[vertex]
            vertex = parent


@inline
def _join_along_chain(levels: Levels, scratch: Scratch, vertex: int) -> None:
    """Let a vertex of a chain join across its stronger arc, so that the weakest can be cut."""
    leader, degree, bulk = scratch.label, scratch.link, scratch.amount
    chosen, strongest = NONE, 0.0
    for arc in range(levels.start[vertex], levels.start[vertex + 1]):
        if degree[levels.target[arc]] == _PEELED or levels.strength[arc] < strongest:
            continue
        cluster = _leader_of(scratch, levels.target[arc])
        if cluster != vertex and bulk[cluster] + bulk[vertex] <= _LARGEST_CHAIN:
            chosen = cluster
        elif levels.strength[arc] > strongest:
            chosen = NONE
        strongest = levels.strength[arc]
    if chosen != NONE:
        leader[vertex] = chosen
        bulk[chosen] += bulk[vertex]


@helper
def thin(levels: Levels, scratch: Scratch) -> int:
    """Set ``scratch.label`` to the leader of each vertex of level 0; return how many lead."""
    leader, degree, bulk = scratch.label, scratch.link, scratch.amount
    for vertex in range(levels.first[1]):
        leader[vertex], bulk[vertex] = vertex, levels.bulk[vertex]
        degree[vertex] = levels.start[vertex + 1] - levels.start[vertex]
    _peel_dead_ends(levels, scratch)
    for vertex in range(levels.first[1]):
        if degree[vertex] == 2:
            _join_along_chain(levels, scratch, vertex)
    clusters = 0
    for vertex in range(levels.first[1]):
        leader[vertex] = _leader_of(scratch, vertex)
        clusters += leader[vertex] == vertex
    return clusters
