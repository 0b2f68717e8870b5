"""The exact solver."""

from collections.abc import Hashable, Sequence

import numpy as np

from gsp import Answer, Context, Instance, Oracle
from gsp_plugins.common.components import components_after
from gsp_plugins.common.size_caps import positive
from gsp_plugins.common.zones import searched

MOST_VERTICES = 63  # A set of vertices is one machine word. Zones do not count.
TINY = 12  # Vertices. The search then takes milliseconds, whatever the edges, and always ends.
SMALL_MEMORY = 2e8  # Bytes, for searches that the user did not ask for by name.


class Optimal(Oracle):
    """The proved optimum, by branch and bound over connected sets. For small graphs."""

    name = "optimal"
    fast = True  # When time is up it answers with its heuristic start.
    honours_limits = True

    def __init__(self, max_memory: float = 3e9) -> None:
        self._most_bytes = positive("max_memory", max_memory)

    def check(self, instance: Instance, labels: Sequence[Hashable]) -> None:
        """Refuse a component with too many vertices. Zones do not count."""
        size = int(np.bincount(components_after(instance), searched(instance)).max(initial=0))
        if size > MOST_VERTICES:
            counted = "vertices" if instance.queryable.all() else "allowed queries"
            raise ValueError(
                f"oracle {self.name!r} takes components of up to {MOST_VERTICES} {counted}, "
                f"and this graph has one of {size}; "
                "this limit cannot be lifted, so use 'auto' and the tree's lower_bound()"
            )

    def cut(self, instance: Instance, context: Context) -> Answer:
        """Return a whole strategy."""
        from gsp_plugins.optimal.solver import solve_exactly

        return solve_exactly(instance, context, self._most_bytes, context.time_left)

    cut_edges = cut
