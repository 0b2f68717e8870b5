"""Finding a graph's map among its attributes: coordinates, the bends of edges, and their unit.

The user named none of these attributes, so they may hold anything. What is unfit is left out.
"""

import numbers
from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np

from gsp._input.numbers import LARGEST_VALUE
from gsp._input.values import Records
from gsp._model.captions import DEFAULT_COORDINATES, DEGREES, MAP_UNITS
from gsp._plugin.backend import GraphData

_PLANE_AXES = (("x", "y"), ("X", "Y"))
_GLOBE_AXES = (("lon", "lat"), ("longitude", "latitude"), ("Longitude", "Latitude"))
_MOST_DEGREES = (360, 90)
_FARTHEST_BEND = 10  # Times the size of the map. Beyond it, a shape belongs to other coordinates.
_NOWHERE = (np.nan, np.nan)


def column(attributes: Mapping[Any, Sequence[Any]], name: str, count: int) -> Sequence[Any]:
    """Return an attribute's values, or nothing if the backend has not one for each item."""
    with suppress(Exception):
        if len(values := attributes[name]) == count:
            return values
    return ()


def stated(data: GraphData, name: str) -> str | None:
    """Return an attribute of the whole graph, if it is text."""
    with suppress(Exception):
        if isinstance(value := data.graph_attributes[name], str):
            return str(value)
    return None


def _is_point(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.shape in ((2,), (3,))
    return isinstance(value, tuple | list) and len(value) in (2, 3)


def _as_points(values: Sequence[Any]) -> np.ndarray | None:
    """Return pairs of numbers as an array, with NaN where one is missing or out of range."""
    if not _is_point(next((value for value in values if value is not None), None)):
        return None
    pairs = (each[:2] if _is_point(each) else _NOWHERE for each in values)
    flat = list(chain.from_iterable(pairs))
    if not all(
        issubclass(kind, numbers.Real | Decimal | str | None) for kind in {*map(type, flat)}
    ):
        return None
    try:
        with np.errstate(all="ignore"):
            points = np.array(flat, float).reshape(-1, 2)
    except Exception:
        return None
    points[~(abs(points) <= LARGEST_VALUE).all(axis=1)] = np.nan
    return None if np.isnan(points).all() else points


def coordinates(data: GraphData) -> tuple[dict[str, np.ndarray], str | None]:
    """Return every attribute that holds points, and the unit of ``pos``.

    Two attributes such as x and y count as ``pos``.
    """
    attributes, n = data.vertex_attributes, len(data.vertices)
    columns = {name: column(attributes, name, n) for name in attributes if isinstance(name, str)}
    found = {name: _as_points(values) for name, values in columns.items()}
    unit = stated(data, "map_unit")
    for x, y in _PLANE_AXES + _GLOBE_AXES:
        if found.get(DEFAULT_COORDINATES) is None:
            pairs = zip(columns.get(x, ()), columns.get(y, ()), strict=False)
            found[DEFAULT_COORDINATES] = _as_points(
                [pair if all(isinstance(v, numbers.Real) for v in pair) else None for pair in pairs]
            )
            unit = DEGREES if (x, y) in _GLOBE_AXES else unit
    places = found[DEFAULT_COORDINATES]
    if places is None or (unit == DEGREES and (abs(places) > _MOST_DEGREES).any()):
        unit = None
    known = {name: points for name, points in found.items() if points is not None}
    return known, unit if unit in MAP_UNITS else None


def _as_line(value: Any) -> np.ndarray | None:
    with suppress(Exception):
        if isinstance(value, tuple | list | np.ndarray) and all(map(_is_point, value)):
            return _as_points(list(value))
    return None


def _bends(line: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """Turn a line to run from `start` to `end`, and drop those two if it holds them.

    An undirected graph forgets which end of an edge was given first, so only the places can tell.
    """
    first, last = complex(*line[0]), complex(*line[-1])
    u, v = complex(*start), complex(*end)
    if abs(first - v) + abs(last - u) < abs(first - u) + abs(last - v):
        line, first, last = line[::-1], last, first
    return line[int(first == u) : len(line) - (last == v)].copy()


def shapes(records: Records, ends: np.ndarray) -> dict[int, np.ndarray]:
    """Return the bends of each edge, from the first of its records that has a ``shape``.

    `ends` holds the two places of each edge.
    """
    values, found = column(records.data.edge_attributes, "shape", len(records.pairs)), {}
    is_placed = ~np.isnan(ends).any(axis=(1, 2))
    if not len(values) or not is_placed.any():
        return {}
    places = ends[is_placed].reshape(-1, 2)
    centre, reach = places.mean(axis=0), _FARTHEST_BEND * np.ptp(places, axis=0).max()
    for row, edge in zip(records.rows.tolist(), records.edges().tolist(), strict=True):
        line = _as_line(values[row]) if is_placed[edge] and edge not in found else None
        if line is None or not (abs(line - centre) <= reach).all():
            continue
        if len(bends := _bends(line, *ends[edge])):
            found[edge] = bends
    return found
