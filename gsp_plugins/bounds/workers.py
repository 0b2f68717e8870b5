"""What gsp hands to a method that has the attribute ``takes_workers``."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Protocol


class Workers(Protocol):
    """Threads, and the clock of the whole bound."""

    def map(self, function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        """Yield the function's result for each item, in order."""

    def time_left(self) -> float:
        """Return the seconds until the time limit."""


class _Alone:
    def map(self, function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        return map(function, items)

    def time_left(self) -> float:
        return math.inf


ALONE: Workers = _Alone()
