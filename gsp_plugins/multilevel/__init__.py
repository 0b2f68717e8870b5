"""The fast heuristic oracle: multilevel ratio cuts."""

import numpy as np

from gsp import Answer, Context, Instance, Oracle


class Multilevel(Oracle):
    """Multilevel ratio cuts with separate costs and weights. Fast, and proves nothing."""

    name = "multilevel"
    fast = True

    def starts(self, instance: Instance) -> int:
        from gsp_plugins.multilevel.tune import T, TUNE
        return int(TUNE[T.STARTS])

    def cut(self, instance: Instance, context: Context) -> Answer:
        from gsp_plugins.multilevel.dissection import dissect

        return Answer(dissect(instance, context))

    def cut_edges(self, instance: Instance, context: Context) -> Answer:
        from gsp_plugins.multilevel.agglomeration import agglomerate
        from gsp_plugins.multilevel.tune import T, TUNE

        if context.attempt + TUNE[T.X0] == 1:
            return Answer(agglomerate(instance))
        return self.cut(instance, context)
