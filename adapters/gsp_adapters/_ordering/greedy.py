"""Greedy orders: minimum degree, with a score that estimates the fill.

The score is the approximate mean fill of Rothberg and Eisenstat, Node selection strategies for
bottom-up sparse matrix ordering (1998). Ranges of a given order are reordered one after another,
while the later ones stay in place as a **halo** that counts towards the degrees.
"""

import math
from typing import NamedTuple

import numpy as np

from gsp.kernels import Heap, glue, heap_clear, heap_pop, heap_set, helper, inline, kernel, new_heap
from gsp_adapters._ordering.pattern import Pattern
from gsp_adapters._ordering.quotient import (
    Elements,
    Variables,
    compare_elements,
    form_element,
    have_same_links,
    merge,
    new_quotient,
    relink,
)
from gsp_adapters._ordering.symbolic import NONE, CountedOrder

_RECENCY = 1e-9  # Of equal scores the latest wins, so that the elimination stays in one place.


class _Choice(NamedTuple):
    """What is needed to choose pivots, and to find twins among the members of an element."""

    heap: Heap  # The variables of the range at hand, and some that have since got size 0.
    stage: np.ndarray  # The range of each vertex.
    beyond: np.ndarray  # Of each member, as `relink` gives it.
    bucket: np.ndarray  # Of each member, by its links.
    head: np.ndarray  # The first member in each bucket, or NONE...
    behind: np.ndarray  # ...and the one after each member.
    marked: np.ndarray


@inline
def _priority(variables: Variables, elements: Elements, variable: int, step: int) -> float:
    """Return minus the fill, taken as the pairs of neighbours that the newest element lacks.

    The rows of a variable share its fill. Dividing by their number to the power 3/4 gave less work
    than the powers 0, 1/2 and 1.
    """
    size, degree = variables.size[variable], variables.degree[variable]
    newest = variables.newest[variable]
    joined = 0 if newest == NONE else elements.weight[newest] - size
    fill = degree * (degree - 1) - joined * (joined - 1)
    root = math.sqrt(size)
    return step * _RECENCY - fill / (root * math.sqrt(root))


@helper
def _relink_members(variables: Variables, elements: Elements, choice: _Choice, pivot: int) -> None:
    """Update the members' links, and sort the members into buckets, which twins share."""
    buckets = min(len(choice.head), 4 * (elements.end[pivot] - elements.start[pivot]))
    for slot in range(elements.start[pivot], elements.end[pivot]):
        member = elements.members[slot]
        choice.beyond[member], checksum = relink(variables, elements, pivot, member)
        bucket = choice.bucket[member] = checksum % buckets
        choice.behind[member], choice.head[bucket] = choice.head[bucket], member


@helper
def _merge_members(variables: Variables, elements: Elements, choice: _Choice, pivot: int) -> None:
    """Merge the twins that belong to one range, and empty the buckets."""
    for slot in range(elements.start[pivot], elements.end[pivot]):
        bucket = choice.bucket[elements.members[slot]]
        kept, choice.head[bucket] = choice.head[bucket], NONE
        while kept != NONE:
            other = choice.behind[kept] if variables.size[kept] else NONE
            while other != NONE:
                if (
                    variables.size[other]
                    and choice.beyond[other] == choice.beyond[kept]
                    and choice.stage[other] == choice.stage[kept]
                    and have_same_links(variables, choice.marked, kept, other)
                ):
                    merge(variables, kept, other)
                other = choice.behind[other]
            kept = choice.behind[kept]


@helper
def _take_enclosed(variables: Variables, elements: Elements, choice: _Choice, pivot: int) -> int:
    """Eliminate the members without other neighbours, which cause no fill. Return their rows."""
    rows = 0
    for slot in range(elements.start[pivot], elements.end[pivot]):
        member = elements.members[slot]
        is_enclosed = choice.beyond[member] == 0 and variables.size[member] > 0
        if is_enclosed and choice.stage[member] == choice.stage[pivot]:
            rows += variables.size[member]
            merge(variables, pivot, member)
    variables.size[pivot] = 0
    elements.weight[pivot] -= rows
    return rows


@helper
def _rescore_members(
    variables: Variables, elements: Elements, choice: _Choice, pivot: int, gone: int, step: int
) -> None:
    """Bound the members' degrees anew, now that the pivot's `gone` rows are eliminated."""
    free = elements.start[pivot]
    for slot in range(free, elements.end[pivot]):
        member = elements.members[slot]
        if variables.size[member]:
            elements.members[free] = member
            free += 1
            beyond = min(choice.beyond[member], variables.degree[member] - gone)
            variables.degree[member] = beyond + elements.weight[pivot] - variables.size[member]
            if choice.stage[member] == choice.stage[pivot]:
                heap_set(choice.heap, member, _priority(variables, elements, member, step))
    elements.end[pivot] = free


@glue
def _eliminate(
    variables: Variables, elements: Elements, choice: _Choice, pivot: int, step: int
) -> int:
    """Eliminate a variable and all that goes with it, and return the count of its first column."""
    gone = variables.size[pivot]
    form_element(variables, elements, pivot)
    compare_elements(variables, elements, pivot)
    _relink_members(variables, elements, choice, pivot)
    _merge_members(variables, elements, choice, pivot)
    enclosed = _take_enclosed(variables, elements, choice, pivot)
    _rescore_members(variables, elements, choice, pivot, gone, step)
    return gone + enclosed + elements.weight[pivot]


@kernel
def _reorder(
    variables: Variables,
    elements: Elements,
    choice: _Choice,
    sizes: np.ndarray,
    ends: np.ndarray,
    columns: CountedOrder,
) -> None:
    """Overwrite `columns`, range by range."""
    position = 0
    for end in ends:
        heap_clear(choice.heap)
        for vertex in columns.order[position:end]:
            if variables.size[vertex]:
                heap_set(choice.heap, vertex, _priority(variables, elements, vertex, 0))
        while position < end:
            vertex = pivot = heap_pop(choice.heap)
            if not variables.size[pivot]:
                continue
            count = _eliminate(variables, elements, choice, pivot, position + 1)
            while True:
                columns.order[position], columns.counts[vertex] = vertex, count
                position, count = position + 1, count - sizes[vertex]
                vertex = variables.follower[vertex]
                if vertex == pivot:
                    break


def greedy_columns(pattern: Pattern, order: np.ndarray, lengths: np.ndarray) -> CountedOrder:
    """Cut an order into ranges of these lengths, and reorder each. The counts are exact."""
    n = len(order)
    stage, beyond, bucket, head, behind = np.full((5, n), NONE)
    stage[order] = np.arange(len(lengths)).repeat(lengths)
    choice = _Choice(new_heap(n), stage, beyond, bucket, head, behind, np.zeros(n, bool))
    columns = CountedOrder(order.copy(), np.empty(n, np.int64))
    _reorder(*new_quotient(pattern), choice, pattern.size, lengths.cumsum(), columns)
    return columns
