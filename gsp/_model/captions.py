"""What the graph says about itself beyond its structure: names of edges, and its map."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from gsp._model.spelling import modern_name

DEFAULT_COORDINATES = "pos"
_USUAL_COORDINATES = (DEFAULT_COORDINATES, "coordinates", "coords")
DEGREES = "degrees"  # Longitude as x, and latitude as y.
MAP_UNITS = ("ft", "m", DEGREES)
_LONGEST_UNIT = 16  # Characters.


def is_unit(value: Any) -> bool:
    """Say whether a value can stand after a length, as "ft" and "km" can."""
    return isinstance(value, str) and 0 < len(value) <= _LONGEST_UNIT and value.isprintable()


def _bearers(names: Sequence[tuple[str, ...]] | None) -> dict[str, list[int]]:
    edges: dict[str, list[int]] = {}
    for edge, own in enumerate(names or ()):
        for name in own:
            edges.setdefault(name, []).append(edge)
    return edges


@dataclass(frozen=True, eq=False)
class Captions:
    """These are shown with a tree, and never change it."""

    # The user's names for each edge. Parallel edges have several, and an edge may have none.
    edge_names: Sequence[tuple[str, ...]] | None = None
    # From an attribute's name to an (x, y) for each vertex, NaN where it is missing.
    coordinates: Mapping[str, np.ndarray] = field(default_factory=dict)
    were_stored: bool = False  # Whether these come from a file or a pickle, and not from a graph.
    unit: str | None = None  # Of the weights, if they are lengths of pipe: "ft", "m" and so on.
    map_unit: str | None = None  # Of the coordinates: "ft", "m" or "degrees". None if unknown.
    # From an edge to the (x, y) of its bends, from its first end to its second and without those.
    shapes: Mapping[int, np.ndarray] = field(default_factory=dict)
    sources: tuple[int, ...] = ()  # The vertices that feed the network.
    # The keys of each edge as text, if ids stand in their place among the names. Never shown.
    edge_keys: Sequence[tuple[str, ...]] | None = None

    @property
    def coordinates_to_save(self) -> dict[str, np.ndarray]:
        """Those under a usual name, since other pairs may be private. What was stored stays so."""
        return {
            name: points
            for name, points in self.coordinates.items()
            if self.were_stored or name in _USUAL_COORDINATES
        }

    @cached_property
    def edges_by_name(self) -> dict[str, list[int]]:
        """The edges that bear each name or, failing that, have it as their key."""
        return _bearers(self.edge_keys) | _bearers(self.edge_names)

    def edges_called(self, name: str) -> list[int]:
        """Return the edges that bear a name, in whichever release's way a key is written."""
        known = self.edges_by_name
        return known.get(name) or known.get(modern_name(name)) or self._by_modern_name.get(name, [])

    @cached_property
    def _by_modern_name(self) -> dict[str, list[int]]:
        return {modern_name(name): edges for name, edges in self.edges_by_name.items()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Old pickles of trees hold this class, with its first two fields only."""
        vars(self).update(vars(Captions(were_stored=True)) | state)
