"""Vertices as text on a terminal, and back."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

COMMANDS = ("found", "undo", "list", "quit")
_MOST_LISTED = 12


class Names:
    """One distinct, printable name for each vertex. An awkward one is shown as Python writes it."""

    def __init__(self, vertices: Sequence[Any]) -> None:
        uses = Counter(map(str, vertices))

        def name(vertex: Any) -> str:
            text = str(vertex)
            is_clear = text.isprintable() and text == text.strip() and text[:1] not in "'\""
            is_own = uses[text] == 1 and text.lower() not in COMMANDS
            return text if is_clear and is_own else repr(vertex)

        self.of = {vertex: name(vertex) for vertex in vertices}
        self._vertex = {text: vertex for vertex, text in self.of.items()}

    def vertex(self, text: str) -> Any:
        """Return the vertex that somebody typed, with or without quotes."""
        for spelling in (text, text.strip("'\""), repr(text.strip("'\""))):
            if spelling in self._vertex:
                return self._vertex[spelling]
        raise ValueError(f"there is no vertex {text!r}")

    def query(self, query: Any, kind: str) -> str:
        """Write a vertex or an edge."""
        return self.of[query] if kind == "vertex" else " -- ".join(self.of[end] for end in query)


def listed(texts: Iterable[str]) -> str:
    """Join some names, and count those that are too many to show."""
    texts = list(texts)
    more = f" and {len(texts) - _MOST_LISTED} more" if len(texts) > _MOST_LISTED else ""
    return ", ".join(texts[:_MOST_LISTED]) + more
