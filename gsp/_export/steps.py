"""Going through a plan, one whole cut at a time."""

import numpy as np

from gsp._export.sheet import END, Outcome, Sheet, Step
from gsp._model.arrays import NONE
from gsp._model.naming import place_names
from gsp._model.plan import Plan
from gsp._model.problem import Problem


def findable(plan: Plan, queries: list[int]) -> list[int]:
    """Return the queries that can meet the target themselves."""
    return [query for query in queries if plan.edges_are_targets or query < plan.n]


def sheet_of(problem: Problem, plan: Plan) -> Sheet:
    """Return every step of a plan, numbered level by level."""
    waiting: list[int] = []

    def outcome(node: int, place: int, query: int) -> Outcome:
        if plan.is_asked[node]:
            waiting.append(node)
        after = len(waiting) - 1 if plan.is_asked[node] else END
        return Outcome(place, query, *plan.span(node), float(plan.forest.mass[node]), after)

    def found(query: int) -> Outcome:
        first = plan.span(query)[0]
        return Outcome(query, query, first, first + 1, float(plan.places.weight[query]), END)

    roots = plan.children(NONE)
    roots = roots[np.argsort(-plan.forest.mass[roots], kind="stable")].tolist()
    starts = tuple(outcome(root, int(plan.candidates(root)[0]), END) for root in roots)
    steps = []
    for node in waiting:  # It grows as the outcomes lead to further steps.
        queries = plan.step(node)
        sides = [outcome(*side, queries[-1]) for side in plan.sides(queries[-1])]
        outcomes = (*sides, *map(found, findable(plan, queries)))
        steps.append(Step(tuple(queries), float(plan.places.cost[queries].sum()), outcomes))
    return Sheet(
        n=plan.n,
        edges=problem.edges,
        names=place_names(problem),
        weight=plan.places.weight,
        edges_are_targets=plan.edges_are_targets,
        line=plan.line.places,
        starts=starts,
        steps=tuple(steps),
    )
