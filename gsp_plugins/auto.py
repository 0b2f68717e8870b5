"""The default oracle."""

import math

from gsp import Answer, Context, Instance
from gsp_plugins.multilevel import Multilevel
from gsp_plugins.optimal import SMALL_MEMORY, TINY

_SMALL = 40  # Vertices. Up to here, the exact search gets a share of any time limit.
_EXACT_SHARE = 0.5


class Auto(Multilevel):
    """The default: 'optimal' where that is cheap, and 'multilevel' elsewhere."""

    name = "auto"

    def starts(self, instance: Instance) -> int:
        """Ask for one tree of a small graph, which is the best of several already."""
        return 1 if instance.n <= _SMALL else super().starts(instance)

    def cut(self, instance: Instance, context: Context) -> Answer:
        """Return a whole strategy for a small instance, and one cut of a large one."""
        if instance.n > _SMALL:
            return super().cut(instance, context)
        if instance.n > TINY and context.time_left() == math.inf:
            return Answer(context.heuristic(instance)[0])
        from gsp_plugins.optimal.solver import solve_exactly

        spared = context.time_left() * (1 - _EXACT_SHARE)
        return solve_exactly(
            instance, context, SMALL_MEMORY, lambda: max(0.0, context.time_left() - spared)
        )

    cut_edges = cut
