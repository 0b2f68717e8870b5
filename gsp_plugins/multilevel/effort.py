"""How much work each piece gets. Heavy pieces get most, since their cuts cost most."""

import math
from typing import NamedTuple

from gsp.kernels import inline

_BRANCH_POWER = 0.3
_LIGHTEST = 1e-3  # Lighter pieces are coarsened as if they had this share of the weight.


class Tactics(NamedTuple):
    """How each try goes. The defaults suit edge queries."""

    patience: float = 1.0  # A factor on the fruitless moves that a pass over an edge cut makes...
    separator_patience: float = 3.0  # ...and one over a separator, which has longer plateaus.
    fork_shrinkage: int = 8  # Branches part at a level with this many times fewer vertices.
    sharing_tries: int = 1  # This many in a row share their finest coarsening.
    leeway: float = math.inf  # A try whose edge cut is this far behind the best one is given up.


class Recipe(NamedTuple):
    """How the pieces of one instance are cut. Amounts are for a piece with all the weight."""

    halvings: int  # See Goal.
    least_progress: float
    tries: float
    tries_power: float = 0.5  # Tries fall as this power of a piece's share.
    branches: float = 4.0  # Coarse cuts in each try.
    coarsest: int = 16  # Vertices of the level on which a cut is grown...
    coarsest_power: float = 0.0  # ...which are more in light pieces, by this power of the share.
    greedy_size: int = 24  # Light pieces this small take their best single vertex.
    tactics: Tactics = Tactics()
    unit_share: float = 1.0  # A piece's share, per unit of its weight.
    largest: int = 0  # Pieces with more vertices are left for the caller.
    one_cut: bool = False


class Effort(NamedTuple):
    """What a recipe allots to one piece."""

    tries: int
    branches: int
    coarsest: int
    tactics: Tactics


class Recipes(NamedTuple):
    """The recipes for one kind of query, at one pace."""

    usual: Recipe
    large: Recipe  # For a piece whose tries run on their own. Beside its size, patience is cheap.


_EDGE_RECIPE = Recipe(halvings=1, least_progress=0.2, tries=5.0)
_HURRIED_EDGE_RECIPE = _EDGE_RECIPE._replace(tries=1.0)
_VERTEX_RECIPE = Recipe(
    halvings=0,
    least_progress=0.22,
    tries=25.0,
    tries_power=0.6,
    branches=2.0,
    coarsest_power=0.2,
    greedy_size=40,
    tactics=Tactics(
        patience=0.35, separator_patience=2.5, fork_shrinkage=12, sharing_tries=3, leeway=1.4
    ),
)
_HURRIED_VERTEX_RECIPE = Recipe(
    halvings=0,
    least_progress=0.25,
    tries=1.0,
    branches=4.0,
    coarsest_power=0.3,
    greedy_size=40,
    tactics=Tactics(patience=0.3, separator_patience=1.2, fork_shrinkage=20),
)
_LARGE_VERTEX_RECIPE = Recipe(halvings=0, least_progress=0.3, tries=14.0, branches=6.0, coarsest=60)

RECIPES = {
    "vertex": Recipes(_VERTEX_RECIPE, _LARGE_VERTEX_RECIPE),
    "edge": Recipes(_EDGE_RECIPE, _EDGE_RECIPE),
}
HURRIED_RECIPES = {  # For when the time is up.
    "vertex": Recipes(_HURRIED_VERTEX_RECIPE, _LARGE_VERTEX_RECIPE._replace(tries=1.6)),
    "edge": Recipes(_HURRIED_EDGE_RECIPE, _HURRIED_EDGE_RECIPE),
}
RATIO_RECIPE = Recipe(halvings=0, least_progress=0.0, tries=32.0, one_cut=True)


@inline
def effort_for(recipe: Recipe, share: float) -> Effort:
    """Return the effort for a piece with this share of the weight."""
    tries = max(1, int(recipe.tries * share**recipe.tries_power + 0.5))
    branches = max(1, int(recipe.branches * share**_BRANCH_POWER + 0.5))
    coarsest = int(recipe.coarsest / max(share, _LIGHTEST) ** recipe.coarsest_power)
    return Effort(tries, branches, coarsest, recipe.tactics)
