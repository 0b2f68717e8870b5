"""What covers prove when they load some queries beyond their cost.

Let the covers' amounts add up to Y, and load each query with L times its cost. Divide both by any
mark m. A separator meets every cover, so Y / m is at most its cost plus its queries' overloads:

    sep >= Y / m - the sum over all queries of cost * max(0, L / m - 1).
"""

import numpy as np

_MARKS = 1024  # Evenly spaced up to the worst load. Counting into them is quicker than a sort.
_ROUNDING = 1e-10  # Of the loads. Else the subtraction can leave a trace that is rounded up to 1.


def after_overloads(
    amounts: np.ndarray, load: np.ndarray, cost: np.ndarray
) -> tuple[np.ndarray, float]:
    """Return the bound that each total of amounts proves, and the best mark for the first.

    Costs are finite, and some load is positive.
    """
    spacing = load.max() / _MARKS
    passed = (load / spacing).astype(np.int64)
    # Entry j is for the mark (j + 1) * spacing, and sums over the queries that reach it.
    costs, loads = (
        np.bincount(passed, values, _MARKS + 1)[:0:-1].cumsum()[::-1]
        for values in (cost, cost * load)
    )
    marks = spacing * np.arange(1, _MARKS + 1)
    bounds = (amounts[:, None] - loads * (1 + _ROUNDING)) / marks + costs
    return bounds.max(axis=1).clip(min=0), float(marks[bounds[0].argmax()])
