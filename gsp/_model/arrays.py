"""Small compiled building blocks on index arrays."""

import numpy as np

from gsp.kernels import inline, kernel

NONE = -1


@inline
def find(leader: np.ndarray, item: int) -> int:
    """Return the leader of an item's set, halving the path on the way."""
    while leader[item] != item:
        leader[item] = leader[leader[item]]
        item = leader[item]
    return item


@kernel
def _counting_sort(keys: np.ndarray, starts: np.ndarray, items: np.ndarray) -> None:
    """Fill `items` and the zeroed `starts`, which is one longer than the caller needs."""
    for item in range(len(keys)):
        starts[keys[item] + 2] += 1
    for key in range(2, len(starts)):
        starts[key] += starts[key - 1]
    for item in range(len(keys)):
        items[starts[keys[item] + 1]] = item
        starts[keys[item] + 1] += 1


def group_by(keys: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Return (starts, items): ``items[starts[k]:starts[k + 1]]`` have key k, in rising order."""
    starts = np.zeros(count + 2, np.int64)
    items = np.empty(len(keys), np.int64)
    _counting_sort(np.array(keys, np.int64), starts, items)
    return starts[:-1], items


@kernel
def _label_components(edges: np.ndarray, leader: np.ndarray, label: np.ndarray) -> int:
    for edge in range(len(edges)):
        first, second = find(leader, edges[edge, 0]), find(leader, edges[edge, 1])
        leader[max(first, second)] = min(first, second)
    count = 0
    for vertex in range(len(leader)):
        if leader[vertex] == vertex:
            label[vertex] = count
            count += 1
        else:
            label[vertex] = label[leader[vertex]]
    return count


def label_components(n: int, edges: np.ndarray) -> tuple[int, np.ndarray]:
    """Return how many components there are and each vertex's, numbered by first vertex."""
    label = np.empty(n, np.int64)
    return _label_components(frozen(edges, np.int64), np.arange(n), label), label


def frozen(values: np.ndarray, dtype: type) -> np.ndarray:
    """Return a contiguous read-only view, copying only if the layout or type demands it."""
    view: np.ndarray = np.ascontiguousarray(values, dtype).view()
    view.flags.writeable = False
    return view
