"""The pieces of a graph that wait to be cut: loading one into level 0, and splitting it."""

from typing import NamedTuple

import numpy as np

from gsp import Instance
from gsp.kernels import glue, heap_pop, heap_set, helper, inline
from gsp_plugins.multilevel.cutting import flood
from gsp_plugins.multilevel.workspace import NONE, Levels, Workspace

# A piece's costs and weights are scaled to whole numbers of about this total. The floor of 1
# that this puts under zeros keeps every ratio defined and every tree shallow.
_QUANTA = 2.0**40


class Source(NamedTuple):
    """The instance being dissected."""

    indptr: np.ndarray
    indices: np.ndarray
    edge_ids: np.ndarray
    cost: np.ndarray
    weight: np.ndarray
    by_edges: bool


class Pieces(NamedTuple):
    """A piece is a range of `members`; within level 0 its vertices are numbered from 0."""

    members: np.ndarray
    position: np.ndarray  # Of each vertex in `members`.
    stack: np.ndarray  # Rows (begin, end) of the pieces to cut.
    queries: np.ndarray  # Those chosen so far, in order.
    counts: np.ndarray  # Rows of `stack` and entries of `queries` in use.


def source_of(instance: Instance) -> Source:
    """Return the arrays of an instance in the form that kernels take."""
    by_edges = instance.queries == "edge"
    return Source(
        instance.indptr,
        instance.indices,
        instance.edge_ids,
        instance.cost,
        instance.weight,
        by_edges,
    )


def new_pieces(instance: Instance) -> Pieces:
    """Return the whole instance as the one piece on the stack."""
    n = instance.n
    stack = np.empty((n, 2), np.int64)
    stack[0] = 0, n
    queries = np.empty(len(instance.cost), np.int64)
    return Pieces(np.arange(n), np.arange(n), stack, queries, np.array([1, 0]))


def pieces_of(instance: Instance, starts: np.ndarray, members: np.ndarray) -> Pieces:
    """Return a stack on which piece k holds the vertices ``members[starts[k]:starts[k + 1]]``."""
    pieces, count = new_pieces(instance), len(starts) - 1
    pieces.members[:], pieces.position[members] = members, np.arange(instance.n)
    pieces.stack[:count], pieces.counts[0] = np.column_stack([starts[:-1], starts[1:]]), count
    return pieces


@helper
def _quantise(values: np.ndarray, count: int) -> float:
    """Scale the first `count` values to positive whole numbers; return their old total."""
    total = 0.0
    for index in range(count):
        total += values[index]
    for index in range(count):
        values[index] = np.floor(_QUANTA * (values[index] / total if total > 0 else 1 / count)) + 1
    return total


@helper
def load(source: Source, pieces: Pieces, begin: int, end: int, levels: Levels) -> float:
    """Copy a piece into level 0 and return its true weight."""
    size = levels.first[1] = end - begin
    arcs = 0
    for vertex in range(size):
        member = pieces.members[begin + vertex]
        levels.weight[vertex] = source.weight[member]
        if not source.by_edges:
            levels.cost[vertex] = source.cost[member]
        for arc in range(source.indptr[member], source.indptr[member + 1]):
            position = pieces.position[source.indices[arc]]
            if begin <= position < end:
                levels.target[arcs] = position - begin
                if source.by_edges:
                    levels.strength[arcs] = source.cost[source.edge_ids[arc]]
                arcs += 1
        levels.start[vertex + 1] = arcs
    if source.by_edges:
        _quantise(levels.strength, arcs)
    else:
        _quantise(levels.cost, size)
    weight = _quantise(levels.weight, size)
    for vertex in range(size):
        levels.bulk[vertex] = 1 / size + levels.weight[vertex] / _QUANTA
    return weight


@inline
def ask(pieces: Pieces, query: int) -> None:
    """Append a query to the answer."""
    pieces.queries[pieces.counts[1]] = query
    pieces.counts[1] += 1


@inline
def _ask_pair(source: Source, pieces: Pieces, begin: int) -> None:
    """Ask two neighbours. The first is asked while the other is still a candidate."""
    one, other = pieces.members[begin], pieces.members[begin + 1]
    if source.cost[one] * source.weight[other] > source.cost[other] * source.weight[one]:
        one, other = other, one
    ask(pieces, one)
    ask(pieces, other)


@helper
def _rate_components(work: Workspace, count: int, by_edges: bool) -> None:
    """Replace each component's weight by its weight per unit of boundary; 0 for the heaviest.

    By Smith's rule, what frees most weight for its cost should be asked first.
    """
    levels, component = work.levels, work.scratch.label
    rate, boundary = work.scratch.amount, work.scratch.other_amount
    heaviest = 0
    for index in range(count):
        boundary[index] = 0.0
        if rate[index] > rate[heaviest]:
            heaviest = index
    for vertex in range(levels.first[1]):
        if by_edges or component[vertex] == NONE:
            for arc in range(levels.start[vertex], levels.start[vertex + 1]):
                other = component[levels.target[arc]]
                if other != component[vertex]:
                    boundary[other] += levels.strength[arc] if by_edges else 1.0
    for index in range(count):
        rate[index] = 0.0 if index == heaviest else rate[index] / boundary[index]


@helper
def _ask_separator(pieces: Pieces, begin: int, work: Workspace) -> None:
    levels, component, heap = work.levels, work.scratch.label, work.cut.heap
    for vertex in range(levels.first[1]):
        if component[vertex] == NONE:
            freed = levels.weight[vertex]
            for arc in range(levels.start[vertex], levels.start[vertex + 1]):
                if component[levels.target[arc]] != NONE:
                    freed += work.scratch.amount[component[levels.target[arc]]]
            heap_set(heap, vertex, freed / levels.cost[vertex])
    while heap.size[0] > 0:
        member = pieces.members[begin + heap_pop(heap)]
        pieces.position[member] = NONE
        ask(pieces, member)


@helper
def _ask_cut_edges(source: Source, pieces: Pieces, begin: int, count: int, work: Workspace) -> None:
    scratch, heap = work.scratch, work.cut.heap
    component, end = scratch.label, begin + work.levels.first[1]
    for index in range(count):
        heap_set(heap, index, scratch.amount[index])
    while heap.size[0] > 1:
        index = heap_pop(heap)
        for place in range(scratch.link[index], scratch.link[index + 1]):
            member = pieces.members[begin + scratch.queue[place]]
            for arc in range(source.indptr[member], source.indptr[member + 1]):
                position = pieces.position[source.indices[arc]]
                # Components off the heap have had their edges asked, or are this one.
                if begin <= position < end and heap.slot[component[position - begin]] >= 0:
                    ask(pieces, source.edge_ids[arc])
    heap_pop(heap)


@glue
def split(source: Source, pieces: Pieces, begin: int, largest: int, work: Workspace) -> None:
    """Ask the cut ``work.best_side`` of the loaded piece, and stack the components it leaves.

    Components of more than `largest` vertices are left for the caller.
    """
    scratch = work.scratch
    count = flood(work.levels, work.best_side, scratch)
    _rate_components(work, count, source.by_edges)
    if source.by_edges:
        _ask_cut_edges(source, pieces, begin, count, work)
    else:
        _ask_separator(pieces, begin, work)
    for place in range(scratch.link[count]):
        scratch.queue[place] = pieces.members[begin + scratch.queue[place]]
    for place in range(scratch.link[count]):
        pieces.members[begin + place] = scratch.queue[place]
        pieces.position[scratch.queue[place]] = begin + place
    for index in range(count):
        size = scratch.link[index + 1] - scratch.link[index]
        if size == 2 and largest > 0 and not source.by_edges:
            _ask_pair(source, pieces, begin + scratch.link[index])
        elif 1 < size <= largest:
            pieces.stack[pieces.counts[0], 0] = begin + scratch.link[index]
            pieces.stack[pieces.counts[0], 1] = begin + scratch.link[index + 1]
            pieces.counts[0] += 1
        elif size == 1 and not source.by_edges:
            ask(pieces, pieces.members[begin + scratch.link[index]])
