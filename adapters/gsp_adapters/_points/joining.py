"""Joining the components of a graph of samples, the nearest first."""

import numpy as np

import gsp
from gsp_adapters._points.space import Space, relative

_LANDMARKS = 4000  # In larger data, about this many samples stand for the components.
_MINOR_SHARE = 1 / 8  # Of the largest component. A smaller group may well be outliers...
_MINOR_NEARNESS = 4  # ...so it counts as this many times nearer.


def _landmarks(component: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return evenly spaced samples of each component in turn, and where each one's begin."""
    samples, sizes = np.argsort(component, kind="stable"), np.bincount(component)
    place = np.arange(len(samples)) - (sizes.cumsum() - sizes).repeat(sizes)
    chosen = samples[place % -(-len(samples) // _LANDMARKS) == 0]
    return chosen, np.searchsorted(component[chosen], np.arange(len(sizes) + 1))


def _shortest_links(space: Space, component: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the pairs of components in their shortest spanning tree, and the distances (Prim)."""
    landmarks, starts = _landmarks(component)
    count, newest = len(starts) - 1, 0
    distance, partner = np.full(count, np.inf), np.zeros(count, np.int64)
    is_open = np.arange(count) > 0
    while is_open.any():
        own, is_asked = (
            landmarks[starts[newest] : starts[newest + 1]],
            is_open[component[landmarks]],
        )
        nearest = np.full(len(landmarks), np.inf)
        nearest[is_asked] = space.between(own, landmarks[is_asked]).min(axis=0)
        offered = np.minimum.reduceat(nearest, starts[:-1])
        is_nearer = is_open & (offered < distance)
        distance[is_nearer], partner[is_nearer] = offered[is_nearer], newest
        newest = np.flatnonzero(is_open)[distance[is_open].argmin()]
        is_open[newest] = False
    rising = 1 + np.argsort(relative(distance[1:]), kind="stable")
    return np.column_stack([partner[rising], rising]), relative(distance[1:])[rising - 1]


def nearest_joins(
    space: Space, component: np.ndarray, copies: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return pairs of samples that join all components, and their relative distances, rising.

    Each sample counts as often as it has `copies`.
    """
    pairs, lengths = _shortest_links(space, component)
    sizes = np.bincount(component, copies)
    merges = gsp.Merges(pairs, sizes)
    joined = merges.mass[merges.children]
    lengths[joined.min(axis=1) < _MINOR_SHARE * sizes.max()] /= _MINOR_NEARNESS
    rising = np.argsort(lengths, kind="stable")
    return np.unique(component, return_index=True)[1][pairs[rising]], lengths[rising]
