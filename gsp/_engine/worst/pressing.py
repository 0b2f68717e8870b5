"""Lowering a tree by moving weight to the vertices that are dearest to find.

Local search for the average cost then lifts those, and lets others sink. Each vertex keeps a
*pressure*, a fading sum of how deep it has lain, and weighs exponentially in it.
"""

import itertools
from functools import partial
from typing import NamedTuple

import numpy as np

from gsp._engine.run import Run
from gsp._engine.starts import build
from gsp._engine.worst.heights import Rated, lowest, rated, spent_on_vertices
from gsp._model.forest import cost_of, forest_of, reweighed
from gsp._model.instance import Instance
from gsp._plugin.selection import fast_oracle
from gsp._refine.schedule import sweep_once

SLOWNESS = 4  # A query counts this often in the progress, beside twice for the first tree.
_STEP = 0.5  # Pressure for each standard deviation of depth.
_MEMORY = 0.92  # The share of the pressure that a round keeps.
_OWN_SHARE = 0.05  # Of the weight stays the user's, so that the average case is not neglected.
_LEAST_PRESSURE = -30.0  # Below the greatest. Lighter weights would drown in rounding.
_ROUNDS = 80  # Without a time limit...
_WORK = 6.0  # ...within this many times the work of refining a first tree.
_HURRIED_ROUNDS = 4  # Are made even if the time is up...
_HURRIED_SIZE = 20_000  # ...up to this many vertices and edges.
_PATIENCE = 80  # Rounds without a lower tree, after which a fresh one is built.
_SMALL = 400  # Vertices. Such graphs get several attempts even without a time limit.
_SMALL_ATTEMPTS = 6
_HEATS = (0.0, 0.3, 0.8)  # Attempts take turns with these.


class _Attempt(NamedTuple):
    best: Rated
    pressure: np.ndarray


def _under(instance: Instance, pressure: np.ndarray) -> Instance:
    """Return the instance with weights by pressure. Under a resolution, weights decide where a
    search ends, so there they are only shifted, and keep their total.
    """
    weight = np.exp((pressure - pressure.max()).clip(_LEAST_PRESSURE))
    total = instance.weight.sum() or 1
    if instance.resolution is not None:
        weight *= instance.weight
    weight /= weight.sum() or 1
    weight = (1 - _OWN_SHARE) * total * weight + _OWN_SHARE * instance.weight
    return instance._revalued(instance.cost, weight, instance.resolution)


def _press(instance: Instance, start: _Attempt, goal: float, run: Run, heat: float) -> _Attempt:
    """Sweep a tree under ever new weights, and return the lowest one seen."""
    (best, pressure), work, last_gain = start, 0.0, 0
    forest = forest_of(instance, best.order)
    spent = spent_on_vertices(instance, forest)
    least = _HURRIED_ROUNDS * (instance.n + len(instance.edges) <= _HURRIED_SIZE)
    for turn in itertools.count():
        if run.clock.is_limited:
            is_done = turn - last_gain > _PATIENCE or (run.clock.is_up() and turn >= least)
        else:
            is_done = turn >= _ROUNDS or work >= _WORK
        if is_done or best.height <= goal or not (depth := spent / (spent.max() or 1)).std():
            break
        pressure = _MEMORY * pressure + _STEP * (depth - 1) / depth.std()
        seed, warmth = run.branch(turn).seed, heat * (turn % 2 == 0)
        weighed = _under(instance, pressure)
        forest, share = sweep_once(weighed, reweighed(weighed, forest), seed, run.clock, warmth)
        forest, work = reweighed(instance, forest), work + share
        run.progress.done += int(SLOWNESS * len(instance.cost) * max(share / _WORK, 1 / _ROUNDS))
        spent = spent_on_vertices(instance, forest)
        if spent.max() <= best.height:
            last_gain = turn if spent.max() < best.height else last_gain
            best = lowest(
                [best, Rated(float(spent.max()), cost_of(instance, forest), forest.order)]
            )
    return _Attempt(best, pressure)


def _again(instance: Instance, known: _Attempt, goal: float, run: Run, turn: int) -> _Attempt:
    """Press the best tree once more or, in turn, a new one whose cuts know where it was hard."""
    run, start = run.branch(turn), known._replace(pressure=known.pressure / 2)
    if turn % 2:
        pressure = start.pressure * (turn % 4 == 1)
        order = build(_under(instance, pressure), fast_oracle(), run, refine=False).order
        start = _Attempt(rated(instance, order), pressure)
    return _press(instance, start, goal, run, _HEATS[turn % len(_HEATS)])


def pressed(instance: Instance, tree: Rated, goal: float, run: Run) -> Rated:
    """Return a tree of a connected instance that is no higher. The height `goal` is enough."""
    best = _press(instance, _Attempt(tree, np.zeros(instance.n)), goal, run.branch(0), 0.0)
    turns = itertools.count(1)
    while best.best.height > goal and not run.clock.is_up():
        count = run.workers if run.clock.is_limited else _SMALL_ATTEMPTS * (instance.n <= _SMALL)
        attempt = partial(_again, instance, best, goal, run.among([1] * count))
        found = run.map(attempt, itertools.islice(turns, count))
        best = min([*found, best], key=lambda each: each.best[:2])
        if not run.clock.is_limited:
            break
    return best.best
