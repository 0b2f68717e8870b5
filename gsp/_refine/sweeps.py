"""What the two local searches have in common."""

from typing import NamedTuple, Protocol

import numpy as np

WORK_PER_CALL = 4_000_000  # Nodes and arcs looked at before a kernel returns to Python.
ROUNDING = 1e-12  # A smaller share of what is at stake is rounding error, not a saving.


class Swept(NamedTuple):
    """What one compiled call achieved."""

    visited: int
    work: int
    saved: float


class LocalSearch(Protocol):
    """A tree that can be improved by moving its nodes one at a time."""

    def movers(self) -> np.ndarray:
        """Return the nodes to visit in a sweep."""

    def sweep(self, movers: np.ndarray, heat: float) -> Swept:
        """Visit the first of `movers`. With `heat`, a move may cost that share of its stake."""

    def order(self) -> np.ndarray:
        """Return the queries of the current tree."""
