"""The hierarchy in which the best separated halves split first.

Each split of the tree is represented by its link, the dearest edge between its halves. The links
form a spanning tree, so removing them in any order gives nested, connected clusters, one more at
each step. That lets a split be put off: its light half then stays with the other end of its link.
"""

import math

import numpy as np

from gsp._clusters.hierarchy import Hierarchy
from gsp._clusters.split_order import Splits, split_order
from gsp._model.arrays import label_components
from gsp._model.dendrogram import dendrogram_of, merge_pairs
from gsp._model.instance import Instance

_APART = 1e4  # The log2 of the separation of halves that nothing joins; no float reaches it.
_WIDEST = 1000  # Powers of 2 that a float holds.
_LEAST_UNEXPLAINED = 0.01  # It keeps an order among the splits of groups without structure.


def _links(instance: Instance, order: np.ndarray) -> np.ndarray:
    """Return the link of each merge within a component, from the bottom up."""
    dendrogram = dendrogram_of(instance, order)
    edge_merge, rising = dendrogram.edge_merge, np.argsort(instance.cost, kind="stable")
    dearest = np.zeros(len(dendrogram.children), np.int64)
    np.maximum.at(dearest, edge_merge[rising], np.arange(len(rising)))
    return instance.edges[rising[dearest]]


def _component_links(instance: Instance, links: np.ndarray) -> np.ndarray:
    """Return pairs that hang each component on the heaviest one, the lightest first."""
    count, component = label_components(instance.n, links)
    heavy_first = np.argsort(-instance.weight, kind="stable")
    anchors = heavy_first[np.unique(component[heavy_first], return_index=True)[1]]
    totals = np.bincount(component, minlength=count), np.bincount(component, instance.weight, count)
    anchors = anchors[np.lexsort(totals)]
    return np.column_stack([anchors[:-1], anchors[-1:].repeat(len(anchors[:-1]))])


def _rated_splits(instance: Instance, links: np.ndarray) -> Splits:
    """Rate each split by its separation: the cut that chance would give, over the real cut.

    By chance the cost of all edges would be spread in proportion to the weights of their ends.
    Even the halves of a clique score its share of the weight that way, so this is taken off.
    Logarithms keep wide ranges of values from overflowing.
    """
    dendrogram = merge_pairs(instance, links)
    cut = np.bincount(dendrogram.edge_merge, instance.cost, len(links)).astype(float)
    share = dendrogram.mass / (float(instance.weight.sum()) or 1.0)
    halves, is_joined = share[dendrogram.children], cut > 0
    rating = _APART + halves.min(axis=1, initial=1)
    with np.errstate(divide="ignore"):
        chance = np.log2(halves[is_joined]).sum(axis=1) + np.log2(2 * instance.cost.sum())
    plain = chance - np.log2(cut[is_joined])
    explained = halves[is_joined].sum(axis=1) / np.exp2(plain.clip(-_WIDEST, _WIDEST))
    rating[is_joined] = plain + np.log2(np.maximum(1 - explained, _LEAST_UNEXPLAINED))
    return Splits(dendrogram.children, share, cut, rating)


def by_separation(instance: Instance, order: np.ndarray) -> Hierarchy:
    """Return the hierarchy of an order of edge queries, with heights log2(1 + separation)."""
    n, inner = instance.n, _links(instance, order)
    links = np.concatenate([inner, _component_links(instance, inner)])
    splits = _rated_splits(instance, links)
    falling = split_order(splits)
    is_apart = splits.cut[falling] == 0
    height = np.logaddexp2(0, np.where(is_apart, -math.inf, splits.rating[falling]))
    height[is_apart] = height.max(initial=0) + 1
    rising = falling[::-1]
    dendrogram = merge_pairs(instance, links[rising])
    return Hierarchy(
        n,
        np.sort(dendrogram.children, axis=1),
        dendrogram.mass[n:],
        dendrogram.size[n:],
        np.minimum.accumulate(height)[::-1],
        rising >= len(inner),
    )
