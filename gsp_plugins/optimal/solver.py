"""Running the exact search within limits of time and memory, and reading off its tree."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from gsp import Answer, Context, Instance
from gsp_plugins.common.zones import search_size
from gsp_plugins.optimal import SMALL_MEMORY, TINY, search
from gsp_plugins.optimal.encoding import bit_graph
from gsp_plugins.optimal.memo import BYTES_PER_SLOT, UNSOLVED, copy_entries, move_for, new_memo
from gsp_plugins.optimal.moves import new_bonds
from gsp_plugins.optimal.sets import component, unavoidable

_FIRST_ROOM = 1 << 10
_SLOTS_PER_CALL = 1 << 20


class _BranchAndBound:
    """The state of one search for a tree cheaper than `cost`."""

    def __init__(self, instance: Instance, cost: float, most_bytes: float) -> None:
        self.instance, self.size, self.most_bytes = instance, search_size(instance), most_bytes
        self.graph = bit_graph(instance)
        self._in_python = self.graph._replace(around=self.graph.around.tolist())  # Quicker there.
        self.memo, self.moves = new_memo(_FIRST_ROOM), search.new_moves(_FIRST_ROOM)
        self.frames, self.bonds = search.new_frames(self.size), new_bonds(self.size)
        search.push(self.frames, (1 << self.size) - 1, cost - unavoidable(self.graph))

    def make_room(self, time_left: Callable[[], float]) -> bool:
        """Double whatever is full, if the old and the new together fit the cap."""
        slots, room = len(self.memo.move), len(self.moves.move)
        used = slots * BYTES_PER_SLOT + room * search.BYTES_PER_MOVE
        if search.is_memo_full(self.memo, self.frames):
            if used + 2 * slots * BYTES_PER_SLOT > self.most_bytes:
                return False
            larger = new_memo(2 * slots)
            for begin in range(0, slots, _SLOTS_PER_CALL):
                if time_left() == 0:
                    return False
                copy_entries(self.memo, larger, begin, min(slots, begin + _SLOTS_PER_CALL))
            self.memo = larger
        elif search.are_moves_full(self.moves, self.frames):
            if used + 2 * room * search.BYTES_PER_MOVE > self.most_bytes:
                return False
            self.moves = search.Moves(*(np.resize(column, 2 * room) for column in self.moves))
        return True

    def run(self, time_left: Callable[[], float]) -> bool:
        """Search, for at least one call's work, and say whether the search ended."""
        while True:
            search.resume(self.graph, self.memo, self.frames, self.moves, self.bonds)
            if self.frames.counts[search.DEPTH] == 0:
                return True
            if time_left() == 0 or not self.make_room(time_left):
                return False

    def _components(self, members: int) -> list[int]:
        parts = []
        while members:
            parts.append(component(self._in_python, members, members))
            members &= ~parts[-1]
        return parts

    def queries(self) -> list[int]:
        """Return the best tree found, if any, down to the sets in which order does not matter."""
        queries: list[int] = []
        waiting = [(int(self.frames.members[1]), int(self.frames.best[1]))]
        while waiting:
            members, move = waiting.pop()
            if move <= UNSOLVED:
                continue
            if self.graph.by_edges:
                is_in, is_left = (mask >> self.instance.edges & 1 for mask in (members, move))
                queries += np.flatnonzero(is_in.all(axis=1) & (is_left.sum(axis=1) == 1)).tolist()
                children = [move, members & ~move]
            else:
                queries.append(move.bit_length() - 1)
                children = self._components(members & ~move)
            waiting += [
                (child, move_for(self.memo, child)) for child in children if child & (child - 1)
            ]
        return np.flatnonzero(self.instance.queryable)[queries].tolist()


def solve_exactly(
    instance: Instance, context: Context, most_bytes: float, time_left: Callable[[], float]
) -> Answer:
    """Return the best tree found, with the factor 1 if the search ended."""
    order, cost = np.arange(len(instance.cost)), math.inf
    is_tiny = search_size(instance) <= TINY
    # With zeros, the heuristic also supplies a shallow order for what is free. Under limits zeros
    # are the rule, and a tiny search is much quicker than the heuristic.
    if not (is_tiny and (instance.has_limits or (instance.weight.all() and instance.cost.all()))):
        order, cost = context.heuristic(instance)
    order = order[instance.queryable[order]]
    state = _BranchAndBound(instance, cost, most_bytes)
    is_proved = state.run((lambda: math.inf) if is_tiny else time_left)
    queries = list(dict.fromkeys([*state.queries(), *order.tolist()]))
    return Answer(np.array(queries), tree_factor=1.0 if is_proved else None)


def exact_bounds(instance: Instance) -> Iterator[float]:
    """Yield what every tree pays and, if the search ends, the optimum."""
    state = _BranchAndBound(instance, math.inf, SMALL_MEMORY)
    floor = unavoidable(state.graph)
    while not state.run(lambda: math.inf if state.size <= TINY else 0):
        if not state.make_room(lambda: math.inf):
            return
        yield floor
    yield floor + float(state.frames.limit[1])
