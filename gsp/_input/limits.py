"""The keywords that limit a search: ``queryable`` and ``resolution``."""

import math
import numbers
from collections.abc import Callable, Set
from itertools import compress
from typing import Any

import numpy as np

from gsp._input.numbers import is_number
from gsp._input.values import Records, Values, listed_for_edges, listed_for_vertices
from gsp._model.spelling import quoted
from gsp._plugin.backend import GraphData

_WORDS = {"yes": True, "y": True, "true": True, "1": True}
_WORDS |= {"no": False, "n": False, "false": False, "0": False}


def _as_float(number: Any) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf


def checked_resolution(resolution: Any) -> int | float | None:
    """Return a resolution as a plain number."""
    if resolution is None:
        return None
    is_valid = is_number(resolution) and not isinstance(resolution, bool | np.bool_)
    if not is_valid or not 0 <= _as_float(resolution) < math.inf:
        raise ValueError(
            f"resolution must be None or a finite number >= 0, not {quoted(resolution)}"
        )
    return int(resolution) if isinstance(resolution, numbers.Integral) else float(resolution)


def flags_of(argument: str, values: Values, describe: Callable[[int], str]) -> np.ndarray:
    """Return truth values, which may be given as numbers or words."""
    flags = np.empty(len(values), bool)
    for index, value in enumerate(values):
        flag = _WORDS.get(value.strip().lower()) if isinstance(value, str) else value
        if not is_number(flag) or flag not in (0, 1):
            shown = "missing" if value is None else quoted(value)
            raise ValueError(
                f"{argument} is {shown} for {describe(index)}; "
                "give True or False (1 or 0) for each, or a set of those that are meant"
            )
        flags[index] = flag
    return flags


def _members(chosen: Set[Any], spellings: list[tuple[Any, ...]], kind: str) -> np.ndarray:
    """Return which items are in a set under one of their spellings. It must hold nothing else."""
    strangers = set(chosen).difference(*spellings)
    if strangers:
        raise ValueError(
            f"queryable holds {min(map(quoted, strangers))}, which is not {kind} of the graph"
        )
    return np.array([any(each in chosen for each in own) for own in spellings], bool)


def _as_set(source: Any) -> Set[Any] | None:
    """Return the queries that a set or a networkx view allows, or None for any other source."""
    kind = type(source)
    is_view = kind.__module__.startswith("networkx.") and "Degree" not in kind.__name__
    if not is_view:
        return source if isinstance(source, Set) and not hasattr(source, "keys") else None
    attribute = getattr(source, "_data", False)  # Only this tells (u, v, key) from (u, v, value).
    if attribute is False:
        return set(source)
    items = [item[0] if len(item) == 2 else item[:-1] for item in source]
    if attribute is True:
        return set(items)
    flags = flags_of("queryable", [item[-1] for item in source], lambda index: quoted(items[index]))
    return set(compress(items, flags)) - set(compress(items, ~flags))


def queryable_vertices(data: GraphData, source: Any) -> np.ndarray:
    """Return whether each vertex may be queried."""
    if (chosen := _as_set(source)) is not None:
        return _members(chosen, [(label,) for label in data.vertices], "a vertex")
    values = listed_for_vertices(data, "queryable", source)
    return flags_of("queryable", values, lambda index: f"vertex {quoted(data.vertices[index])}")


def queryable_records(records: Records, source: Any) -> np.ndarray:
    """Return whether each record may be queried. A set may hold pairs, names or keys."""
    if (chosen := _as_set(source)) is not None:
        every = records._replace(rows=np.arange(len(records.pairs)))
        # Names are held as text, even where the ids are integers.
        chosen = {str(each) if isinstance(each, numbers.Integral) else each for each in chosen}
        return _members(chosen, every.spellings(), "an edge")[records.rows]
    return flags_of("queryable", listed_for_edges(records, "queryable", source), records.describe)
