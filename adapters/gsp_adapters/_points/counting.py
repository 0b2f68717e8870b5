"""Counting the groups of samples that lie apart, by a jump in what their splits cut."""

import numpy as np

from gsp_adapters._clustering.graphs import Similarities

_NO_LEAK = 0.002  # Leaks below this count as equally tight.
_LEAST_JUMP = 1.5  # Even in a cloud without groups, smaller parts leak a little more.


def natural_count(graph: Similarities, pairs: np.ndarray, heights: np.ndarray) -> int:
    """Return the number of clusters after which splitting gets hardest, or 1 if it never does.

    The hierarchy joins the `pairs` at the `heights`. A split's leak is its normalised cut: the
    share of each half's links that it cuts, added up. The best count has the greatest jump from
    the worst leak so far to the least among the next splits.
    """
    n = graph.n
    sound = int(np.count_nonzero(heights > 1))  # Splits that beat chance.
    if sound == 0:
        return 1
    merges = graph.merges(pairs)
    cut = graph.cuts(merges)
    volumes = merges.mass[merges.children]
    shares = np.divide(cut[:, None], volumes, out=np.zeros((n - 1, 2)), where=volumes > 0)
    leak = _NO_LEAK + np.append(shares.sum(axis=1)[::-1], 1.0)[: 2 * sound + 2]
    least_after = np.minimum.accumulate(leak[::-1])[::-1][1 : sound + 1]
    jump = least_after / np.maximum.accumulate(leak[:sound])
    return 2 + int(jump.argmax()) if jump.max() >= _LEAST_JUMP else 1
