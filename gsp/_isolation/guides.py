"""Hierarchies of cuts, which guide the choice of tests.

Suppose that every pipe passes both ways, and merge the sources. A valve can then stay shut from the
test that needs it to the end, or be opened to feed the side that is to be wet. So a search pays
once for each edge that a test cuts, and a plan costs what a tree of edge queries does, plus a
charge for each split. So gsp's own tree of that graph is the guide.
"""

import numpy as np

from gsp._engine.run import Run
from gsp._engine.solver import solve_instance
from gsp._isolation.districts import District
from gsp._model.arrays import label_components
from gsp._model.dendrogram import Dendrogram, dendrogram_of
from gsp._model.instance import Instance
from gsp._plugin.selection import fast_oracle
from gsp.kernels import kernel


def _cut_instance(district: District) -> tuple[Instance, np.ndarray]:
    """Return a district as an instance with edge queries, and where each of its vertices went."""
    pipes, ends = district.pipes, district.pipes.ends.reshape(-1, 2)
    count, vertex = label_components(len(pipes.weight), ends[pipes.price == np.inf])
    ends = np.sort(vertex[ends], axis=1)
    is_kept = ends[:, 0] != ends[:, 1]
    keys, edge = np.unique(ends[is_kept] @ [count, 1], return_inverse=True)
    cost = np.bincount(edge, np.where(pipes.is_shut, 0, pipes.price)[is_kept], len(keys))
    edges, weight = np.column_stack(np.divmod(keys, count)), np.bincount(vertex, pipes.weight)
    return Instance._trusted(edges, cost, weight, "edge"), vertex


@kernel
def _line_up(dendrogram: Dendrogram, first: np.ndarray, gap: np.ndarray) -> None:
    """Give each node its first position, the lighter half first, and each position its gap."""
    n = len(gap)
    for merge in range(len(dendrogram.children) - 1, -1, -1):
        light, heavy = dendrogram.children[merge, 0], dendrogram.children[merge, 1]
        if dendrogram.mass[light] > dendrogram.mass[heavy]:
            light, heavy = heavy, light
        first[light] = first[n + merge]
        first[heavy] = first[light] + dendrogram.size[light]
        gap[first[heavy] - 1] = merge + 1


def guided(district: District, run: Run) -> District:
    """Return a district with a guide of its own."""
    instance, vertex = _cut_instance(district)
    order = solve_instance(instance, fast_oracle(), run, True, None).order
    dendrogram = dendrogram_of(instance, order)
    first, gaps = np.zeros(len(dendrogram.mass), np.int64), np.zeros(instance.n, np.int64)
    _line_up(dendrogram, first, gaps)
    line = district.line[np.argsort(first[vertex[district.line]], kind="stable")]
    position = first[vertex[line]]
    gap = np.maximum.reduceat(gaps, position) * (np.diff(position, append=instance.n) > 0)
    return district._replace(line=line, gap=gap)
