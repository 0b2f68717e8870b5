"""The exact ratio cut: Dinkelbach's iteration over an integer program in PuLP.

With a cut of ratio r in hand, minimise c(S) - r w(A + S) w(B + S). A negative value gives a
better cut, and zero proves that there is none.
"""

import copy
import math
import threading
from typing import Any, NamedTuple

import numpy as np

from gsp import Context, Instance, OutOfTime
from gsp.kernels import interruptible
from gsp_plugins.multilevel import Multilevel
from gsp_plugins.ratio_cuts.cuts import A, B, RatedCut, S, better, dealt, one_vertex_cut, rated
from gsp_plugins.ratio_cuts.oracle import RatioOracle

_LARGEST_TERM = 1e6  # Of the objective. Nothing is proved if a query then costs under 1.
_FOREIGN_GAP = 1e-5  # What a caller's solver may overlook unasked...
_FOREIGN_SHARE = 1e-4  # ...and the same as a share of the objective.
_CHEAPEST_TERM = 1e4  # The cheapest query costs up to this, which dwarfs gaps and tolerances.
_TOLERANCE = 1e-9  # Of feasibility. Each variable may hide this much of the objective.
_LEAST_COEFFICIENT = 1e-8  # Solvers drop much smaller ones from a constraint.
_OPTIMAL = 1  # In both of PuLP's numberings.
_ABSOLUTE_GAPS = ("gapAbs", "mip_abs_gap")
_RELATIVE_GAPS = ("gapRel", "mip_rel_gap")
# Settings that cannot change what a solver means by "optimal". Any other might.
_HARMLESS = {"threads", "timeMode", "logPath", "warmStart", "keepFiles", "presolve", "random_seed"}


class _Model(NamedTuple):
    problem: Any
    in_a: list[Any]  # Whether each vertex is in A + S...
    in_b: list[Any]  # ...and in B + S.


def _model(instance: Instance, ratio: float, unit: float) -> _Model:
    """Return the program for one ratio. Its objective is in units of `unit` and has no constant."""
    import pulp

    problem, weight = pulp.LpProblem("ratio_cut"), instance.weight.tolist()
    x = [problem.add_variable(f"x{v}", cat="Binary") for v in range(instance.n)]
    asked = [problem.add_variable(f"s{query}", 0, 1) for query in range(len(instance.cost))]
    if instance.queries == "vertex":
        y = [problem.add_variable(f"y{v}", cat="Binary") for v in range(instance.n)]
        for v in range(instance.n):
            problem += asked[v] == x[v] + y[v] - 1
        for u, v in [*instance.edges.tolist(), *instance.edges[:, ::-1].tolist()]:
            problem += x[u] + y[v] >= 1
    else:
        y = [1 - each for each in x]
        for edge, (u, v) in enumerate(instance.edges.tolist()):
            problem += asked[edge] >= x[u] - x[v]
            problem += asked[edge] >= x[v] - x[u]
    # A is the heavier side, so that w(A + S) >= 1/2, and product[v] is y[v] w(A + S) at best.
    heavier = problem.add_variable("heavier", 0.5, 1)
    # Vertices too light for the solver always count for A + S, which can only lower the objective.
    seen = instance.weight * (instance.weight >= _LEAST_COEFFICIENT)
    problem += heavier == pulp.lpDot(seen.tolist(), x) + float((instance.weight - seen).sum())
    problem += heavier >= pulp.lpDot(seen.tolist(), y)
    product = {v: problem.add_variable(f"z{v}", 0, 1) for v in range(instance.n) if weight[v]}
    for v, term in product.items():
        problem += term <= y[v]
        problem += term <= heavier - (1 - y[v]) * 0.5
    gain = pulp.lpSum(ratio * weight[v] / unit * term for v, term in product.items())
    problem.setObjective(pulp.lpDot((instance.cost / unit).tolist(), asked) - gain)
    return _Model(problem, x, y)


def _highs(context: Context, cancelled: threading.Event) -> Any:
    import highspy
    import pulp

    def poll(kind: int, message: str, state: Any, reply: Any, data: Any) -> None:
        reply.user_interrupt = cancelled.is_set() or context.time_left() == 0

    return pulp.HiGHS(
        msg=False,
        gapRel=0,
        gapAbs=_TOLERANCE,
        mip_feasibility_tolerance=_TOLERANCE,
        callbackTuple=(poll, None),
        callbacksToActivate=[highspy.cb.HighsCallbackType.kCallbackMipInterrupt],
    )


def _allowed_gap(solver: Any, value: float) -> float:
    """Return how far the optimum can lie below a value that a solver calls optimal."""
    settings = {name: given for name, given in solver.optionsDict.items() if given is not None}
    absolute, relative = (
        [
            float(gap)
            for name in names
            for gap in (settings.pop(name, None), getattr(solver, name, None))
            if gap is not None
        ]
        for names in (_ABSOLUTE_GAPS, _RELATIVE_GAPS)
    )
    share = max(relative, default=_FOREIGN_SHARE)
    is_strict = settings.pop("mip_feasibility_tolerance", 0) <= _TOLERANCE
    if solver.options or settings.keys() - _HARMLESS or not is_strict or share >= 1:
        return math.inf
    # Some solvers take the share of their bound, not of the value.
    return max(max(absolute, default=0) or _FOREIGN_GAP, abs(value) * share / (1 - share))


def _least_value(problem: Any, solver: Any, outcome: Any) -> float:
    """Return what the solver proved of the objective, or minus infinity."""
    # PuLP 3 calls any feasible point "Optimal", and tells them apart only in sol_status.
    status = outcome.status if hasattr(outcome, "has_solution") else problem.sol_status
    if status != _OPTIMAL:
        return -math.inf
    value = problem.objective.value() or 0
    least = value - _allowed_gap(solver, value) - _TOLERANCE * problem.numVariables()
    # The cut in hand has the value 0, so a solver that proves more than that is mistaken.
    return min(least, 0) if least <= _FOREIGN_GAP else -math.inf


def _read_cut(instance: Instance, model: _Model) -> RatedCut:
    """Return the solver's cut, or one of infinite ratio if its values make none."""
    in_a, in_b = (np.array([each.value() for each in row], float) > 0.5 for row in model[1:])
    side = np.where(in_a & in_b, S, np.where(in_a, A, B))
    is_crossed = instance.queries == "vertex" and np.any(side[instance.edges].sum(axis=1) == A + B)
    return RatedCut(side, math.inf) if is_crossed else rated(instance, side)


class ILP(RatioOracle):
    """Exact ratio cuts by integer programming, for a tree within 9 times the optimum."""

    name = "ilp"
    instead = "lp"

    def __init__(self, solver: Any = None, max_vertices: int = 150, max_edges: int = 400) -> None:
        import pulp

        super().__init__(max_vertices=max_vertices, max_edges=max_edges)
        if isinstance(solver, str) and solver in pulp.listSolvers():
            solver = pulp.getSolver(solver, msg=False)
        if solver is not None and not (isinstance(solver, pulp.LpSolver) and solver.available()):
            known = ", ".join(pulp.listSolvers(onlyAvailable=True))
            raise ValueError(f"solver must be an installed PuLP solver or its name: {known}")
        self._solver = solver

    def _minimise(self, problem: Any, context: Context) -> float:
        """Solve one program, and return a proved lower bound on its objective."""
        cancelled = threading.Event()
        solver = _highs(context, cancelled) if self._solver is None else copy.copy(self._solver)
        if context.time_left() < (solver.timeLimit or math.inf):
            solver.timeLimit = max(context.time_left(), 0.01)
        cancel = cancelled.set if self._solver is None else None
        outcome = interruptible(lambda: problem.solve(solver), cancel)
        return _least_value(problem, solver, outcome)

    def _solve(self, instance: Instance, context: Context) -> tuple[RatedCut, float]:
        heuristic = np.asarray(Multilevel().ratio_cut(instance, context).queries)
        cut = better(dealt(instance, heuristic), one_vertex_cut(instance))
        cheapest = float(instance.cost.min())
        while True:
            unit = max(cheapest / _CHEAPEST_TERM, max(cut.ratio, 1) / _LARGEST_TERM)
            model = _model(instance, cut.ratio, unit)
            least = self._minimise(model.problem, context)
            if least == -math.inf and context.time_left() < 0.01:
                raise OutOfTime
            found = _read_cut(instance, model)
            if found.ratio >= cut.ratio * (1 - 1e-12):
                break
            cut = found
        # No cut costs less than the cheapest query, so r P <= c (1 + shortfall) for all of them.
        shortfall = -least * unit / cheapest
        return cut, cut.ratio / (1 + shortfall) if unit <= cheapest else 0.0
