"""Finding the names of edges and the coordinates of vertices among a graph's attributes.

The user named none of these attributes, so they may hold anything. What is unfit is left out.
"""

import numbers
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np

from gsp._input.numbers import LARGEST_VALUE
from gsp._model.captions import DEFAULT_COORDINATES
from gsp._plugin.backend import GraphData

_AXES = (
    ("x", "y"),
    ("X", "Y"),
    ("lon", "lat"),
    ("longitude", "latitude"),
    ("Longitude", "Latitude"),
)
_NOWHERE = (np.nan, np.nan)


def _column(attributes: Mapping[Any, Sequence[Any]], name: str, count: int) -> Sequence[Any]:
    """Return an attribute's values, or nothing if the backend has not one for each item."""
    with suppress(Exception):
        if len(values := attributes[name]) == count:
            return values
    return ()


def _as_name(value: Any) -> tuple[str, ...]:
    """Return a value's text, unless it is missing (None, NaN, NA), mutable or has no text."""
    try:
        is_name = value is not None and isinstance(value, Hashable) and value == value
        return (str(value),) if is_name else ()
    except Exception:
        return ()


def _names_in(value: Any, multiplicity: Any) -> tuple[str, ...]:
    if isinstance(value, str) and isinstance(multiplicity, int) and multiplicity > 1:
        return tuple(value.split(" + "))  # As `gsp.read_graph` joins those of parallel edges.
    if isinstance(value, tuple | list):
        return tuple(chain.from_iterable(map(_as_name, value)))
    return _as_name(value)


def record_names(data: GraphData) -> list[tuple[str, ...]] | None:
    """Return the ``id`` of each record, or else its key unless networkx has only counted them."""
    count, keys = len(data.edges), () if data.edge_keys is None else data.edge_keys
    ids = _column(data.edge_attributes, "id", count)
    if all(isinstance(key, int) and key < count for key in keys):
        keys = ()
    if not len(ids) and not len(keys):
        return None
    columns = ids, _column(data.edge_attributes, "multiplicity", count), keys
    rows = zip(*(column if len(column) else [None] * count for column in columns), strict=True)
    return [_names_in(own, multiplicity) or _as_name(key) for own, multiplicity, key in rows]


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


def coordinates(data: GraphData) -> dict[str, np.ndarray]:
    """Return every attribute that holds points. Two such as x and y count as ``pos``."""
    attributes, n = data.vertex_attributes, len(data.vertices)
    columns = {name: _column(attributes, name, n) for name in attributes if isinstance(name, str)}
    found = {name: _as_points(values) for name, values in columns.items()}
    for x, y in _AXES:
        if found.get(DEFAULT_COORDINATES) is None:
            pairs = zip(columns.get(x, ()), columns.get(y, ()), strict=False)
            found[DEFAULT_COORDINATES] = _as_points(
                [pair if all(isinstance(v, numbers.Real) for v in pair) else None for pair in pairs]
            )
    return {name: points for name, points in found.items() if points is not None}
