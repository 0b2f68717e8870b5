"""How long, and how boldly, local search runs."""

import numpy as np

from gsp._model.clock import Clock
from gsp._model.forest import Forest, cost_of, forest_of
from gsp._model.instance import Instance
from gsp._refine.regrafting import Regrafting
from gsp._refine.reinsertion import Reinsertion
from gsp._refine.sweeps import LocalSearch
from gsp_plugins.multilevel.tune import T, TUNE


def refine(instance: Instance, forest: Forest, seed: int, clock: Clock) -> Forest:
    """Return a tree of a connected instance that is no dearer than the one given."""
    kind = Reinsertion if instance.queries == "vertex" else Regrafting
    search: LocalSearch = kind(instance, forest.order, seed)
    budget = TUNE[T.BUDGET] * (instance.n + len(instance.edges))*10
    sweeps = int(TUNE[T.SWEEPS])
    for sweep in range(sweeps):
        heat = TUNE[T.HEAT] * max(0.0, 1 - (sweep + 1) / max(1, sweeps - 1))
        movers = search.movers()
        while len(movers) and budget > 0 and not clock.is_up():
            swept = search.sweep(movers, heat)
            movers, budget = movers[swept.visited :], budget - swept.work
    refined = forest_of(instance, search.order())
    return refined if cost_of(instance, refined) < cost_of(instance, forest) else forest
