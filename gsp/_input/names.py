"""Finding the names of edges among a graph's attributes and keys.

The user named none of these attributes, so they may hold anything. What is unfit is left out.
"""

import numbers
from collections.abc import Hashable, Sequence
from itertools import chain
from typing import Any

from gsp._input.maps import column
from gsp._model.spelling import key_text
from gsp._plugin.backend import GraphData


def _as_name(value: Any) -> tuple[str, ...]:
    """Return a value's text, unless it is missing (None, NaN, NA), mutable or has no text."""
    try:
        is_name = value is not None and isinstance(value, Hashable) and value == value
        return (key_text(value),) if is_name else ()
    except Exception:
        return ()


def _names_in(value: Any, multiplicity: Any) -> tuple[str, ...]:
    if isinstance(value, str) and isinstance(multiplicity, int) and multiplicity > 1:
        return tuple(value.split(" + "))  # As `gsp.read_graph` joins those of parallel edges.
    if isinstance(value, tuple | list):
        return tuple(chain.from_iterable(map(_as_name, value)))
    return _as_name(value)


def _is_element(value: Any) -> bool:
    """Say whether this is a kind and a number, as in ``("line", 2)``."""
    is_pair = type(value) is tuple and len(value) == 2
    return is_pair and isinstance(value[0], str) and isinstance(value[1], numbers.Integral)


def record_keys(data: GraphData) -> Sequence[Hashable]:
    """Return the key of each record, or nothing if there are none or networkx only counted them.

    Where pandapower makes no multigraph, it puts the key in an attribute.
    """
    count = len(data.edges)
    if (keys := data.edge_keys) is None:
        keys = column(data.edge_attributes, "key", count)
        return keys if all(map(_is_element, keys)) else ()
    return () if all(isinstance(key, int) and key < count for key in keys) else keys


def key_names(keys: Sequence[Hashable]) -> list[tuple[str, ...]] | None:
    """Return the text of each key that has one."""
    return list(map(_as_name, keys)) or None


def record_names(data: GraphData, keys: Sequence[Hashable]) -> list[tuple[str, ...]] | None:
    """Return the ``id`` of each record, or else the text of its key."""
    count = len(data.edges)
    ids = column(data.edge_attributes, "id", count)
    if not len(ids):
        return key_names(keys)
    columns = ids, column(data.edge_attributes, "multiplicity", count), keys
    rows = zip(*(each if len(each) else [None] * count for each in columns), strict=True)
    return [_names_in(own, multiplicity) or _as_name(key) for own, multiplicity, key in rows]
