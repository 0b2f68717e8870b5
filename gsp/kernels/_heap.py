"""A binary max-heap over the items 0..capacity-1, whose keys can change."""

from typing import NamedTuple

import numpy as np

from gsp.kernels._jit import helper, inline

_ABSENT = -1


class Heap(NamedTuple):
    """A max-heap. ``size[0]`` items are in it, the largest at ``item[0]`` with ``key[0]``.

    Examples
    --------
    >>> int(new_heap(3).size[0])
    0
    """

    item: np.ndarray
    key: np.ndarray
    slot: np.ndarray  # Of each item in `item`, or _ABSENT.
    size: np.ndarray


def new_heap(capacity: int) -> Heap:
    """Return an empty heap for the items below `capacity`.

    Examples
    --------
    >>> heap = new_heap(3)
    >>> heap_set(heap, 2, 0.5)
    >>> int(heap.size[0])
    1
    """
    return Heap(
        np.empty(capacity, np.int64),
        np.empty(capacity),
        np.full(capacity, _ABSENT),
        np.zeros(1, np.int64),
    )


@inline
def _place(heap: Heap, slot: int, item: int, key: float) -> None:
    heap.item[slot] = item
    heap.key[slot] = key
    heap.slot[item] = slot


@inline
def _settle(heap: Heap, slot: int, item: int, key: float) -> None:
    """Fill the hole at `slot` with `item`, moving it up or down to where `key` belongs."""
    while slot > 0 and heap.key[(slot - 1) >> 1] < key:
        above = (slot - 1) >> 1
        _place(heap, slot, heap.item[above], heap.key[above])
        slot = above
    size = heap.size[0]
    while 2 * slot + 1 < size:
        below = 2 * slot + 1
        if below + 1 < size and heap.key[below + 1] > heap.key[below]:
            below += 1
        if heap.key[below] <= key:
            break
        _place(heap, slot, heap.item[below], heap.key[below])
        slot = below
    _place(heap, slot, item, key)


@inline
def heap_set(heap: Heap, item: int, key: float) -> None:
    """Add an item, or change its key.

    Examples
    --------
    >>> heap = new_heap(3)
    >>> heap_set(heap, 2, 0.5)
    >>> heap_set(heap, 2, 0.25)
    >>> float(heap.key[0])
    0.25
    """
    slot = heap.slot[item]
    if slot == _ABSENT:
        slot = heap.size[0]
        heap.size[0] = slot + 1
    _settle(heap, slot, item, key)


@inline
def heap_pop(heap: Heap) -> int:
    """Remove and return the item with the largest key. The heap must not be empty.

    Examples
    --------
    >>> heap = new_heap(3)
    >>> heap_set(heap, 2, 0.5)
    >>> heap_set(heap, 0, 0.75)
    >>> int(heap_pop(heap))
    0
    """
    top = heap.item[0]
    last = heap.size[0] - 1
    heap.size[0] = last
    _settle(heap, 0, heap.item[last], heap.key[last])
    heap.slot[top] = _ABSENT
    return top


@helper
def heap_clear(heap: Heap) -> None:
    """Remove every item.

    Examples
    --------
    >>> heap = new_heap(3)
    >>> heap_set(heap, 2, 0.5)
    >>> heap_clear(heap)
    >>> int(heap.size[0])
    0
    """
    for slot in range(heap.size[0]):
        heap.slot[heap.item[slot]] = _ABSENT
    heap.size[0] = 0
