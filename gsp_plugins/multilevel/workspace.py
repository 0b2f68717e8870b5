"""The arrays that the multilevel kernels work in."""

from typing import NamedTuple

import numpy as np

from gsp.kernels import Heap, new_heap, new_random

NONE = -1
SEPARATOR = 2  # A vertex is on side 0, on side 1, or here.
MOST_LEVELS = 48
FRONT_CREDIT = 2
TOTAL_BULK = 2.0  # Of each level; see Levels.
# Room for all levels, as a multiple of the finest. Coarsening stops early when it runs out.
_VERTEX_ROOM = 3
_ARC_ROOM = 5


class Levels(NamedTuple):
    """One piece of the graph and its coarser copies, in a single CSR structure.

    Level k holds the vertices ``first[k]`` to ``first[k + 1] - 1``. Costs, weights and
    strengths are positive whole numbers, so sums and differences of them are exact.
    """

    first: np.ndarray
    start: np.ndarray  # Of each vertex's arcs.
    target: np.ndarray
    strength: np.ndarray  # What it costs to cut each arc.
    weight: np.ndarray
    bulk: np.ndarray  # Share of the vertices plus share of the weight; it steers coarsening.
    coarse: np.ndarray  # The vertex of the next level that each vertex went into.
    cost: np.ndarray  # Of each vertex of level 0, for vertex queries.


class Cut(NamedTuple):
    """A cut under improvement, over the vertices of every level."""

    side: np.ndarray
    crossing: np.ndarray  # Strength of each vertex's arcs to the other side.
    gain: np.ndarray  # What moving a queued vertex would save.
    moves: np.ndarray  # The moves of this pass, to take back.
    heap: Heap


class Scratch(NamedTuple):
    """Arrays whose contents mean nothing between two steps."""

    queue: np.ndarray
    label: np.ndarray
    link: np.ndarray
    cursor: np.ndarray
    amount: np.ndarray
    other_amount: np.ndarray
    third_amount: np.ndarray


class Workspace(NamedTuple):
    """Everything that one thread needs to cut the pieces of one graph."""

    levels: Levels
    cut: Cut
    scratch: Scratch
    kept_side: np.ndarray  # The best cut so far at each level where several are compared.
    best_side: np.ndarray  # The best finished cut of level 0.
    random: np.ndarray
    front_credit: np.ndarray  # One number: in how many more pieces fronts may fail.


def _new_levels(vertices: int, arcs: int) -> Levels:
    """Return levels with room for that many vertices and arcs in all."""
    return Levels(
        np.zeros(MOST_LEVELS + 2, np.int64),
        np.zeros(vertices + 1, np.int64),
        np.empty(arcs, np.int64),
        np.empty(arcs),
        np.empty(vertices),
        np.empty(vertices),
        np.empty(vertices, np.int64),
        np.empty(vertices),
    )


def new_workspace(n: int, arcs: int, seed: int) -> Workspace:
    """Return a workspace for a graph of that size. Memory that is never touched costs nothing."""
    room = _VERTEX_ROOM * n
    cut = Cut(
        np.empty(room, np.int8),
        np.empty(room),
        np.empty(room),
        np.empty(room, np.int64),
        new_heap(room),
    )
    return Workspace(
        _new_levels(room, _ARC_ROOM * arcs),
        cut,
        Scratch(*np.empty((4, room + 1), np.int64), *np.empty((3, room + 1))),
        np.empty(room, np.int8),
        np.empty(n, np.int8),
        new_random(seed),
        np.array([FRONT_CREDIT]),
    )
