"""When floating point is exact, and how far it can err otherwise."""

import numpy as np

EPSILON = 2.0**-52  # Twice the relative error of one operation.


def is_whole(values: np.ndarray) -> bool:
    """Say whether all values, and all sums of them, are exact integers."""
    return bool(np.all(values == np.floor(values)) and values.sum() < 2**53)


def sum_error(values: np.ndarray) -> float:
    """Return a ceiling, with some to spare, on the relative error of adding any of the values."""
    return 0.0 if is_whole(values) else EPSILON * (len(values) + 2)
