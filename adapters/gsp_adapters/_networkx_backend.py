"""The networkx backend ``"gsp"``."""

from collections.abc import Iterator
from typing import Any

from gsp_adapters.networkx import Partition, gsp_communities


def convert_from_nx(graph: Any, *arguments: Any, **keywords: Any) -> Any:
    """Return the graph itself: networkx caches conversions, and a copy would go stale."""
    return graph


def convert_to_nx(result: Any, *arguments: Any, **keywords: Any) -> Any:
    """Return a result as it is, since none is a graph of ours."""
    return result


def can_run(name: str, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> bool | str:
    """Refuse a rule for removing edges, which would have no effect."""
    rule = arguments[1] if len(arguments) > 1 else keywords.get("most_valuable_edge")
    return rule is None or "gsp removes no edges one by one, so it takes no most_valuable_edge"


def should_run(name: str, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> str:
    """Never take over through a priority list."""
    return "gsp is another algorithm, and runs only with backend='gsp'"


def girvan_newman(G: Any, most_valuable_edge: None = None, **options: Any) -> Iterator[Partition]:
    """Return `gsp_communities`."""
    # Nothing was converted, so spare the caller the warning that a cached copy may be stale.
    (getattr(G, "__networkx_cache__", None) or {}).get("backends", {}).pop("gsp", None)
    return gsp_communities(G, **options)
