"""Going through a plan of isolation tests, with the drive from valve to valve."""

import numpy as np

from gsp._export.chart import Chart
from gsp._export.route import route
from gsp._export.sheet import END, Outcome, Round, Sheet, Step
from gsp._model.naming import place_names
from gsp._model.supply import NO, YES, Supply, ValveTree


def sheet_of_valves(supply: Supply, tree: ValveTree, chart: Chart) -> Sheet:
    """Return every test of a plan, numbered level by level."""
    problem, n = supply.problem, len(supply.problem.labels)
    spots, mass = chart.spots(problem.edges), tree.masses(supply.weight).tolist()
    waiting: list[tuple[int, Round, int | None]] = []  # Each with where its round leaves the crew.

    def outcome(node: int, before: list[int], crew: int | None) -> Outcome:
        (first, last), shut = tree.span[node].tolist(), (n + tree.shut(node)).tolist()
        seen = Outcome(int(tree.line[first]), END, first, last, mass[node], END)
        turns = route(spots, crew, sorted(set(shut) ^ set(before))) if shut else []
        valves, crew = Round(turns, shut, float(tree.dry[node])), turns[-1] if turns else crew
        if tree.is_end(node):
            # Those of the last test are listed too, for a crew that does not confirm.
            to_open = route(spots, crew, sorted({*shut, *before}))
            return seen._replace(confirmation=valves if shut else None, to_open=to_open)
        waiting.append((node, valves, crew))
        return seen._replace(next_step=len(waiting) - 1)

    start, steps = outcome(0, [], None), []
    for node, valves, crew in waiting:  # It grows as the outcomes lead to further tests.
        below = tree.children[node, [YES, NO]].tolist()
        steps.append(Step((), tuple(outcome(child, valves.shut, crew) for child in below), valves))
    return Sheet(
        n=n,
        edges=problem.edges,
        names=place_names(problem),
        weight=problem.places.weight,
        edges_are_targets=problem.edges_are_targets,
        line=tree.line,
        starts=(start,),
        steps=tuple(steps),
        unit=problem.captions.unit,
        sources=np.flatnonzero(supply.is_source).tolist(),
        isolates=True,
    )
