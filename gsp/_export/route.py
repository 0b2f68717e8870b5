"""The order in which to visit some valves, so that the drive is short."""

import math

import numpy as np

from gsp.kernels import inline, kernel

_MOST_PASSES = 20
_GAIN = 1 - 1e-9  # A change must beat rounding.


@inline
def _leg(stops: np.ndarray, order: np.ndarray, one: int, other: int) -> float:
    """Measure between two positions of a route. Nothing is driven past its end or from nowhere."""
    if other == len(order) or math.isnan(stops[order[one], 0]):
        return 0.0
    across = stops[order[one], 0] - stops[order[other], 0]
    along = stops[order[one], 1] - stops[order[other], 1]
    return math.sqrt(across * across + along * along)


@inline
def _reverse(order: np.ndarray, first: int, last: int) -> None:
    for offset in range((last - first + 1) // 2):
        held = order[first + offset]
        order[first + offset] = order[last - offset]
        order[last - offset] = held


@kernel
def _shorten(stops: np.ndarray, order: np.ndarray) -> None:
    """Go to the nearest stop each time, then reverse stretches while it helps. Stop 0 is first."""
    for first in range(1, len(order)):
        nearest = first
        for other in range(first + 1, len(order)):
            if _leg(stops, order, first - 1, other) < _leg(stops, order, first - 1, nearest):
                nearest = other
        _reverse(order, first, nearest)
    for _ in range(_MOST_PASSES):
        is_settled = True
        for first in range(1, len(order)):
            for last in range(first + 1, len(order)):
                old = _leg(stops, order, first - 1, first) + _leg(stops, order, last, last + 1)
                new = _leg(stops, order, first - 1, last) + _leg(stops, order, first, last + 1)
                if new < old * _GAIN:
                    _reverse(order, first, last)
                    is_settled = False
        if is_settled:
            break


def route(spots: np.ndarray, start: int | None, places: list[int]) -> list[int]:
    """Order places for a crew that is at `start`, by the straight lines between their `spots`."""
    if len(places) < 2:
        return places
    stops, order = spots[[start or 0, *places]], np.arange(len(places) + 1)
    if start is None:
        stops[0] = np.nan
    _shorten(stops, order)
    return [places[stop - 1] for stop in order[1:].tolist()]
