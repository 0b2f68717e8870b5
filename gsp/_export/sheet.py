"""A whole plan as plain data, from which the table and the page are written.

A place is a vertex, numbered from 0, or n + i for edge i. The places stand in a line in which
the candidates of every step are together, so two numbers describe them.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

END = -1


class Outcome(NamedTuple):
    """One thing that a step may show, and the candidates ``line[first:last]`` that it leaves."""

    place: int  # The query that found the target, or a place on its side next to a query.
    query: int  # The query that `place` is, or is next to; END for a whole component.
    first: int
    last: int
    weight: float  # Of the candidates.
    next_step: int  # Its index, or END if the search is over.

    @property
    def is_found(self) -> bool:
        """Whether a query met the target itself."""
        return self.place == self.query


class Step(NamedTuple):
    """The queries to make before the candidates next split."""

    queries: tuple[int, ...]
    outcomes: tuple[Outcome, ...]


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
