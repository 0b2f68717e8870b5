"""What the two local searches have in common."""

from typing import NamedTuple, Protocol

import numpy as np

WORK_PER_CALL = 1_000_000  # Nodes and arcs looked at before a kernel returns to Python.


class Swept(NamedTuple):
    """What one compiled call achieved."""

    visited: int
    work: int


class LocalSearch(Protocol):
    """A tree that can be improved by moving its nodes one at a time."""

    effort: int  # The work that a first tree may take, for each unit of its size.

    def movers(self, near: np.ndarray) -> np.ndarray:
        """Return the nodes to visit in a sweep: those that involve a vertex of the mask."""

    def sweep(self, movers: np.ndarray, heat: float) -> Swept:
        """Visit the first of `movers`. With `heat`, a move may cost that share of its stake."""

    def order(self) -> np.ndarray:
        """Return the queries of the current tree."""
