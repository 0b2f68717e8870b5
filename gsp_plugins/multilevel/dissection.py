"""Cutting a graph, and then its small pieces down to single vertices, in compiled calls."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from gsp import Context, Instance
from gsp.kernels import glue, inline, interruptible, kernel, new_random
from gsp_plugins.multilevel.cutting import try_cuts, try_fronts
from gsp_plugins.multilevel.effort import (
    HURRIED_RECIPES,
    RATIO_RECIPE,
    RECIPES,
    Effort,
    Recipe,
    Recipes,
    effort_for,
)
from gsp_plugins.multilevel.peeling import is_concentrated, peeling_before
from gsp_plugins.multilevel.pieces import (
    Pieces,
    Source,
    load,
    new_pieces,
    pieces_of,
    source_of,
    split,
)
from gsp_plugins.multilevel.scoring import Goal
from gsp_plugins.multilevel.single_vertex import PEELING_SIZE, best_single_vertex
from gsp_plugins.multilevel.workspace import (
    FRONT_CREDIT,
    SEPARATOR,
    Levels,
    Workspace,
    new_workspace,
)

_WORK_PER_CALL = 200_000  # Vertices and arcs loaded before a kernel returns to Python.
_LARGEST_WHOLE = 20_000  # Vertices. A larger graph gets one cut, whose tries can share cores...
_LARGEST_FINISHED = 1_000  # ...and only its pieces up to this size are finished in the same call.
_FULL_EFFORT_EDGES = 120_000  # Beyond it pieces get fewer tries, which keeps the time near linear.
_EFFORT_POWERS = {"vertex": 1, "edge": 2}  # Refinement mends a poor edge cut more easily.
_LEAST_EFFORT = 0.2
_TRIES_BESIDE_FRONTS = 3  # Times fewer.
_LEAST_FRONT_SIZE = 100  # Vertices. In smaller pieces, the tries find diagonals too.
_LIGHTEST_PEELED = 0.01  # Share of the weight. Weighing up a peeling takes a whole try.


@inline
def _goal(levels: Levels, recipe: Recipe) -> Goal:
    weight = heaviest = 0.0
    for vertex in range(levels.first[1]):
        weight += levels.weight[vertex]
        heaviest = max(heaviest, levels.weight[vertex])
    return Goal(weight, recipe.halvings, recipe.least_progress * (1 - heaviest / weight))


@glue
def _cut_piece(work: Workspace, by_edges: bool, recipe: Recipe, share: float) -> float:
    """Leave the best of some cuts of level 0 in ``work.best_side``, and return its score."""
    levels = work.levels
    size, goal, effort = levels.first[1], _goal(levels, recipe), effort_for(recipe, share)
    best = math.inf
    is_tree = levels.start[size] == 2 * (size - 1)
    if not by_edges and (is_tree or size <= PEELING_SIZE or recipe.least_progress == 0):
        vertex, best = best_single_vertex(levels, work.cut, work.scratch, goal)
        for other in range(size):
            work.best_side[other] = 0
        work.best_side[vertex] = SEPARATOR
        if is_tree or size <= 3 or (size <= recipe.greedy_size and effort.tries <= 2):
            return best
    has_fronts = not by_edges and work.front_credit[0] > 0 and size >= _LEAST_FRONT_SIZE
    if work.front_credit[0] > 2 * FRONT_CREDIT:  # Where fronts keep winning, tries seldom do.
        tries = max(1, effort.tries // _TRIES_BESIDE_FRONTS)
        effort = Effort(tries, effort.branches, effort.coarsest, effort.tactics)
    needs_score = effort.tries > 1 or recipe.one_cut or best < math.inf or has_fronts
    best = try_cuts(work, goal, by_edges, effort, best, needs_score)
    return try_fronts(work, goal, effort, best) if has_fronts else best


@kernel
def _cut_stacked(source: Source, pieces: Pieces, work: Workspace, recipe: Recipe) -> float:
    """Cut pieces off the stack until one call's work is done; return the last cut's score."""
    done, score = 0, math.inf
    while pieces.counts[0] > 0 and done < _WORK_PER_CALL:
        pieces.counts[0] -= 1
        begin, end = pieces.stack[pieces.counts[0], 0], pieces.stack[pieces.counts[0], 1]
        share = min(1.0, load(source, pieces, begin, end, work.levels) * recipe.unit_share)
        score = _cut_piece(work, source.by_edges, recipe, share)
        split(source, pieces, begin, recipe.largest, work)
        done += end - begin + work.levels.start[end - begin]
        if recipe.one_cut:
            break
    return score


class _Try(NamedTuple):
    score: float
    pieces: Pieces  # After the cut.
    side: np.ndarray


def _try_once(
    instance: Instance, recipe: Recipe, context: Context, spare: list[Workspace], turn: int
) -> _Try | None:
    """Tries pass their workspaces on, since fresh memory is slow to touch. Only the seed counts."""
    if turn > 0 and context.time_left() == 0:
        return None
    try:
        work = spare.pop()
    except IndexError:
        work = new_workspace(instance.n, len(instance.indices), 0)
    work.random[:] = new_random(context.seed + (turn << 32))
    work.front_credit[0] = turn == 0
    pieces, source = new_pieces(instance), source_of(instance)
    first_cut = recipe._replace(tries=1.0, one_cut=True)
    score = interruptible(partial(_cut_stacked, source, pieces, work, first_cut))
    found = _Try(score, pieces, work.best_side.copy())
    spare.append(work)
    return found


def _best_try(instance: Instance, recipe: Recipe, context: Context, tries: int) -> _Try:
    found = context.map(partial(_try_once, instance, recipe, context, []), range(tries))
    return min(filter(None, found), key=lambda each: each.score)


def _fitted(recipe: Recipe, instance: Instance, share: float) -> Recipe:
    # The floor keeps the quotient finite for weights near the smallest floats.
    return recipe._replace(unit_share=share / max(float(instance.weight.sum()), 1e-300))


def _recipes_now(instance: Instance, context: Context) -> Recipes:
    recipes = (RECIPES if context.time_left() else HURRIED_RECIPES)[instance.queries]
    return Recipes._make(_fitted(recipe, instance, context.share) for recipe in recipes)


def _queries_of(instance: Instance, side: np.ndarray) -> np.ndarray:
    if instance.queries == "vertex":
        return np.flatnonzero(side == SEPARATOR)
    return np.flatnonzero(side[instance.edges[:, 0]] != side[instance.edges[:, 1]])


def ratio_cut(instance: Instance, context: Context) -> np.ndarray:
    """Return the queries of one cut of low ratio, however unbalanced."""
    recipe = _fitted(RATIO_RECIPE, instance, 1.0)
    return _queries_of(instance, _best_try(instance, recipe, context, int(recipe.tries)).side)


def _first_cut_of_large(instance: Instance, recipe: Recipe, context: Context) -> Pieces:
    """Return the pieces that the best try leaves. Only the small ones are on the stack."""
    effort = (_FULL_EFFORT_EDGES / len(instance.edges)) ** _EFFORT_POWERS[instance.queries]
    effort = min(1.0, max(_LEAST_EFFORT, effort))
    recipe = recipe._replace(tries=recipe.tries * effort, largest=_LARGEST_FINISHED)
    tries = effort_for(recipe, context.share).tries
    tries += tries % 2 if tries > 1 else 0  # An odd one out would leave workers idle.
    return _best_try(instance, recipe, context, tries).pieces


def _finish(instance: Instance, context: Context, pieces: Pieces, largest: int) -> np.ndarray:
    """Cut until the stack is empty, and return all queries. Larger pieces never get on it."""
    source = source_of(instance)
    work = new_workspace(instance.n, len(instance.indices), context.seed)
    while pieces.counts[0]:
        recipe = _recipes_now(instance, context).usual._replace(largest=largest)
        _cut_stacked(source, pieces, work, recipe)
    return pieces.queries[: pieces.counts[1]]


def dissect(instance: Instance, context: Context) -> np.ndarray:
    """Return a whole strategy for a small instance, and the start of one for a large one."""
    if context.share >= _LIGHTEST_PEELED and is_concentrated(instance):
        rival = _best_try(instance, _recipes_now(instance, context).large, context, 1)
        if len(peeling := peeling_before(instance, _queries_of(instance, rival.side))):
            return peeling
    needs_no_tries = instance.queries == "vertex" and len(instance.edges) < instance.n  # A tree.
    if instance.n <= _LARGEST_WHOLE or needs_no_tries:
        return _finish(instance, context, new_pieces(instance), instance.n)
    pieces = _first_cut_of_large(instance, _recipes_now(instance, context).large, context)
    return _finish(instance, context, pieces, _LARGEST_FINISHED)


def dissect_each(
    instance: Instance, context: Context, starts: np.ndarray, members: np.ndarray
) -> np.ndarray:
    """Return a whole strategy for a graph of small components, listed as `pieces_of` takes them."""
    return _finish(instance, context, pieces_of(instance, starts, members), instance.n)
