"""Finding the names of edges and the coordinates of vertices among a graph's attributes."""

import numbers
from collections.abc import Sequence
from typing import Any

import numpy as np

from gsp._model.captions import DEFAULT_COORDINATES
from gsp._plugin.backend import GraphData

_AXES = (
    ("x", "y"),
    ("X", "Y"),
    ("lon", "lat"),
    ("longitude", "latitude"),
    ("Longitude", "Latitude"),
)
_PAIRS = (tuple, list, np.ndarray)


def _names_in(value: Any, multiplicity: Any) -> tuple[str, ...]:
    if isinstance(value, str) and isinstance(multiplicity, int) and multiplicity > 1:
        return tuple(value.split(" + "))  # As `gsp.read_graph` joins those of parallel edges.
    if value is None or (isinstance(value, float) and value != value):
        return ()
    return tuple(map(str, value)) if isinstance(value, tuple | list) else (str(value),)


def record_names(data: GraphData) -> list[tuple[str, ...]] | None:
    """Return the ``id`` of each record, or else its key unless networkx has only counted them."""
    ids, keys = data.edge_attributes.get("id"), data.edge_keys
    if keys is not None and all(isinstance(key, int) and key < len(keys) for key in keys):
        keys = None
    if ids is None and keys is None:
        return None
    unnamed = [None] * len(data.edges)
    columns = ids, data.edge_attributes.get("multiplicity"), keys
    rows = zip(*(unnamed if column is None else column for column in columns), strict=True)
    return [
        _names_in(own, count) or (() if key is None else (str(key),)) for own, count, key in rows
    ]


def _as_points(values: Sequence[Any]) -> np.ndarray | None:
    """Return pairs of numbers as an array, with NaN where one is missing or not finite."""
    first = next((value for value in values if value is not None), None)
    if not isinstance(first, _PAIRS) or np.shape(np.array(first, object)) not in ((2,), (3,)):
        return None
    try:
        points = np.array([(None, None) if each is None else each[:2] for each in values], float)
    except (TypeError, ValueError, LookupError, OverflowError):
        return None
    points[~np.isfinite(points).all(axis=1)] = np.nan
    return None if np.isnan(points).all() else points


def coordinates(data: GraphData) -> dict[str, np.ndarray]:
    """Return every attribute that holds points. Two such as x and y count as ``pos``."""
    attributes = data.vertex_attributes
    names = [name for name in attributes if isinstance(name, str)]
    found = {name: _as_points(attributes[name]) for name in names}
    for x, y in _AXES:
        if found.get(DEFAULT_COORDINATES) is None and x in names and y in names:
            pairs = zip(attributes[x], attributes[y], strict=True)
            known = [
                pair if all(isinstance(v, numbers.Real) for v in pair) else None for pair in pairs
            ]
            found[DEFAULT_COORDINATES] = _as_points(known)
    return {name: points for name, points in found.items() if points is not None}
