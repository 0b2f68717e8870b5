"""The built-in cut oracles and bounds. They register like any other plugin, and are private."""

from collections.abc import Callable, Iterator

from gsp import Instance, Oracle, hookimpl
from gsp_plugins import bounds
from gsp_plugins.auto import Auto
from gsp_plugins.multilevel import Multilevel
from gsp_plugins.optimal import Optimal
from gsp_plugins.ratio_cuts.ilp import ILP
from gsp_plugins.ratio_cuts.lp import LP
from gsp_plugins.ratio_cuts.sdp import SDP
from gsp_plugins.tree import Tree


@hookimpl
def gsp_oracles() -> dict[str, Callable[..., Oracle]]:
    """Offer the oracles. Each imports its solver only when it is used."""
    return {each.name: each for each in (Auto, Multilevel, Tree, ILP, LP, SDP, Optimal)}


@hookimpl
def gsp_bounds() -> dict[str, Callable[[Instance], Iterator[float]]]:
    """Offer the lower bounds."""
    return {
        "exact": bounds.by_exact_search,
        "tree": bounds.by_tree_separators,
        "packing": bounds.by_packing,
        "lp": bounds.by_linear_programs,
    }
