"""The quotient graph, which holds a partly eliminated matrix in the space of the original.

A vertex begins as a **variable**. Once eliminated it is an **element**, which stands for the clique
on its neighbours, its **members**. Variables that have become twins are merged into one. The ideas
are those of Amestoy, Davis and Duff, An approximate minimum degree ordering algorithm (1996).
"""

from typing import NamedTuple

import numpy as np

from gsp.kernels import helper, inline
from gsp_adapters._ordering.pattern import Pattern
from gsp_adapters._ordering.symbolic import NONE

ABSORBED = -1  # The `weight` of an element that lies within a later one.


class Variables(NamedTuple):
    """Variable v lists its elements in `links[start[v]:middle[v]]`, then variables up to `end[v]`.

    A list never grows: each new element takes the place of the pivot or of an absorbed element.
    """

    links: np.ndarray
    start: np.ndarray
    middle: np.ndarray
    end: np.ndarray
    size: np.ndarray  # Its rows, or 0 once it is merged or eliminated.
    degree: np.ndarray  # At least the rows of its neighbours.
    newest: np.ndarray  # The last element that it joined.
    follower: np.ndarray  # The next in the ring of the vertices that were merged with it.


class Elements(NamedTuple):
    """Element e has the members `members[start[e]:end[e]]`, some of which may have size 0."""

    members: np.ndarray
    start: np.ndarray
    end: np.ndarray
    weight: np.ndarray  # The rows of its members, or ABSORBED.
    outside: np.ndarray  # The rows of those that the element `compared_with` lacks.
    compared_with: np.ndarray
    history: np.ndarray  # The elements in the order in which they lie in `members`...
    stored: np.ndarray  # ...and their number, as the only entry.


def new_quotient(pattern: Pattern) -> tuple[Variables, Elements]:
    """Return the quotient graph before any elimination."""
    indptr, indices, size = pattern
    n = len(size)
    degree = np.diff(np.concatenate([[0], size[indices].cumsum()])[indptr])
    lists = indices.copy(), indptr[:-1], indptr[:-1].copy(), indptr[1:].copy()
    variables = Variables(*lists, size.copy(), degree, np.full(n, NONE), np.arange(n))
    # Each member of a live element has a link to it, so these need no more room than the links.
    members = np.empty(len(indices) + 2 * n, np.int64)
    start, end, weight, outside, history = np.zeros((5, n), np.int64)
    compared_with, stored = np.full(n, NONE), np.zeros(1, np.int64)
    return variables, Elements(members, start, end, weight, outside, compared_with, history, stored)


@helper
def _compact(elements: Elements) -> int:
    """Drop the absorbed elements, and return the first free slot of `members`."""
    free = count = 0
    for index in range(elements.stored[0]):
        element = elements.history[index]
        if elements.weight[element] != ABSORBED:
            start, elements.start[element] = elements.start[element], free
            for slot in range(start, elements.end[element]):
                elements.members[free] = elements.members[slot]
                free += 1
            elements.end[element], elements.history[count] = free, element
            count += 1
    elements.stored[0] = count
    return free


@inline
def _enrol(variables: Variables, elements: Elements, pivot: int, variable: int) -> None:
    if variables.size[variable] and variables.newest[variable] != pivot:
        variables.newest[variable] = pivot
        elements.members[elements.end[pivot]] = variable
        elements.end[pivot] += 1
        elements.weight[pivot] += variables.size[variable]


@helper
def form_element(variables: Variables, elements: Elements, pivot: int) -> None:
    """Turn a variable into an element, which absorbs the elements that it belonged to."""
    free = elements.end[elements.history[elements.stored[0] - 1]] if elements.stored[0] else 0
    if free + len(variables.size) > len(elements.members):
        free = _compact(elements)
    elements.history[elements.stored[0]] = pivot
    elements.stored[0] += 1
    elements.start[pivot] = elements.end[pivot] = free
    variables.size[pivot] = 0
    for link in range(variables.start[pivot], variables.middle[pivot]):
        element = variables.links[link]
        for slot in range(elements.start[element], elements.end[element]):
            _enrol(variables, elements, pivot, elements.members[slot])
        elements.weight[element] = ABSORBED
    for link in range(variables.middle[pivot], variables.end[pivot]):
        _enrol(variables, elements, pivot, variables.links[link])


@helper
def compare_elements(variables: Variables, elements: Elements, pivot: int) -> None:
    """Find how much of each element that meets the pivot's lies outside it."""
    for slot in range(elements.start[pivot], elements.end[pivot]):
        member = elements.members[slot]
        size = variables.size[member]
        for link in range(variables.start[member], variables.middle[member]):
            element = variables.links[link]
            if elements.compared_with[element] != pivot:
                elements.compared_with[element] = pivot
                elements.outside[element] = elements.weight[element]
            elements.outside[element] -= size


@inline
def relink(variables: Variables, elements: Elements, pivot: int, member: int) -> tuple[int, int]:
    """Link a member to the pivot's element, and drop the links that this makes needless.

    Return a bound on the rows of its neighbours outside that element, and the sum of its links.
    """
    links, free = variables.links, variables.start[member]
    beyond = checksum = 0
    for link in range(free, variables.middle[member]):
        element = links[link]
        if elements.outside[element] > 0:
            beyond += elements.outside[element]
            checksum += element
            links[free] = element
            free += 1
        else:
            elements.weight[element] = ABSORBED
    middle = free
    for link in range(variables.middle[member], variables.end[member]):
        other = links[link]
        if variables.size[other] and variables.newest[other] != pivot:
            beyond += variables.size[other]
            checksum += other
            links[free] = other
            free += 1
    links[free] = links[middle]
    links[middle] = pivot
    variables.middle[member], variables.end[member] = middle + 1, free + 1
    return beyond, checksum


@inline
def have_same_links(variables: Variables, marked: np.ndarray, one: int, other: int) -> bool:
    """Say whether two variables are twins. `marked` is all False, before and after."""
    start, end = variables.start, variables.end
    if end[one] - start[one] != end[other] - start[other]:
        return False
    for link in range(start[one], end[one]):
        marked[variables.links[link]] = True
    shared = 0
    for link in range(start[other], end[other]):
        shared += marked[variables.links[link]]
    for link in range(start[one], end[one]):
        marked[variables.links[link]] = False
    return shared == end[one] - start[one]


@inline
def merge(variables: Variables, kept: int, twin: int) -> None:
    """Let one variable stand for its twin too."""
    variables.size[kept] += variables.size[twin]
    variables.size[twin] = 0
    follower = variables.follower
    follower[kept], follower[twin] = follower[twin], follower[kept]
