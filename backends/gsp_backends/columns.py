"""Attributes that are fetched only when somebody asks for them."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cache
from typing import Any


class Columns(Mapping[Any, Sequence[Any]]):
    """From an attribute's name to its values. `names` and `column` are called on demand."""

    def __init__(
        self, names: Callable[[], Collection[Any]], column: Callable[[Any], Sequence[Any]]
    ) -> None:
        self._names = cache(names)
        self._column = cache(column)

    def __getitem__(self, name: Any) -> Sequence[Any]:
        if name not in self._names():
            raise KeyError(name)
        return self._column(name)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._names())

    def __len__(self) -> int:
        return len(self._names())
