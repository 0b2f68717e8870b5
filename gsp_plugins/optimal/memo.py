"""What is known about each connected set: a hash table with linear probing."""

from typing import NamedTuple

import numpy as np

from gsp.kernels import inline, kernel

UNSOLVED = 0  # In place of a best move.
FREE = -1  # The same, for a set whose trees all cost nothing.
BYTES_PER_SLOT = 24
_SCATTER = np.uint64(0x9E3779B97F4A7C15)


class Memo(NamedTuple):
    """Its length is a power of two. An empty slot reads as an unsolved set of no known waste."""

    members: np.ndarray
    waste: np.ndarray  # A lower bound, which is exact if the set has a move.
    move: np.ndarray


def new_memo(slots: int) -> Memo:
    """Return an empty table."""
    return Memo(np.zeros(slots, np.int64), np.zeros(slots), np.zeros(slots, np.int64))


@inline
def slot_of(memo: Memo, members: int) -> int:
    """Return the slot that holds a set, or the empty one that would."""
    last = len(memo.members) - 1
    slot = np.int64((np.uint64(members ^ members >> 31) * _SCATTER) >> np.uint64(32)) & last
    while memo.members[slot] != members and memo.members[slot] != 0:
        slot = (slot + 1) & last
    return int(slot)


@inline
def store(memo: Memo, members: int, waste: float, move: int) -> bool:
    """Record a result, and say whether the set is new."""
    slot = slot_of(memo, members)
    is_new = memo.members[slot] == 0
    memo.members[slot], memo.move[slot] = members, move
    memo.waste[slot] = max(waste, memo.waste[slot]) if move == UNSOLVED else waste
    return is_new


@kernel
def copy_entries(old: Memo, new: Memo, begin: int, end: int) -> None:
    """Copy a range of slots into a larger table."""
    for slot in range(begin, end):
        if old.members[slot] != 0:
            store(new, old.members[slot], old.waste[slot], old.move[slot])


@kernel
def move_for(memo: Memo, members: int) -> int:
    """Return the best move of a set."""
    return memo.move[slot_of(memo, members)]
