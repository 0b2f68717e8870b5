"""Piles of near copies: groups that are far narrower than the gaps between the samples around."""

import numpy as np

from gsp_adapters._clustering.graphs import components
from gsp_adapters._points.space import Space

_JUMP = 3  # From a sample's distances within its pile to those beyond.
_LEAST_PILE = 8  # Smaller ones arise by chance, and do no harm...
_COMMON_SHARE = 0.5  # ...unless they hold this share of the samples.
_AROUND = 10  # The spacing of samples is the distance to this many others.
_NARROW = 0.25  # A pile's radius, as a share of the spacing around it...
_NARROW_AMONG_PILES = 0.02  # ...and if most samples are such groups, which may be the clusters.
_TABLE_ENTRIES = 4_000_000
_ROUNDING = 1e-5  # Of the median distance. Jumps below this are noise.


def _tight_groups(found: np.ndarray, distances: np.ndarray, width: np.ndarray) -> np.ndarray:
    """Return the first sample of each one's group, which follows links no longer than `width`."""
    is_inside = (distances <= width[:, None]) & (distances <= _JUMP * width[found])
    group = components(len(found), np.column_stack([is_inside.nonzero()[0], found[is_inside]]))
    return np.unique(group, return_index=True)[1][group]


def _around(
    space: Space, some: np.ndarray, others: np.ndarray, group: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the nearest `others` outside the group of each of `some`, and how far they reach."""
    count, nearest, farthest = min(_AROUND, len(others) - 1), [], []
    for batch in np.array_split(
        some, min(len(some), 1 + len(some) * len(others) // _TABLE_ENTRIES)
    ):
        table = space.between(batch, others)
        table[group[batch, None] == group[others]] = np.inf
        places = np.argpartition(table, count - 1, axis=1)[:, :count]
        lengths = np.take_along_axis(table, places, 1)
        nearest.append(others[places])
        farthest.append(lengths.max(axis=1, where=lengths < np.inf, initial=0))
    return np.concatenate(nearest), np.concatenate(farthest)


def _radii(space: Space, members: np.ndarray, group: np.ndarray) -> np.ndarray:
    """Return the mean of the known distances from each group's first sample to its `members`."""
    lengths = space.along(np.column_stack([group[members], members]))
    owners, lengths = group[members][lengths < np.inf], lengths[lengths < np.inf]
    return np.bincount(owners, lengths, space.n) / np.bincount(owners, minlength=space.n).clip(1)


def _merged_piles(space: Space, group: np.ndarray, least: int) -> np.ndarray:
    """Return the sample that stands for each, once the groups that are piles are merged."""
    each = np.arange(space.n)
    size = np.bincount(group, minlength=space.n)
    are_common = size[(size > 1) & (size < _LEAST_PILE)].sum() >= _COMMON_SHARE * space.n
    is_pile = (size >= (2 if are_common else _LEAST_PILE)) & (size <= space.n - least + 1)
    if not is_pile.any():
        return each
    radius = _radii(space, np.flatnonzero(is_pile[group] & (group != each)), group)
    piles = np.flatnonzero(is_pile)
    is_pile[piles] = radius[piles] < _NARROW * _around(space, piles, each, group)[1]
    merged = np.where(is_pile[group], group, each)
    piles, remaining = np.flatnonzero(is_pile), np.unique(merged)
    if len(piles) == 0 or len(remaining) < least:
        return each
    # A cluster far from all else is narrow too, but not beside the spacing within other clusters.
    neighbours = _around(space, piles, remaining, merged)[0]
    asked, place = np.unique(neighbours, return_inverse=True)
    spacing = _around(space, asked, remaining, merged)[1][place].reshape(neighbours.shape)
    are_clusters = len(piles) > _COMMON_SHARE * len(remaining) and size[piles].mean() > _AROUND
    narrow = _NARROW_AMONG_PILES if are_clusters else _NARROW
    is_pile[piles] = radius[piles] < narrow * np.median(spacing, axis=1)
    return np.where(is_pile[group], group, each)


def large_piles(space: Space, found: np.ndarray, distances: np.ndarray, least: int) -> np.ndarray:
    """Merge the piles that hold all the neighbours of their samples, leaving `least` samples."""
    distances = distances.clip(_ROUNDING)
    return _merged_piles(space, _tight_groups(found, distances, distances[:, -1]), least)


def small_piles(space: Space, found: np.ndarray, distances: np.ndarray, least: int) -> np.ndarray:
    """Merge the piles that end where the distances to a sample's neighbours last jump."""
    distances = distances.clip(_ROUNDING)
    jumps = distances[:, 1:] > _JUMP * distances[:, :-1]
    width = distances[:, :-1].max(axis=1, where=jumps, initial=0)
    return _merged_piles(space, _tight_groups(found, distances, width), least)
