"""Telling the unit of a map's coordinates from the lengths of its pipes."""

import math
from collections.abc import Sequence
from itertools import pairwise

Point = tuple[float, float]

_METRES = {"m": 1.0, "ft": 0.3048}
_METRES_IN_A_DEGREE = 111_195  # Of latitude, on a sphere of the earth's mean radius.
_MOST_PIPES = 2_000  # A sample of this size settles it.
# A pipe agrees with its drawing if neither is longer by more than this factor. A sketch can be
# near to scale by chance, but nothing else comes near to the scale of degrees.
_SLACK = {"m": 1.1, "ft": 1.1, "degrees": 2.0}
_LEAST_AGREEING = 0.6  # The share of the pipes.


def _metres(start: Point, end: Point, unit: str) -> float:
    if unit in _METRES:
        return math.dist(start, end) * _METRES[unit]
    if any(abs(x) > 360 or abs(y) > 90 for x, y in (start, end)):
        return math.inf
    east = (end[0] - start[0]) * math.cos(math.radians(start[1]))
    return math.hypot(east, end[1] - start[1]) * _METRES_IN_A_DEGREE


def inferred_map_unit(
    pipes: Sequence[tuple[Sequence[Point], float]], length_unit: str
) -> str | None:
    """Return the unit in which most pipes, each a line and a length, are drawn to scale."""
    sample = pipes[:: len(pipes) // _MOST_PIPES + 1]
    for unit, slack in _SLACK.items():
        agreeing = 0
        for line, length in sample:
            drawn = sum(_metres(*piece, unit) for piece in pairwise(line)) / _METRES[length_unit]
            agreeing += length / slack <= drawn <= length * slack
        if agreeing > _LEAST_AGREEING * len(sample):
            return unit
    return None
