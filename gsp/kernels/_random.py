"""A seeded generator (SplitMix64) whose state is an argument, so threads never share it."""

import numpy as np

from gsp.kernels._jit import inline

_INCREMENT = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MIXER = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MIXER = np.uint64(0x94D049BB133111EB)


def new_random(seed: int) -> np.ndarray:
    """Return the state of a generator, for `random_unit` and `random_below` inside kernels.

    Examples
    --------
    >>> new_random(7).shape
    (1,)
    """
    return np.array([seed % 2**64], np.uint64)


@inline
def random_unit(state: np.ndarray) -> float:
    """Return a number in [0, 1) and advance `state`.

    Examples
    --------
    >>> with np.errstate(over="ignore"):
    ...     bool(0 <= random_unit(new_random(7)) < 1)
    True
    """
    bits = state[0] + _INCREMENT
    state[0] = bits
    bits = (bits ^ (bits >> np.uint64(30))) * _FIRST_MIXER
    bits = (bits ^ (bits >> np.uint64(27))) * _SECOND_MIXER
    return np.int64(bits >> np.uint64(11)) * 2.0**-53


@inline
def random_below(state: np.ndarray, limit: int) -> int:
    """Return an integer in [0, limit) and advance `state`.

    Examples
    --------
    >>> with np.errstate(over="ignore"):
    ...     random_below(new_random(7), 1)
    0
    """
    return int(random_unit(state) * limit)
