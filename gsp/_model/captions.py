"""What the graph says about itself beyond its structure: names of edges, and coordinates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

DEFAULT_COORDINATES = "pos"


@dataclass(frozen=True, eq=False)
class Captions:
    """These are shown and saved with a tree, and never change it."""

    # The user's names for each edge. Parallel edges have several, and an edge may have none.
    edge_names: Sequence[tuple[str, ...]] | None = None
    # From an attribute's name to an (x, y) for each vertex, NaN where it is missing.
    coordinates: Mapping[str, np.ndarray] = field(default_factory=dict)

    @cached_property
    def edges_by_name(self) -> dict[str, list[int]]:
        """The edges that bear each name."""
        edges: dict[str, list[int]] = {}
        for edge, names in enumerate(self.edge_names or ()):
            for name in names:
                edges.setdefault(name, []).append(edge)
        return edges

    def __bool__(self) -> bool:
        return self.edge_names is not None or bool(self.coordinates)
