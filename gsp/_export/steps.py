"""Going through a plan, one whole cut at a time."""

import numpy as np

from gsp._export.sheet import END, Outcome, Sheet, Step
from gsp._model.arrays import NONE
from gsp._model.naming import place_names
from gsp._model.place_tree import PlaceTree
from gsp._model.problem import Problem


def sheet_of(problem: Problem, tree: PlaceTree) -> Sheet:
    """Return every step of a plan, numbered level by level."""
    waiting: list[int] = []

    def outcome(node: int, place: int, query: int) -> Outcome:
        if tree.is_asked[node]:
            waiting.append(node)
        after = len(waiting) - 1 if tree.is_asked[node] else END
        return Outcome(place, query, *tree.span(node), float(tree.forest.mass[node]), after)

    def found(query: int) -> Outcome:
        first = tree.span(query)[0]
        return Outcome(query, query, first, first + 1, float(tree.graph.weight[query]), END)

    roots = tree.children(NONE)
    roots = roots[np.argsort(-tree.forest.mass[roots], kind="stable")].tolist()
    starts = tuple(outcome(root, int(tree.subtree(root)[0]), END) for root in roots)
    steps = []
    for node in waiting:  # It grows as the outcomes lead to further steps.
        queries = tree.step(node)
        sides = [outcome(*side, queries[-1]) for side in tree.sides(queries[-1])]
        outcomes = (*sides, *map(found, filter(tree.can_be_target, queries)))
        steps.append(Step(tuple(queries), outcomes))
    return Sheet(
        n=tree.n,
        edges=problem.edges,
        names=place_names(problem),
        weight=tree.graph.weight,
        edges_are_targets=tree.edges_are_targets,
        line=tree.line,
        starts=starts,
        steps=tuple(steps),
        unit=problem.captions.unit,
        sources=problem.captions.sources,
    )
