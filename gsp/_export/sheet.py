"""A whole plan as plain data, from which the table and the page are written.

A place is a vertex, numbered from 0, or n + i for edge i. The places stand in a line in which
the candidates of every step are together, so two numbers describe them.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

END = -1


class Round(NamedTuple):
    """The drive that sets the valves for an isolation test."""

    turns: list[int]  # In the order of the drive. Those in `shut` get shut, and the others opened.
    shut: list[int]  # All that are shut afterwards.
    dry: float  # The share of the demand that they cut off; NaN if unknown.


class Outcome(NamedTuple):
    """One thing that a step may show, and the candidates ``line[first:last]`` that it leaves."""

    place: int  # The query that found the target, or a place on its side next to a query.
    query: int  # The query that `place` is, or is next to; END if it has none.
    first: int
    last: int
    weight: float  # Of the candidates.
    next_step: int  # Its index, or END if the search is over.
    # Where isolation tests end: how to cut the candidates off, if that can be done...
    confirmation: Round | None = None
    to_open: Sequence[int] = ()  # ...and every valve that may then be shut.

    @property
    def is_found(self) -> bool:
        """Whether a query met the target itself."""
        return self.place == self.query


class Step(NamedTuple):
    """The queries to make before the candidates next split, or one isolation test."""

    queries: tuple[int, ...]
    outcomes: tuple[Outcome, ...]  # Of an isolation test: yes, and then no.
    valves: Round | None = None


class Sheet(NamedTuple):
    """Every step of a plan, each after the one that leads to it."""

    n: int
    edges: np.ndarray
    names: Sequence[str]  # Of each place, distinct: the user's own text, which may be anything.
    weight: np.ndarray  # Of each place.
    edges_are_targets: bool  # If not, only vertices are listed as candidates.
    line: np.ndarray
    starts: tuple[Outcome, ...]  # One for each component of the graph, the heaviest first.
    steps: tuple[Step, ...]
    unit: str | None  # Of the weights, if they are lengths of pipe.
    sources: Sequence[int]
    isolates: bool = False  # If so, the steps are isolation tests, and the line holds no edges.
