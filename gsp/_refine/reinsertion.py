"""Vertex reinsertion: move each vertex to the best depth on the paths to its neighbours."""

import numpy as np

from gsp._model.forest import ROUNDING
from gsp._model.instance import Instance
from gsp._refine.lifting import Ascent, lift, new_ascent, price_lifting
from gsp._refine.linked_tree import LinkedTree, linked_tree, order_of
from gsp._refine.sinking import Descent, new_descent, price_sinking, sink
from gsp._refine.sweeps import WORK_PER_CALL, Swept
from gsp.kernels import kernel, new_random


@kernel
def _sweep(
    tree: LinkedTree,
    ascent: Ascent,
    descent: Descent,
    vertices: np.ndarray,
    least_stake: float,
    heat: float,
    random: np.ndarray,
) -> Swept:
    """Reinsert the first of `vertices`, as many as one call's work allows."""
    visited = work = 0
    while visited < len(vertices) and work < WORK_PER_CALL:
        vertex = vertices[visited]
        visited += 1
        stake = tree.cost[vertex] * tree.mass[vertex]
        if stake < least_stake:
            continue
        noise = heat * stake
        up, up_change, up_work = price_lifting(tree, ascent, vertex, noise, random)
        down, down_change, on_paths = price_sinking(tree, descent, vertex, noise, random)
        work += up_work + on_paths
        if min(up_change, down_change) < -ROUNDING * stake:
            if up_change < down_change:
                lift(tree, ascent, vertex, up)
            else:
                sink(tree, descent, vertex, down, on_paths)
    return Swept(visited, work)


class Reinsertion:
    """A vertex-query tree under improvement. A vertex that costs it under `least_stake` stays."""

    effort = 1500

    def __init__(
        self, instance: Instance, order: np.ndarray, seed: int, least_stake: float
    ) -> None:
        self._least_stake = least_stake
        self._tree = linked_tree(instance, order)
        self._ascent = new_ascent(instance.n, len(instance.edges))
        self._descent = new_descent(instance.n)
        self._random = new_random(seed)

    def movers(self, near: np.ndarray) -> np.ndarray:
        """Return the vertices of a mask, from the bottom of the tree up."""
        order = self.order()[::-1]
        return order[(near & self._tree.queryable)[order]]

    def sweep(self, movers: np.ndarray, heat: float) -> Swept:
        """Visit the first of `movers`, as many as one call's work allows."""
        return _sweep(
            self._tree, self._ascent, self._descent, movers, self._least_stake, heat, self._random
        )

    def order(self) -> np.ndarray:
        """Return the queries of the current tree."""
        return order_of(self._tree)
