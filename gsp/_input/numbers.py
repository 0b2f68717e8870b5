"""Checking costs and weights, and keeping integers exact."""

import numbers
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

LARGEST_VALUE = 1e100  # Products of a few sums of such values still fit a float.
_SAFE_INTEGER_SUM = 2**62


def is_number(value: object) -> bool:
    """Say whether a value is a real number of any common type."""
    return isinstance(value, numbers.Real | Decimal | np.bool_)


def _fault(value: Any) -> str | None:
    if value is None:
        return "is missing"
    if not is_number(value):
        return f"is {value!r}, which is not a number"
    if value != value:
        return "is NaN"
    if value < 0:
        return f"is {value}, which is negative"
    if value == np.inf:
        return "is infinite"
    if not isinstance(value, np.generic) and value > LARGEST_VALUE:
        return f"is above the limit of {LARGEST_VALUE:g}"
    return None


def _as_array(values: Sequence[Any] | np.ndarray) -> np.ndarray | None:
    """Return floats, int64 or Python integers; None if something is not a number."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "fiub":
        if values.dtype.kind == "f":
            return values.astype(np.float64)
        return values.astype(object if values.dtype == np.uint64 else np.int64)
    kinds = set(map(type, values))
    try:
        if all(issubclass(kind, numbers.Integral | np.bool_) for kind in kinds):
            return np.array(values if kinds == {int} else list(map(int, values)), object)
        if all(issubclass(kind, numbers.Real | Decimal | np.bool_) for kind in kinds):
            return np.array(values, np.float64)
    except (OverflowError, ValueError):
        pass
    return None


def checked(values: Sequence[Any] | np.ndarray, describe: Callable[[int], str]) -> np.ndarray:
    """Return a new array of valid values, or raise for the first that is not.

    ``describe(i)`` names value i, as in "the cost of vertex 'a'".
    """
    array = _as_array(values)
    if array is None or not np.all((array >= 0) & (array <= LARGEST_VALUE)):
        for index, value in enumerate(values):
            if fault := _fault(value.item() if isinstance(value, np.floating) else value):
                is_ban = fault == "is infinite" and describe(index).startswith(("cost", "the cost"))
                hint = "; to forbid a query, use queryable=" if is_ban else ""
                raise ValueError(f"{describe(index)} {fault}{hint}")
        raise ValueError(f"{describe(0)} and the others must be numbers up to {LARGEST_VALUE:g}")
    if array.dtype.kind == "f":
        return array + 0.0  # Turns -0.0 into 0.0.
    fits = int(array.max(initial=0)) * len(array) < _SAFE_INTEGER_SUM
    return array.astype(np.int64 if fits else object)
