"""The exact solver."""

from gsp import Answer, Context, Instance
from gsp_plugins.common.limits import LimitedOracle, positive

MOST_VERTICES = 63  # A set of vertices is one machine word.
TINY = 12  # Vertices. The search then takes milliseconds, whatever the edges, and always ends.
SMALL_MEMORY = 2e8  # Bytes, for searches that the user did not ask for by name.


class Optimal(LimitedOracle):
    """The proved optimum, by branch and bound over connected sets. For small graphs."""

    name = "optimal"
    fast = True  # When time is up it answers with its heuristic start.

    def __init__(self, max_memory: float = 3e9) -> None:
        super().__init__(max_vertices=MOST_VERTICES)
        self._most_bytes = positive("max_memory", max_memory)

    def _remedy(self, option: str, size: int) -> str:
        return "this limit cannot be lifted, so use 'auto' and the tree's lower_bound()"

    def cut(self, instance: Instance, context: Context) -> Answer:
        """Return a whole strategy."""
        from gsp_plugins.optimal.solver import solve_exactly

        return solve_exactly(instance, context, self._most_bytes, context.time_left)

    cut_edges = cut
