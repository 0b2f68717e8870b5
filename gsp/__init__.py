"""The cheapest way to search a graph.

A target hides at a vertex. Each query has a cost and tells which remaining component holds the
target. `solve` returns the decision tree with the least average cost that it can find.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gsp._api.conversion import from_linkage, from_order
    from gsp._api.cuts import RatioCut, min_ratio_cut, separator
    from gsp._api.files import load, read_graph
    from gsp._api.isolate import isolate
    from gsp._api.solve import solve
    from gsp._clusters.merges import Merges
    from gsp._model.instance import Instance
    from gsp._plugin.backend import Backend, GraphData
    from gsp._plugin.file_format import FileFormat
    from gsp._plugin.hookspecs import hookimpl
    from gsp._plugin.oracle import Answer, Context, Oracle, OracleError, OutOfTime
    from gsp._plugin.registry import oracles
    from gsp._tree.decision_tree import DecisionTree
    from gsp._tree.isolation_plan import IsolationPlan, IsolationSearch
    from gsp._tree.search import Search

__version__ = "0.1.0"

__all__ = [
    "Answer",
    "Backend",
    "Context",
    "DecisionTree",
    "FileFormat",
    "GraphData",
    "Instance",
    "IsolationPlan",
    "IsolationSearch",
    "Merges",
    "Oracle",
    "OracleError",
    "OutOfTime",
    "RatioCut",
    "Search",
    "from_linkage",
    "from_order",
    "hookimpl",
    "isolate",
    "load",
    "min_ratio_cut",
    "oracles",
    "read_graph",
    "separator",
    "solve",
]

# Names load on first use, because importing numba takes longer than all the rest.
_NAMES_BY_MODULE = {
    "_api.conversion": ("from_linkage", "from_order"),
    "_api.cuts": ("RatioCut", "min_ratio_cut", "separator"),
    "_api.files": ("load", "read_graph"),
    "_api.isolate": ("isolate",),
    "_api.solve": ("solve",),
    "_clusters.merges": ("Merges",),
    "_model.instance": ("Instance",),
    "_plugin.backend": ("Backend", "GraphData"),
    "_plugin.file_format": ("FileFormat",),
    "_plugin.hookspecs": ("hookimpl",),
    "_plugin.oracle": ("Answer", "Context", "Oracle", "OracleError", "OutOfTime"),
    "_plugin.registry": ("oracles",),
    "_tree.decision_tree": ("DecisionTree",),
    "_tree.isolation_plan": ("IsolationPlan", "IsolationSearch"),
    "_tree.search": ("Search",),
}

if not TYPE_CHECKING:  # Type checkers would take any misspelt name for a lazy one.

    def __getattr__(name: str) -> Any:
        for module, names in _NAMES_BY_MODULE.items():
            if name in names:
                globals()[name] = getattr(import_module(f"gsp.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module 'gsp' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
