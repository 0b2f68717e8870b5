"""Running a kernel as plain Python, with the arithmetic of compiled code."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

_MACHINE_TYPES = {bool: np.bool_, int: np.int64, float: np.float64}


def arrays_in(values: tuple[Any, ...]) -> Iterator[np.ndarray]:
    """Yield the arrays in nested tuples."""
    for value in values:
        if isinstance(value, np.ndarray):
            yield value
        elif isinstance(value, tuple):
            yield from arrays_in(value)


def _converted(value: Any, convert: Callable[[Any], Any]) -> Any:
    if not isinstance(value, tuple):
        return convert(value)
    items = [_converted(item, convert) for item in value]
    return getattr(value, "_make", tuple)(items)


def _as_machine_number(value: Any) -> Any:
    if type(value) is int and value >= 2**63:
        return np.uint64(value)
    return _MACHINE_TYPES[type(value)](value) if type(value) in _MACHINE_TYPES else value


def _as_python_number(value: Any) -> Any:
    return value.item() if isinstance(value, np.number | np.bool_) else value


def interpret(
    function: Callable[..., Any], arguments: tuple[Any, ...], keywords: dict[str, Any]
) -> Any:
    """Call a function with numpy's numbers, which wrap around and divide by zero in silence."""
    named = {name: _converted(value, _as_machine_number) for name, value in keywords.items()}
    with np.errstate(all="ignore"):
        result = function(*_converted(arguments, _as_machine_number), **named)
    return _converted(result, _as_python_number)
