"""Keeping a lower bound true where floats underflow, or round a sum past the resolution."""

import math
from typing import Any

import numpy as np

from gsp._model.instance import Instance

_SMALLEST_VALUE = 2.0**-450  # Products of two such values are far from underflow.
_SCALED_EXPONENT = 300  # Where the largest value goes, if some are smaller than that.
SMALLEST_NORMAL = float(np.finfo(float).tiny)
_EXACT_SUMS = 2**53


def below_underflow(values: Any) -> Any:
    """Undo any rounding up of results so small that their relative error has no limit."""
    return np.where(values <= SMALLEST_NORMAL, np.nextafter(values, 0), values)


def _scaled(values: np.ndarray) -> tuple[np.ndarray, int]:
    """Return values times 2**shift, and the shift. Those that are still too small become 0."""
    if not np.any((values > 0) & (values < _SMALLEST_VALUE)):
        return values, 0
    shift = max(0, _SCALED_EXPONENT - math.frexp(values.max())[1])
    values = np.ldexp(values, shift)
    return values * (values >= _SMALLEST_VALUE), shift


def scaled_up(instance: Instance) -> tuple[Instance, int]:
    """Return an instance without underflow, whose optimum is at most 2**shift times the given."""
    cost, cost_shift = _scaled(instance.cost)
    weight, weight_shift = _scaled(instance.weight)
    if cost is instance.cost and weight is instance.weight:
        return instance, 0
    # A resolution above the total weight ends every search, and could overflow.
    resolution = instance.resolution and math.ldexp(
        min(instance.resolution, 2 * instance.weight.sum()), weight_shift
    )
    return instance._revalued(cost, weight, resolution), cost_shift + weight_shift


def with_sure_resolution(instance: Instance) -> Instance:
    """Raise the resolution by what a sum of weights may err. That only ends searches sooner.

    A method adds weights in another order than a tree does, and must not go on where that stops.
    """
    weight = instance.weight
    if not instance.resolution or (weight.sum() < _EXACT_SUMS and np.all(weight == weight.round())):
        return instance
    resolution = instance.resolution * (1 + instance.n * math.ulp(1))
    return instance._revalued(instance.cost, weight, resolution)
