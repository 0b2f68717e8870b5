"""The words for a plan, which the table and the page share."""

import math
import re
from bisect import bisect_right
from collections.abc import Mapping, Sequence

from gsp._export.sheet import Outcome, Sheet, Step

# Controls, line breaks, marks that reorder the text after them, and what UTF-8 cannot hold.
_UNREADABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_MOST_DIRECTIONS = 8  # From one query. Any one of them names the side.


def readable(text: str) -> str:
    """Spell out, as Python does, the characters that cannot be shown on one line."""
    return _UNREADABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def percentage(share: float) -> str:
    """Write a share, and never round it to none or to all. An unknown one is left empty."""
    if math.isnan(share):
        return ""
    if 0 < share < 0.01:
        return "under 1%"
    return "over 99%" if 0.99 < share < 1 - 1e-9 else f"{share:.0%}"


class Wording:
    """Names the sides of each step, and the places to inspect at the end."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.names = [readable(name) for name in sheet.names]
        self._line: list[int] = sheet.line.tolist()
        self._rank = {place: rank for rank, place in enumerate(self._line)}
        self._neighbours: list[list[int]] = [[] for _ in range(sheet.n)] + sheet.edges.tolist()
        for edge in range(sheet.n, len(self._neighbours)):
            for end in self._neighbours[edge]:
                self._neighbours[end].append(edge)

    def amount(self, weight: float) -> str:
        """Write a weight, without its unit. Nobody needs a pipe's length to an inch."""
        least_whole = 10 if self.sheet.unit else 1e3
        return f"{weight:,.0f}" if least_whole <= weight < 1e15 else f"{weight:.4g}"

    def describe_start(self, start: Outcome) -> str:
        """Name a component of the graph."""
        return f"in the part with {self.names[start.place]}"

    def describe_outcomes(
        self, step: Step, labels: Sequence[str] | Mapping[int, str]
    ) -> list[list[str]]:
        """Give each outcome a phrase for every query beside it, which `labels` names.

        A crew needs them all, since any one of them may point to several sides.
        """
        if step.valves:
            return [["Yes"], ["No"]]
        borders = self._find_borders(step)
        return [
            [f"found at {labels[outcome.query]}"]
            if outcome.is_found
            else [
                f"{self._direction(query, places)} from {labels[query]}"
                for query, places in (border or {outcome.query: [outcome.place]}).items()
            ]
            for outcome, border in zip(step.outcomes, borders, strict=True)
        ]

    def stretch(self, outcome: Outcome) -> list[int]:
        """List the candidates, without the weightless vertices that only join listed edges.

        Isolation tests leave vertices, and any edge that touches one may hold the target.
        """
        sheet = self.sheet
        places = self._line[outcome.first : outcome.last]
        if sheet.isolates:
            places += {edge for vertex in places for edge in self._neighbours[vertex]}
        if sheet.edges_are_targets or sheet.isolates:
            listed = [place for place in places if place >= sheet.n or sheet.weight[place] > 0]
        else:
            listed = [place for place in places if place < sheet.n]
        return sorted(listed or places)

    def _find_borders(self, step: Step) -> list[dict[int, list[int]]]:
        """For each outcome, map the queries to their neighbours among its candidates."""
        spans = sorted((side.first, side.last, index) for index, side in enumerate(step.outcomes))
        firsts = [first for first, _, _ in spans]
        borders: list[dict[int, list[int]]] = [{} for _ in spans]
        for query in step.queries:
            for place in self._neighbours[query]:
                rank = self._rank.get(place, -1)
                first, last, index = spans[bisect_right(firsts, rank) - 1]
                if first <= rank < last:
                    borders[index].setdefault(query, []).append(place)
        return borders

    def _direction(self, query: int, places: list[int]) -> str:
        word = "towards"
        if query < self.sheet.n <= places[0]:
            if self.sheet.edges_are_targets:
                word = "along"
            else:
                places = [end for edge in places for end in self._neighbours[edge] if end != query]
        names = [self.names[place] for place in places[:_MOST_DIRECTIONS]]
        return f"{word} {' or '.join(names)}{' or others' * (len(places) > len(names))}"
