"""The fast heuristic oracle: multilevel ratio cuts."""

import numpy as np

from gsp import Answer, Context, Instance, Oracle


class Multilevel(Oracle):
    """Multilevel ratio cuts with separate costs and weights. Fast, and proves nothing."""

    name = "multilevel"
    fast = True
    exact_size = 1  # Vertices of a component that needs no heuristic.

    def cut(self, instance: Instance, context: Context) -> Answer:
        """Return a whole strategy for a small instance, and one cut of a large one."""
        from gsp_plugins.multilevel.dissection import dissect

        return Answer(dissect(instance, context))

    cut_edges = cut

    def ratio_cut(self, instance: Instance, context: Context) -> Answer:
        """Return one cut of low ratio."""
        from gsp_plugins.multilevel.dissection import ratio_cut

        return Answer(ratio_cut(instance, context))

    def cut_components(
        self, instance: Instance, context: Context, starts: np.ndarray, members: np.ndarray
    ) -> np.ndarray:
        """Return a whole strategy for many components at once."""
        from gsp_plugins.multilevel.dissection import dissect_each

        return dissect_each(instance, context, starts, members)

    def solve_components(
        self, instance: Instance, starts: np.ndarray, members: np.ndarray
    ) -> np.ndarray:
        """Return an optimal order for many components of up to `exact_size` vertices."""
        from gsp_plugins.optimal.many import depths_of_queries

        depth = depths_of_queries(instance, starts, members)
        return np.argsort(depth, kind="stable")[np.count_nonzero(depth < 0) :]
