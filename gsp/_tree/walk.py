"""A search under way, in indices of places. `Search` and the command both drive one."""

from typing import Generic, NamedTuple, TypeVar

import numpy as np

from gsp._engine.replanning import without_query
from gsp._model.arrays import NONE
from gsp._model.place_tree import PlaceTree
from gsp._model.problem import Problem

State = TypeVar("State")


class History(Generic[State]):
    """The states that a search of any kind has been in. A refused move leaves them as they were."""

    def __init__(self, problem: Problem, start: State) -> None:
        self.problem, self._states = problem, [start]

    @property
    def now(self) -> State:
        """The state after the last move."""
        return self._states[-1]

    def push(self, state: State) -> None:
        """Make a move."""
        self._states.append(state)

    def undo(self) -> None:
        """Take back the last answer or skip."""
        if len(self._states) == 1:
            raise ValueError("there is no answer to undo")
        self._states.pop()


class Position(NamedTuple):
    """Where a search stands."""

    tree: PlaceTree
    node: int  # The top of the candidates' subtree.
    is_found: bool  # Whether the query at `node` has met the target.
    cost: int | float


class Walk(History[Position]):
    """A search that follows a decision tree."""

    def __init__(self, problem: Problem, tree: PlaceTree, start: int | None) -> None:
        """Begin in the component of the place `start`. A connected graph needs none."""
        if not len(problem.labels):
            raise ValueError("the graph has no vertex to find")
        if start is None and len(tree.children(NONE)) > 1:
            raise ValueError(
                "the graph has several components, and no query tells them apart; "
                "name any vertex of the target's as the component"
            )
        super().__init__(problem, Position(tree, tree.towards(NONE, start or 0), False, 0))

    @property
    def cost(self) -> int | float:
        """What the answered queries have cost."""
        return self.now.cost

    @property
    def done(self) -> bool:
        """Whether the search is over."""
        return self.now.is_found or not self.now.tree.is_asked[self.now.node]

    def step(self) -> list[int]:
        """Return the queries to make next, or none at the end."""
        return [] if self.done else self.now.tree.step(self.now.node)

    def places(self) -> np.ndarray:
        """Return the places that no answer has ruled out."""
        tree, node, is_found, _ = self.now
        return np.array([node]) if is_found else tree.subtree(node)

    def candidates(self) -> list[int]:
        """Return those of the `places` that can be the target."""
        places = self.places()
        return places[self.now.tree.can_be_target(places)].tolist()

    def edges(self) -> list[int]:
        """Return those of the `places` that are edges."""
        places = self.places()
        return places[places >= self.now.tree.n].tolist()

    def target(self) -> int:
        """Return the one candidate that the search has ended with, or NONE."""
        places = self.candidates() if self.done else []
        if len(places) > 1:
            places = [place for place in places if self.problem.places.weight[place] > 0]
        return places[0] if len(places) == 1 else NONE

    def answer(self, place: int, shown: str, queries: int = 1) -> None:
        """Answer so many queries of the step at once: the target is at a place, or on its side."""
        tree, node, is_found, cost = self.now
        if not tree.holds(node, place):
            raise ValueError(f"{shown} is no longer a candidate, so it names no side")
        while queries and not is_found and tree.is_asked[node]:
            cost += self.problem.cost.item(node - self.problem.first_query)
            is_found, queries = place == node, queries - 1
            node = node if is_found else tree.towards(node, place)
        if not (tree.can_be_target(place) if is_found else tree.is_side(node)):
            raise ValueError("an edge is never the target; name a vertex on the target's side")
        self.push(Position(tree, node, is_found, cost))

    def skip(self, place: int) -> None:
        """Plan again for the candidates, without one query."""
        tree, node, _, cost = self.now
        if not (tree.holds(node, place) and tree.places.queryable[place]):
            raise ValueError(f"{self.problem.shown(place)} is not a query that is left")
        fresh = without_query(tree, node, place, self.problem.objective)
        top = fresh.towards(int(tree.forest.parent[node]), node)
        self.push(Position(fresh, top, False, cost))
