"""What a cut is worth: its cost for the progress that it makes.

If searching a piece with a share x of the weight costs about x ** (1 + e), a cut saves
1 - sum(x ** (1 + e)) over the pieces it leaves. With e = 1 and two sides, cost over saving is
the paper's ratio. Smaller exponents suit graphs that fall apart easily.
"""

import math
from typing import NamedTuple

from gsp.kernels import inline

_LEAST_SAVING = 1 / 16  # Per unit of progress. It keeps a saving that rounds to 0 positive.


class Goal(NamedTuple):
    """How the cuts of one piece are scored."""

    weight: float  # Of the piece.
    halvings: int  # The exponent e is 1 halved this many times.
    least_progress: float  # A cut should take this share of the weight off its heaviest side.


@inline
def burden(goal: Goal, weight: float) -> float:
    """Return x ** (1 + e) for the share x that `weight` is of the piece."""
    share = weight / goal.weight
    power = share
    for _ in range(goal.halvings):
        power = math.sqrt(power)
    return share * power


@inline
def score(goal: Goal, cost: float, burdens: float, heaviest: float) -> float:
    """Return cost over saving; lower is better.

    Cuts that only peel are marked down, since a run of them would take quadratic time.
    """
    progress = 1 - heaviest / goal.weight
    if progress <= 0:
        return math.inf
    return (
        cost / max(1 - burdens, progress * _LEAST_SAVING) * max(1.0, goal.least_progress / progress)
    )


@inline
def score_sides(goal: Goal, cost: float, one: float, other: float) -> float:
    """Return the score of a cut whose two sides have these weights."""
    return score(goal, cost, burden(goal, one) + burden(goal, other), max(one, other))
