"""Restricting a hierarchy to groups of its leaves."""

import numpy as np


def pairs_within(children: np.ndarray, group: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return what the merges do inside each group of leaves: pairs to join, and their rows."""
    group_of = group.tolist()
    # One leaf of each group in each node. Most nodes lie within a group, and need no dictionary.
    leaves, mixed = list(range(len(group))), dict[int, dict[int, int]]()
    found: list[int] = []
    for row, (left, right) in enumerate(zip(*children.T.astype(int).tolist(), strict=True)):
        one, other = leaves[left], leaves[right]
        if left not in mixed and right not in mixed and group_of[one] == group_of[other]:
            found += other, one, row
        else:
            halves = (
                mixed.pop(left, {group_of[one]: one}),
                mixed.pop(right, {group_of[other]: other}),
            )
            fewer, more = sorted(halves, key=len)
            for own, leaf in fewer.items():
                if more.setdefault(own, leaf) != leaf:
                    found += more[own], leaf, row
            mixed[len(leaves)] = more
        leaves.append(other)
    table = np.array(found, np.int64).reshape(-1, 3)
    return table[:, :2], table[:, 2]
