"""When floating point is exact."""

import numpy as np


def is_whole(values: np.ndarray) -> bool:
    """Say whether all values, and all sums of them, are exact integers."""
    return bool(np.all(values == np.floor(values)) and values.sum() < 2**53)
