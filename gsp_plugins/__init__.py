"""The built-in cut oracles. They register like any other plugin, and are private."""

from collections.abc import Callable

from gsp import Oracle, hookimpl
from gsp_plugins.multilevel import Multilevel


@hookimpl
def gsp_oracles() -> dict[str, Callable[..., Oracle]]:
    """Offer the oracles. Each imports its kernels and its solver only when it is used."""
    return {"auto": Multilevel, "multilevel": Multilevel}
