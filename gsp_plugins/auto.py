"""The default oracle."""

import math

from gsp import Answer, Context, Instance
from gsp_plugins.common.zones import search_size
from gsp_plugins.multilevel import Multilevel
from gsp_plugins.optimal import SMALL_MEMORY, TINY

_SMALL = 40  # Vertices, zones apart. Up to here, the exact search gets a share of any time limit.
_EXACT_SHARE = 0.5


class Auto(Multilevel):
    """The default: 'optimal' where that is cheap, and 'multilevel' elsewhere."""

    name = "auto"
    honours_limits = True
    exact_size = TINY

    def cut(self, instance: Instance, context: Context) -> Answer:
        """Return a whole strategy for a small instance, and one cut of a large one."""
        if search_size(instance) > (TINY if context.time_left() == math.inf else _SMALL):
            return super().cut(instance, context)
        from gsp_plugins.optimal.solver import solve_exactly

        spared = context.time_left() * (1 - _EXACT_SHARE)
        return solve_exactly(
            instance, context, SMALL_MEMORY, lambda: max(0.0, context.time_left() - spared)
        )

    cut_edges = cut
