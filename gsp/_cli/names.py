"""Places as text on a terminal, and back."""

from collections.abc import Hashable, Iterable
from typing import Any

from gsp._model.naming import place_names
from gsp._model.problem import Problem

COMMANDS = ("found", "skip", "undo", "list", "quit")
_MOST_LISTED = 12


def _written(label: Hashable) -> str:
    """An awkward name is shown as Python writes it."""
    text = str(label)
    is_clear = text.isprintable() and text == text.strip() and text[:1] not in "'\""
    return text if is_clear and text.lower() not in COMMANDS else repr(label)


def _spellings(text: str) -> tuple[str, str, str]:
    return text, text.strip("'\""), repr(text.strip("'\""))


class Names:
    """One distinct, printable name for each place, and the other ways to type it."""

    def __init__(self, problem: Problem) -> None:
        self._problem, n = problem, len(problem.labels)
        self.of = place_names(problem, _written)
        self._vertex = {text: place for place, text in enumerate(self.of[:n])}
        self._edge: dict[str, int] = {}
        own = problem.captions.edge_names or [()] * len(problem.edges)
        for place, (u, v) in enumerate(problem.edges.tolist(), n):
            ends = f"{self.of[u]} -- {self.of[v]}", f"{self.of[v]} -- {self.of[u]}"
            for text in (*own[place - n], *ends):  # A name that edges share means none of them.
                self._edge[text] = place if self._edge.get(text, place) == place else -1
        self._edge |= {text: place for place, text in enumerate(self.of[n:], n)}

    def is_vertex(self, text: str) -> bool:
        """Say whether somebody typed the name of a vertex."""
        return any(spelling in self._vertex for spelling in _spellings(text))

    def place(self, text: str, edges_first: bool = False) -> int:
        """Return the place that somebody typed, with or without quotes."""
        tables = (self._edge, self._vertex) if edges_first else (self._vertex, self._edge)
        for spelling in _spellings(text):
            for table in tables:
                if table.get(spelling, -1) >= 0:
                    return table[spelling]
        if self._edge.get(bare := text.removeprefix("edge ").strip(), -1) >= 0:
            return self._edge[bare]
        raise ValueError(f"there is no vertex {text!r}, nor one edge of that name")

    def query(self, text: str) -> int:
        """Return the place of a query that somebody typed."""
        kind = self._problem.queries
        place = self.place(text, edges_first=kind == "edge")
        if (place >= len(self._vertex)) != (kind == "edge"):
            raise ValueError(f"{text!r} is no {kind}, so it cannot be tested")
        return place

    def label(self, place: int) -> Hashable:
        """Return a place as the graph spells it."""
        return self._problem.place_label(place)

    def of_query(self, query: Any) -> str:
        """Write a query that the graph spells so."""
        return self.of[self._problem.first_query + self._problem.query_index(query)]


def listed(texts: Iterable[str]) -> str:
    """Join some names, and count those that are too many to show."""
    texts = list(texts)
    more = f" and {len(texts) - _MOST_LISTED} more" if len(texts) > _MOST_LISTED else ""
    return ", ".join(texts[:_MOST_LISTED]) + more
