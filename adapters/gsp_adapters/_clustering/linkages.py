"""Restricting a hierarchy to groups of its leaves."""

import numpy as np


def pairs_within(children: np.ndarray, group: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return what the merges do inside each group of leaves: pairs to join, and their rows."""
    members = [{own: leaf} for leaf, own in enumerate(group.tolist())]  # One leaf of each group.
    found = []
    for row, (left, right) in enumerate(children.astype(int).tolist()):
        fewer, more = sorted((members[left], members[right]), key=len)
        for own, leaf in fewer.items():
            if more.setdefault(own, leaf) != leaf:
                found.append((more[own], leaf, row))
        fewer.clear()
        members.append(more)
    table = np.array(found, np.int64).reshape(-1, 3)
    return table[:, :2], table[:, 2]
