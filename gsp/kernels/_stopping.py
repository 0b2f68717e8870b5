"""The rule by which a search ends. Python and kernels both take it from here."""

from typing import Any

from gsp.kernels._jit import inline

NO_RESOLUTION = -1.0  # Stands for ``resolution=None`` where only numbers fit.


@inline
def goes_on(weight: Any, holders: Any, resolution: float) -> Any:
    """Say whether a search goes on among some candidates, if one of them may still be queried.

    Parameters
    ----------
    weight : number or numpy.ndarray
        What the candidates weigh. Python may pass arrays, and integers of any size.
    holders : number or numpy.ndarray
        How many of them have weight. A zone counts as one.
    resolution : number
        An instance's ``stop_weight``. It is negative if the search never stops early.

    Examples
    --------
    >>> goes_on(5.0, 2, 4.0), goes_on(4.0, 2, 4.0), goes_on(5.0, 1, 4.0), goes_on(0.0, 0, -1.0)
    (True, False, False, True)
    """
    return (resolution < 0) | ((weight > resolution) & (holders > 1))
