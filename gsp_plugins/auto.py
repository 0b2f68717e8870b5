"""The default oracle."""

import math

from gsp import Answer, Context, Instance
from gsp_plugins.multilevel import Multilevel

_ALWAYS_EXACT = 12  # Vertices. The search then takes milliseconds, whatever the edges.
_EXACT_GIVEN_TIME = 40
_EXACT_SHARE = 0.5  # Of the time that remains.
_MOST_BYTES = 2e8


def _is_exact(instance: Instance, context: Context) -> bool:
    return instance.n <= (_ALWAYS_EXACT if context.time_left() == math.inf else _EXACT_GIVEN_TIME)


class Auto(Multilevel):
    """The default: 'optimal' where that is cheap, and 'multilevel' elsewhere."""

    name = "auto"

    def starts(self, instance: Instance) -> int:
        """Ask for one tree where that one is the best."""
        return 1 if instance.n <= _ALWAYS_EXACT else super().starts(instance)

    def cut(self, instance: Instance, context: Context) -> Answer:
        """Return a whole strategy for a small instance, and one cut of a large one."""
        if not _is_exact(instance, context):
            return super().cut(instance, context)
        from gsp_plugins.optimal.solver import solve_exactly

        spared = context.time_left() * (1 - _EXACT_SHARE)

        def time_left() -> float:
            return math.inf if instance.n <= _ALWAYS_EXACT else max(0, context.time_left() - spared)

        return solve_exactly(instance, context, _MOST_BYTES, time_left)

    cut_edges = cut
