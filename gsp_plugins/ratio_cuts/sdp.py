"""The semidefinite relaxation of the ratio cut, with Arora-Rao-Vazirani rounding."""

import math
from importlib.util import find_spec

import numpy as np

from gsp import Context, Instance, OutOfTime
from gsp_plugins.ratio_cuts.cuts import RatedCut, better
from gsp_plugins.ratio_cuts.lp import relaxed_cut
from gsp_plugins.ratio_cuts.oracle import RatioOracle
from gsp_plugins.ratio_cuts.rounding import arora_rao_vazirani, best_threshold

_MOST_ROUNDS = 12
_ITERATIONS = 250  # Of the solver, between two searches for violated triangles.
_INTERVALS = 250_000  # Sorted in rounding, between two looks at the clock.
_GAP = 0.02  # Between the bound and the cut, at which to stop.
_DOUBTFUL = 2.0  # A cut this many times its bound is compared with that of the linear program.


class SDP(RatioOracle):
    """Semidefinite relaxation of the ratio cut, with Arora-Rao-Vazirani rounding."""

    name = "sdp"
    instead = "lp"

    def __init__(self, max_vertices: int = 150) -> None:
        super().__init__(max_vertices=max_vertices)
        if find_spec("scs") is None:
            raise ImportError("oracle 'sdp' needs SCS; in a checkout, run: pip install \".[sdp]\"")

    def _solve(self, instance: Instance, context: Context) -> tuple[RatedCut, float]:
        from gsp_plugins.ratio_cuts.certificate import proved_ratio
        from gsp_plugins.ratio_cuts.semidefinite import Program

        rng, program = np.random.default_rng(context.seed), Program(instance)
        cut, bound = RatedCut(np.empty(0), math.inf), 0.0
        for _ in range(_MOST_ROUNDS):
            solution = program.solve(_ITERATIONS, context)
            lines = arora_rao_vazirani(solution.points, solution.distance, instance.weight, rng)
            step = max(1, _INTERVALS // len(instance.cost))
            for batch in np.split(lines, range(step, len(lines), step)):
                if context.time_left() == 0:
                    raise OutOfTime
                cut = better(cut, best_threshold(instance, batch, solution.length))
            bound = max(bound, proved_ratio(instance, program.triangles, solution))
            if cut.ratio <= bound * (1 + _GAP):
                break
            if not program.tighten(solution) and solution.is_converged:
                break
        if cut.ratio > _DOUBTFUL * bound:
            # Costs and weights below its tolerance are invisible to SCS, even when it converges.
            rival, proved = relaxed_cut(instance, context)
            return better(cut, rival), max(bound, proved)
        return cut, bound
