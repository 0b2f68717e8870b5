"""The cheapest vertices of a forest that leave no component above a capacity.

Each vertex keeps a list of ways to treat its subtree: the weight of its own, still open
component against the cost so far. Weights rise and costs fall along a list, and no entry is as
dear as cutting the vertex, which keeps the lists short.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from gsp import Instance, OutOfTime
from gsp.kernels import helper, inline, interruptible, kernel
from gsp_plugins.common.numbers import sum_error
from gsp_plugins.tree.rooting import NONE, Rooted

MOST_STATES = 30_000_000  # About 1 GB.
_WORK_PER_CALL = 5_000_000
_FIRST_ROOM = 8  # States per vertex.


class TooManyStates(ValueError):
    """The lists have outgrown their memory."""


class _States(NamedTuple):
    """The entries of all lists. Old lists stay, as the record of how each entry came about."""

    weight: np.ndarray
    cost: np.ndarray
    before: np.ndarray  # The vertex's entry before its latest child was merged...
    child: np.ndarray  # ...and that child's entry.


class _Lists(NamedTuple):
    """The current list of each vertex. The slot before it is kept free for cutting the vertex."""

    begin: np.ndarray
    end: np.ndarray
    cut_cost: np.ndarray  # With the cheapest entry of each child merged so far.
    capacity: float


@inline
def _put(states: _States, slot: int, weight: float, cost: float, before: int, child: int) -> None:
    states.weight[slot], states.cost[slot] = weight, cost
    states.before[slot], states.child[slot] = before, child


@inline
def _copy(states: _States, source: int, slot: int) -> None:
    weight, cost = states.weight[source], states.cost[source]
    _put(states, slot, weight, cost, states.before[source], states.child[source])


@helper
def _add_shifted(
    states: _States, lists: _Lists, parent: int, child: int, ceiling: float, begin: int, end: int
) -> int:
    """Merge into the list begin..end the parent's list plus one child entry; return the new end."""
    kept, own, slot = begin, lists.begin[parent], end
    while kept < end or own < lists.end[parent]:
        weight = cost = math.inf
        if own < lists.end[parent]:
            weight = states.weight[own] + states.weight[child]
            cost = states.cost[own] + states.cost[child]
        if kept < end and (states.weight[kept], states.cost[kept]) <= (weight, cost):
            _copy(states, kept, slot)
            kept += 1
        elif weight <= lists.capacity:
            _put(states, slot, weight, cost, own, child)
            own += 1
        else:
            break
        if states.cost[slot] < ceiling:
            ceiling = states.cost[slot]
            slot += 1
    for source in range(end, slot):
        _copy(states, source, begin + source - end)
    return begin + slot - end


@helper
def _merge(states: _States, lists: _Lists, vertex: int, parent: int, free: int) -> int:
    """Merge a finished vertex into its parent. Return the next free slot, or NONE if full."""
    cut_cost = lists.cut_cost[parent] + states.cost[lists.end[vertex] - 1]
    begin = end = free + 1
    for child in range(lists.begin[vertex] - 1, lists.end[vertex]):
        if 2 * end - begin + lists.end[parent] - lists.begin[parent] >= len(states.cost):
            return NONE
        end = _add_shifted(states, lists, parent, child, cut_cost, begin, end)
    lists.begin[parent], lists.end[parent], lists.cut_cost[parent] = begin, end, cut_cost
    return end


@kernel
def _climb(
    tree: Rooted, states: _States, lists: _Lists, waiting: int, free: int
) -> tuple[int, int, bool]:
    """Finish vertices from the bottom up. Return those left, the free slot, and if it is full."""
    work = 0
    while waiting > 0 and work < _WORK_PER_CALL:
        vertex = tree.order[waiting - 1]
        _put(states, lists.begin[vertex] - 1, 0.0, lists.cut_cost[vertex], NONE, NONE)
        if tree.parent[vertex] != NONE:
            end = _merge(states, lists, vertex, tree.parent[vertex], free)
            if end == NONE:
                return waiting, free, True
            work += (end - free) * (lists.end[vertex] - lists.begin[vertex] + 1)
            free = end
        waiting -= 1
    return waiting, free, False


@kernel
def _descend(
    tree: Rooted, states: _States, lists: _Lists, entry: np.ndarray, is_cut: np.ndarray
) -> None:
    """Undo the merges. `entry` starts as the cheapest entry of each vertex."""
    for vertex in tree.order:
        parent = tree.parent[vertex]
        if parent != NONE and not is_cut[parent]:
            entry[vertex] = states.child[entry[parent]]
            entry[parent] = states.before[entry[parent]]
        is_cut[vertex] = entry[vertex] < lists.begin[vertex]


def _new_states(room: int) -> _States:
    return _States(
        np.empty(room), np.empty(room), np.empty(room, np.int64), np.empty(room, np.int64)
    )


def _start(instance: Instance, weight: np.ndarray, capacity: float) -> tuple[_States, _Lists]:
    """Give each vertex that fits the one entry in which it is open and alone."""
    fits = weight <= capacity
    stuck = ~fits & ~instance.queryable
    if stuck.any():  # It cannot be cut out, so it stands alone: all its neighbours are cut.
        fits[instance.indices[stuck.repeat(np.diff(instance.indptr))]] = False
        fits[stuck], weight = True, weight * ~stuck
    states, begin = _new_states(_FIRST_ROOM * instance.n), 2 * np.arange(instance.n) + 1
    states.weight[begin], states.cost[begin] = weight, 0
    cut_cost = np.where(instance.queryable, instance.cost, math.inf)
    return states, _Lists(begin, begin + fits, cut_cost, capacity)


def _enlarged(states: _States, used: int, most_states: float) -> _States:
    if len(states.cost) >= most_states:
        raise TooManyStates(
            f"the separator needs more than {most_states} states; raise epsilon or delta, or lift "
            "the limit with the oracle option max_states"
        )
    larger = _new_states(int(min(2 * len(states.cost), most_states)))
    for new, old in zip(larger, states, strict=True):
        new[:used] = old[:used]
    return larger


def cheapest_separator(
    instance: Instance,
    tree: Rooted,
    weight: np.ndarray,
    capacity: float,
    time_left: Callable[[], float] = lambda: math.inf,
    most_states: float = MOST_STATES,
) -> np.ndarray:
    """Return the cheapest queryable vertices that leave components of `weight` <= `capacity`.

    Edges outside the spanning forest `tree` are ignored. A vertex that is not queryable may be
    heavier, on its own.
    """
    capacity *= 1 + sum_error(weight)  # A component that fits exactly must not fail by rounding.
    states, lists = _start(instance, weight, capacity)
    waiting, free, is_full = _climb(tree, states, lists, instance.n, 2 * instance.n)
    while waiting:
        if time_left() == 0:
            raise OutOfTime
        if is_full:
            states = _enlarged(states, free, most_states)
        waiting, free, is_full = interruptible(partial(_climb, tree, states, lists, waiting, free))
    is_cut = np.zeros(instance.n, bool)
    _descend(tree, states, lists, lists.end - 1, is_cut)
    return np.flatnonzero(is_cut)
