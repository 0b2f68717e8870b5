"""The `Captions` of a graph, from attributes that nobody named and that may hold anything."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from gsp._input.maps import column, coordinates, shapes, stated
from gsp._input.names import key_names
from gsp._input.values import Records, edge_values
from gsp._model.captions import DEFAULT_COORDINATES, Captions, is_unit
from gsp._plugin.backend import GraphData

_SOURCE_KINDS = ("reservoir", "tank")


def _own_sources(data: GraphData) -> tuple[int, ...]:
    if stated(data, "format") != "epanet":
        return ()
    kinds = enumerate(column(data.vertex_attributes, "kind", len(data.vertices)))
    return tuple(at for at, kind in kinds if isinstance(kind, str) and kind in _SOURCE_KINDS)


def _unit(records: Records, weights: np.ndarray | None) -> str | None:
    """Return the graph's ``length_unit`` if the weights of the records are their ``length``."""
    if weights is not None and is_unit(unit := stated(records.data, "length_unit")):
        with suppress(Exception):
            if np.array_equal(weights, edge_values(records, "edge_weight", "length")):
                return unit
    return None


def _per_edge(
    records: Records, names: Sequence[tuple[str, ...]] | None, count: int
) -> list[tuple[str, ...]] | None:
    if names is None:
        return None
    found: list[dict[str, None]] = [{} for _ in range(count)]
    for edge, row in zip(records.edges().tolist(), records.rows.tolist(), strict=True):
        found[edge].update(dict.fromkeys(names[row]))
    return list(map(tuple, found)) if any(found) else None


def captions_of(records: Records, edges: np.ndarray, weights: np.ndarray | None) -> Captions:
    """Return what is shown with a tree. `weights` are of the records, if nothing else has any."""
    data, keys = records.data, key_names(records.keys)
    points, map_unit = coordinates(data)
    places = points.get(DEFAULT_COORDINATES)
    return Captions(
        _per_edge(records, records.names, len(edges)),
        points,
        unit=_unit(records, weights),
        map_unit=map_unit,
        shapes={} if places is None else shapes(records, places[edges]),
        sources=_own_sources(data),
        edge_keys=None if keys == records.names else _per_edge(records, keys, len(edges)),
    )
