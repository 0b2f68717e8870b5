"""The built-in cut oracles. They register like any other plugin, and are private."""

from collections.abc import Callable

from gsp import Oracle, hookimpl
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
