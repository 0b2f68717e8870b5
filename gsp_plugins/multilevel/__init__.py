"""The fast heuristic oracle: multilevel ratio cuts."""

from gsp import Answer, Context, Instance, Oracle

_MOST_STARTS = 6
_START_BUDGET = 500  # Vertices and edges of all starts together; small graphs get several.


class Multilevel(Oracle):
    """Multilevel ratio cuts with separate costs and weights. Fast, and proves nothing."""

    name = "multilevel"
    fast = True

    def starts(self, instance: Instance) -> int:
        """Ask for more trees where they are nearly free."""
        return max(1, min(_MOST_STARTS, _START_BUDGET // (instance.n + len(instance.edges))))

    def cut(self, instance: Instance, context: Context) -> Answer:
        """Return a whole strategy for a small instance, and one cut of a large one."""
        from gsp_plugins.multilevel.dissection import dissect

        return Answer(dissect(instance, context))

    cut_edges = cut

    def ratio_cut(self, instance: Instance, context: Context) -> Answer:
        """Return one cut of low ratio."""
        from gsp_plugins.multilevel.dissection import ratio_cut

        return Answer(ratio_cut(instance, context))
