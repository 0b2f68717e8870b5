"""Refining a first tree. A large one is refined in pieces, which fit the cache and share cores."""

from functools import partial

import numpy as np

from gsp._engine.run import Run
from gsp._engine.subtrees import put_back, take_out
from gsp._model.forest import Forest, cost_of, forest_of
from gsp._model.instance import Instance
from gsp._model.parts import Part
from gsp._refine.schedule import refine, touch_up

_LARGEST_WHOLE = 30_000  # Vertices.
_LARGEST_PIECE = 10_000
_SMALLEST_PIECE = 100  # Queries. Smaller subtrees are left to the moves at the top.
_NEGLIGIBLE = 1e-3  # Pieces that would together cost under this share of the tree are left too.


def _refine_piece(
    run: Run, n: int, negligible: float, piece: tuple[Part, np.ndarray]
) -> np.ndarray:
    (instance, queries), order = piece
    if run.clock.is_up():
        return order
    seed, share = run.branch(int(queries[0])).seed, instance.n / n
    forest = forest_of(instance, order)
    if cost_of(instance, forest) <= negligible * share:
        return order
    return refine(instance, forest, seed, run.clock, share=share).order


def _near(instance: Instance, queries: np.ndarray) -> np.ndarray:
    """Return a mask of the ends of some edges, or of some vertices and their neighbours."""
    is_near = np.zeros(instance.n, bool)
    if instance.queries == "vertex":
        is_near[queries] = True
        queries = np.flatnonzero(is_near[instance.edges].any(axis=1))
    is_near[instance.edges[queries]] = True
    return is_near


def polish(instance: Instance, forest: Forest, run: Run) -> Forest:
    """Return a tree that is no dearer than the one given."""
    if run.clock.is_up():
        return touch_up(instance, forest, run.seed)
    if instance.n <= _LARGEST_WHOLE:
        return refine(instance, forest, run.seed, run.clock, share=run.share)
    top = np.flatnonzero(forest.size > _LARGEST_PIECE)
    forest = refine(instance, forest, run.seed, run.clock, _near(instance, top))
    subtrees = take_out(instance, forest, _LARGEST_PIECE, _SMALLEST_PIECE)
    pieces = zip(subtrees.parts, subtrees.orders, strict=True)
    task = partial(_refine_piece, run, instance.n, _NEGLIGIBLE * cost_of(instance, forest))
    return put_back(instance, subtrees, run.map(task, pieces))
