"""What covers prove when they load some queries beyond their cost.

Let the covers' amounts add up to Y, and load each query with L times its cost. Divide both by any
mark m. A separator meets every cover, so Y / m is at most its cost plus its queries' overloads:

    sep >= Y / m - the sum over all queries of cost * max(0, L / m - 1).
"""

import numpy as np

from gsp_plugins.common.numbers import EPSILON

_MARKS = 1024  # Evenly spaced up to the worst load. Counting into them is quicker than a sort.


def after_overloads(
    amounts: np.ndarray, load: np.ndarray, cost: np.ndarray, covers: int
) -> tuple[np.ndarray, float]:
    """Return the bound that each total of amounts proves, and the best mark for the first.

    Costs are finite, and some load is positive. The amounts and loads are sums over some `covers`.
    """
    # Each side of the difference is moved by all that it may err. A trace would be rounded up to 1.
    error = 4 * EPSILON * (covers + len(cost) + _MARKS)
    load = load * (1 + error)
    spacing = load.max() / _MARKS
    passed = (load / spacing).astype(np.int64)
    # Entry j is for the mark (j + 1) * spacing, and sums over the queries that reach it.
    costs, loads = (
        np.bincount(passed, values, _MARKS + 1)[:0:-1].cumsum()[::-1]
        for values in (cost, cost * load)
    )
    marks = spacing * np.arange(1, _MARKS + 1)
    bounds = (amounts[:, None] * (1 - error) - loads * (1 + error)) / marks + costs
    return bounds.max(axis=1).clip(min=0), float(marks[bounds[0].argmax()])
