"""The next test for the candidates of a district."""

import math
from collections.abc import Iterator

import numpy as np

from gsp._isolation.districts import District
from gsp._isolation.flooding import Pipes, Trial, drying

_LIGHT = 1 / 3  # A test that dries a smaller share of the weight may take the next part along.


def _longest_worthwhile(district: District, cuts: np.ndarray, test_cost: float) -> int:
    """Return after how many of the parts, which end at `cuts` in the line, to test first.

    A guide can only take off connected parts, such as one feeder of a busbar after another. Testing
    two together spares the rest a test, but makes the first part pay for the second one's valves.
    """
    pipes, count = district.pipes, len(cuts)
    part = np.full(len(pipes.weight), count + 1)
    part[district.line] = np.searchsorted(cuts, np.arange(len(district.line)))
    low, high = np.sort(part[pipes.ends].reshape(-1, 2), axis=1).T
    is_paid = (low < high) & (high <= count) & ~pipes.is_shut & (pipes.price < np.inf)
    onward, back = (
        np.bincount(end[is_paid], pipes.price[is_paid], count + 1) for end in (low, high)
    )
    weight = np.bincount(part, pipes.weight, count + 2)
    taken, rest = weight.cumsum()[: count - 1], weight[::-1].cumsum()[::-1][2 : count + 1]
    change = taken * (onward[1:count] + test_cost) - rest * (back[1:count] + test_cost)
    return int(np.append(change < 0, False).argmin())


def _guided_cuts(district: District, test_cost: float) -> list[int]:
    """Return the positions after which the line is best cut, so that both sides have weight."""
    weight = district.pipes.weight[district.line]
    holders = np.flatnonzero(weight)
    first, gap = holders[0], district.gap[holders[0] : holders[-1]]
    top = int(first + len(gap) - 1 - gap[::-1].argmax())
    if weight[: top + 1].sum() >= _LIGHT * weight.sum():
        return [top]
    later = np.append(np.maximum.accumulate(gap[::-1])[::-1][1:], -1)
    cuts = first + np.flatnonzero(gap > later)
    return list({int(cuts[_longest_worthwhile(district, cuts, test_cost)]): 0, top: 0})


def _trials(pipes: Pipes, sides: list[np.ndarray]) -> Iterator[Trial]:
    for side in sides:
        yield (trial := drying(pipes, side))
        if pipes.weight[~(trial.is_wet | trial.is_barred)].any():
            yield drying(pipes, side, is_sparing=False)


def information(share: float) -> float:
    """Return the entropy, in bits, of an answer that is yes with this chance."""
    return -sum(part * math.log2(part) for part in (share, 1 - share) if part > 0)


def _best(pipes: Pipes, sides: list[np.ndarray], test_cost: float) -> Trial | None:
    """Return the test that costs least for what it tells. Of equals, the one that dries least."""
    best, least = None, (math.inf, math.inf)
    for trial in _trials(pipes, sides):
        dry, wet = np.bincount(trial.is_wet, pipes.weight, 2).tolist()
        if dry and wet:
            price = test_cost + float(pipes.price[trial.is_shut > pipes.is_shut].sum())
            told = information(min(dry, wet) / (dry + wet))
            rank = round(math.log(price / told), 9) if price and told else -told, dry
            if best is None or rank < least:
                best, least = trial, rank
    return best


def next_test(district: District, test_cost: float) -> Trial | None:
    """Return a test that splits the candidates' weight, or None if no test can.

    Edges that pass one way can defeat the guide. But if any test parts two candidates, then so
    does the one that dries a single one of them and wets all else.
    """
    pipes, line = district.pipes, district.line
    for cut in _guided_cuts(district, test_cost):
        if trial := _best(pipes, [line[: cut + 1], line[cut + 1 :]], test_cost):
            return trial
    for vertex in np.argsort(-pipes.weight, kind="stable")[: np.count_nonzero(pipes.weight)]:
        if trial := _best(pipes, [np.array([vertex])], test_cost):
            return trial
    return None
