"""What every reader takes and returns."""

import numbers
import re
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

from gsp_backends.files.memory import free_memory

Attributes = dict[str, Any]

ID = "id"  # The attribute that names an edge.
SIDE = "bipartite"  # The attribute that tells the two kinds of vertex apart, as in networkx.
_USUAL_BYTES = 1_000_000_000  # Only a max_bytes above this default overrules the free memory.
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")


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
    layer: str | None = None
    sheet: str | int | None = None
    tolerance: float | None = None
    memory: float = field(default_factory=free_memory)  # In bytes, before the file is read.

    def __post_init__(self) -> None:
        if self.delimiter is not None and len(self.delimiter) != 1:
            raise ValueError(f"delimiter must be one character, not {self.delimiter!r}")
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', not {self.decimal!r}")
        for name in ("max_vertices", "max_bytes"):
            if not (isinstance(limit := getattr(self, name), numbers.Real) and float(limit) >= 0):
                raise ValueError(f"{name} must be a number >= 0, not {limit!r}")
        gap = 0 if self.tolerance is None else self.tolerance
        if not (isinstance(gap, numbers.Real) and 0 <= float(gap) < float("inf")):
            raise ValueError(f"tolerance must be a number >= 0, not {gap!r}")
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

    def afford(self, needed: int) -> None:
        """Refuse a table that would take too many bytes of memory."""
        limit = max(self.memory, self.max_bytes if self.max_bytes > _USUAL_BYTES else 0)
        if needed > limit:
            raise ValueError(
                f"it is too large for the limit of {limit:.0f} bytes of memory, which follows "
                "what this process has free; to try all the same, set max_bytes well above "
                f"{max(needed, _USUAL_BYTES)}"
            )


@dataclass
class Listing:
    """A graph as its file lists it.

    Where the direction is "unstated", a pair listed both ways is taken for one edge. A "simple"
    listing is undirected, and its reader has already removed loops and parallel records. With
    `has_text_names`, the file cannot tell the number 7 from the name "7".
    """

    vertices: dict[Hashable, Attributes] = field(default_factory=dict)
    records: list[tuple[Hashable, Hashable, Attributes]] = field(default_factory=list)
    direction: Literal["undirected", "directed", "unstated", "simple"] = "unstated"
    arcs: list[tuple[Hashable, Hashable, Attributes]] = field(default_factory=list)
    has_text_names: bool = False
    attributes: Attributes = field(default_factory=dict)  # Of the graph as a whole.
    columns: Attributes = field(default_factory=dict)  # Which of its tables' were used, by role.

    def add_arc(self, tail: Hashable, head: Hashable, values: Attributes) -> None:
        """Add a directed record to a listing whose other records are undirected."""
        self.arcs.append((tail, head, values))


def are_integers(names: Iterable[Hashable]) -> bool:
    """Say whether all names are written as plain integers."""
    return all(map(_INTEGER.fullmatch, map(str, names)))


def with_integer_names(listing: Listing) -> Listing:
    """Return a listing of text names with integers instead, if all are written as such."""
    if not listing.has_text_names or not are_integers(listing.vertices):
        return listing
    records: list[Any] = listing.records  # Parsing a name again is quicker than looking it up.
    return Listing(
        {int(str(name)): values for name, values in listing.vertices.items()},
        [(int(u), int(v), values) for u, v, values in records],
        listing.direction,
        attributes=listing.attributes,
        columns=listing.columns,
    )
