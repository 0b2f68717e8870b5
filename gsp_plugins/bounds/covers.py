"""The constraints that every separator of a level meets.

Take a rooted tree in the graph that outweighs the level by some excess. The root's component must
lose that excess, and asking a vertex takes away at most its subtree. So with the share
min(1, subtree / excess) for each vertex, the shares of a separator add up to 1 or more. We call
such a tree a cover. Any mix of covers that loads no query beyond its cost bounds sep from below.
"""

import math

import numpy as np

from gsp.kernels import helper, inline
from gsp_plugins.common.paths import Ball, Graph, grow, weigh_subtrees

_TRIMMINGS = 3  # Smaller trees to try, each with at most a third of the excess of the last.
_TRIMMED_EXCESS = 1 / 3


@inline
def share(ball: Ball, vertex: int, excess: float) -> float:
    """Return a vertex's coefficient in the cover that `ball` holds."""
    return min(1.0, ball.below[vertex] / excess)


@helper
def shortest_cover(
    graph: Graph, length: np.ndarray, source: int, capacity: float, ball: Ball
) -> tuple[int, float]:
    """Leave in `ball` a cover from `source` whose shares times `length` add up to little.

    Return its number of vertices and its excess. Both are 0 if the source's component is light
    enough already.
    """
    count = grow(graph, length, source, capacity, ball)
    best_count, best_excess, best = 0, 0.0, math.inf
    for _ in range(1 + _TRIMMINGS):
        weigh_subtrees(graph, ball, count)
        excess = ball.below[source] - capacity
        if excess <= 0:
            break
        total = 0.0
        for position in range(count):
            total += share(ball, ball.order[position], excess) * length[ball.order[position]]
        if total >= best:
            break
        best_count, best_excess, best = count, excess, total
        left = excess
        while left > _TRIMMED_EXCESS * excess and left > graph.weight[ball.order[count - 1]]:
            count -= 1
            left -= graph.weight[ball.order[count]]
    weigh_subtrees(graph, ball, best_count)
    return best_count, best_excess
