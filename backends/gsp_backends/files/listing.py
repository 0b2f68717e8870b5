"""What every reader takes and returns."""

import numbers
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, Literal

Attributes = dict[str, Any]


@dataclass(frozen=True)
class Options:
    """The arguments of `gsp.read_graph`."""

    warn: Callable[[str], None]
    format: str | None
    encoding: str | None
    delimiter: str | None
    decimal: str | None
    header: bool | None
    ends: tuple[str, str] | tuple[int, int] | None
    max_vertices: int
    max_bytes: int

    def __post_init__(self) -> None:
        if self.delimiter is not None and len(self.delimiter) != 1:
            raise ValueError(f"delimiter must be one character, not {self.delimiter!r}")
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', not {self.decimal!r}")
        for name in ("max_vertices", "max_bytes"):
            if not (isinstance(limit := getattr(self, name), numbers.Real) and float(limit) >= 0):
                raise ValueError(f"{name} must be a number >= 0, not {limit!r}")
        ends = self.ends or ("source", "target")
        is_placed = all(isinstance(end, int) and end >= 0 for end in ends)
        if not len(ends) == len(set(ends)) == 2 or not (is_placed or {*map(type, ends)} == {str}):
            raise ValueError(f"ends must be two names or two positions, not {self.ends!r}")

    def admit(self, claimed: int) -> int:
        """Return the number of vertices that a header claims, unless it is too many."""
        if claimed > self.max_vertices:
            raise ValueError(
                f"its header claims {claimed} vertices, above the limit of {self.max_vertices}; "
                "raise max_vertices to read it"
            )
        return claimed


@dataclass
class Listing:
    """A graph as its file lists it.

    Where the direction is "unstated", a pair listed both ways is taken for one edge. A "simple"
    listing is undirected, and its reader has already removed loops and parallel records.
    """

    vertices: dict[Hashable, Attributes] = field(default_factory=dict)
    records: list[tuple[Hashable, Hashable, Attributes]] = field(default_factory=list)
    direction: Literal["undirected", "directed", "unstated", "simple"] = "unstated"
    arcs: list[tuple[Hashable, Hashable, Attributes]] = field(default_factory=list)

    def add_arc(self, tail: Hashable, head: Hashable, values: Attributes) -> None:
        """Add a directed record to a listing whose other records are undirected."""
        self.arcs.append((tail, head, values))
