"""Branch and bound over connected sets, with an explicit stack so that it can pause.

Each frame asks whether one set has a tree that wastes less than a limit. It ends with the exact
waste, or with a lower bound that reaches the limit. Both go into the memo.
"""

from typing import NamedTuple

import numpy as np

from gsp.kernels import glue, helper, inline, kernel
from gsp_plugins.optimal.memo import FREE, UNSOLVED, Memo, slot_of, store
from gsp_plugins.optimal.moves import (
    Bonds,
    bond_waste,
    is_dominated,
    next_child,
    start_bonds,
    step_bonds,
    vertex_waste,
)
from gsp_plugins.optimal.sets import BitGraph, is_free, is_single, lowest, weight_of

BYTES_PER_MOVE = 24
_STEPS_PER_CALL = 50_000
_ZONES_PER_STEP = 200  # Weighing this many takes about as long as the rest of a step.
_MOST_LOAD = 0.75  # Of the memo.
_SHELL_RATIO = 3
DEPTH, STORED = range(2)  # Entries of Frames.counts.


class Frames(NamedTuple):
    """The sets being solved, outermost first."""

    members: np.ndarray
    weight: np.ndarray
    limit: np.ndarray  # It falls to the waste of the best move.
    best: np.ndarray  # That move, or UNSOLVED.
    refuted: np.ndarray  # The least waste that any discarded move could have.
    lifted: np.ndarray  # The most waste known of disjoint subsets.
    end: np.ndarray  # A frame's moves lie from the end of the previous frame's to here.
    counts: np.ndarray


class Moves(NamedTuple):
    """The moves that are still to be tried. Each frame's most promising one comes last."""

    move: np.ndarray
    waste: np.ndarray  # Its own.
    bound: np.ndarray  # With what was known of its children.


def new_frames(n: int) -> Frames:
    """Return an empty stack. Frame 0 is a stand-in, which only marks where moves begin."""
    members, best, end = np.zeros((3, n + 2), np.int64)
    weight, limit, refuted, lifted = np.zeros((4, n + 2))
    return Frames(members, weight, limit, best, refuted, lifted, end, np.zeros(2, np.int64))


def new_moves(room: int) -> Moves:
    """Return room for that many moves."""
    return Moves(np.empty(room, np.int64), np.empty(room), np.empty(room))


@inline
def is_memo_full(memo: Memo, frames: Frames) -> bool:
    """Say whether the memo must grow before the next step."""
    return frames.counts[STORED] >= _MOST_LOAD * len(memo.members)


@inline
def are_moves_full(moves: Moves, frames: Frames) -> bool:
    """Say whether the room for moves must grow before the next step."""
    return frames.end[frames.counts[DEPTH]] + len(frames.end) >= len(moves.move)


@helper
def _survey(graph: BitGraph, memo: Memo, members: int, move: int) -> tuple[float, int, float]:
    """Return the known waste of a move's children, the lightest unsolved one or 0, and its own."""
    known, lightest, its_known, least = 0.0, 0, 0.0, np.inf
    rest = members if graph.by_edges else members & ~move
    while rest:
        child = next_child(graph, move, rest)
        rest &= ~child
        if is_single(child):
            continue
        slot = slot_of(memo, child)
        known += memo.waste[slot]
        if memo.move[slot] == UNSOLVED:
            weight = weight_of(graph, child) if rest or lightest else 0.0
            if weight < least:
                lightest, its_known, least = child, memo.waste[slot], weight
    return known, lightest, its_known


@inline
def _offer(frames: Frames, moves: Moves, move: int, waste: float, known: float) -> None:
    """Keep a move of the top frame, unless it is already too wasteful."""
    top = frames.counts[DEPTH]
    frames.lifted[top] = max(frames.lifted[top], known)
    if waste + known >= frames.limit[top]:
        frames.refuted[top] = min(frames.refuted[top], waste + known)
        return
    place = frames.end[top]
    moves.move[place], moves.waste[place], moves.bound[place] = move, waste, waste + known
    frames.end[top] += 1


@helper
def _sort(moves: Moves, begin: int, end: int) -> None:
    """Shell's sort, by falling bound."""
    gap = end - begin
    while gap > 1:
        gap = (gap + 1) // _SHELL_RATIO
        for start in range(begin + gap, end):
            move, waste, bound = moves.move[start], moves.waste[start], moves.bound[start]
            place = start
            while place - gap >= begin and moves.bound[place - gap] < bound:
                moves.move[place] = moves.move[place - gap]
                moves.waste[place] = moves.waste[place - gap]
                moves.bound[place] = moves.bound[place - gap]
                place -= gap
            moves.move[place], moves.waste[place], moves.bound[place] = move, waste, bound


@glue
def _list_vertices(graph: BitGraph, memo: Memo, frames: Frames, moves: Moves) -> None:
    top = frames.counts[DEPTH]
    members = rest = frames.members[top]
    while rest:
        vertex = lowest(rest)
        rest &= rest - 1
        waste = np.inf  # A dominated vertex still lifts the bound.
        if not (graph.may_dominate and is_dominated(graph, members, vertex)):
            waste = vertex_waste(graph, members, frames.weight[top], vertex)
        _offer(frames, moves, 1 << vertex, waste, _survey(graph, memo, members, 1 << vertex)[0])


@glue
def _list_bond(graph: BitGraph, memo: Memo, frames: Frames, moves: Moves, bonds: Bonds) -> None:
    top = frames.counts[DEPTH]
    members = frames.members[top]
    side, toll = step_bonds(graph, members, frames.limit[top], bonds)
    if side:
        waste = bond_waste(graph, members, frames.weight[top], side)
        _offer(frames, moves, side, waste, _survey(graph, memo, members, side)[0])
    else:
        frames.refuted[top] = min(frames.refuted[top], toll)


@inline
def push(frames: Frames, members: int, limit: float) -> None:
    """Start a frame. Its moves are listed next, which a weight below zero signals."""
    frames.counts[DEPTH] += 1
    top = frames.counts[DEPTH]
    frames.members[top], frames.limit[top], frames.best[top] = members, limit, UNSOLVED
    frames.weight[top], frames.refuted[top], frames.lifted[top] = -1.0, np.inf, 0.0
    frames.end[top] = frames.end[top - 1]


@inline
def _finish(memo: Memo, frames: Frames, moves: Moves) -> None:
    """Record the top frame. If it failed, so has its parent's move, whatever rounding says."""
    top = frames.counts[DEPTH]
    waste, best = frames.limit[top], frames.best[top]
    if best == UNSOLVED:
        has_moves = frames.end[top] > frames.end[top - 1]
        waste = max(frames.lifted[top], 0.0 if has_moves else frames.refuted[top])
        if top > 1:
            moves.bound[frames.end[top - 1] - 1] = np.inf
    frames.counts[STORED] += store(memo, frames.members[top], waste, best)
    frames.counts[DEPTH] -= 1


@glue
def _advance(graph: BitGraph, memo: Memo, frames: Frames, moves: Moves) -> None:
    """Refute or accept the top frame's last move, or start on a child that must be solved first."""
    top = frames.counts[DEPTH]
    last, limit = frames.end[top] - 1, frames.limit[top]
    known, child, its_known = _survey(graph, memo, frames.members[top], moves.move[last])
    frames.lifted[top] = max(frames.lifted[top], known)
    total = moves.waste[last] + known
    if total >= limit or moves.bound[last] == np.inf:
        frames.refuted[top] = min(frames.refuted[top], total)
        frames.end[top] -= 1
    elif child:
        push(frames, child, limit - total + its_known)
    else:
        frames.limit[top], frames.best[top] = total, moves.move[last]
        frames.end[top] -= 1


@kernel
def resume(graph: BitGraph, memo: Memo, frames: Frames, moves: Moves, bonds: Bonds) -> None:
    """Go on for one call's work, or until the stack is empty or something is full."""
    slowness = 1 + len(graph.zones.keepers) // _ZONES_PER_STEP
    for _ in range(max(1, _STEPS_PER_CALL // slowness)):
        top = frames.counts[DEPTH]
        if top == 0 or is_memo_full(memo, frames) or are_moves_full(moves, frames):
            return
        is_listing = bonds.height[0] > 0 or frames.weight[top] < 0
        if bonds.height[0] > 0:
            _list_bond(graph, memo, frames, moves, bonds)
        elif frames.weight[top] < 0:
            frames.weight[top] = weight_of(graph, frames.members[top])
            if is_free(graph.zones, frames.members[top], frames.weight[top]):
                frames.limit[top], frames.best[top] = 0.0, FREE
            elif graph.by_edges:
                start_bonds(graph, frames.members[top], frames.weight[top], bonds)
            else:
                _list_vertices(graph, memo, frames, moves)
        elif frames.end[top] == frames.end[top - 1] or frames.lifted[top] >= frames.limit[top]:
            _finish(memo, frames, moves)
        else:
            _advance(graph, memo, frames, moves)
        if is_listing and bonds.height[0] == 0:
            _sort(moves, frames.end[top - 1], frames.end[top])
