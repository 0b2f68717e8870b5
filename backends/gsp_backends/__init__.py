"""The built-in graph backends. They register like any other plugin, and are private."""

from gsp import Backend, FileFormat, hookimpl
from gsp_backends.igraph import IgraphBackend
from gsp_backends.networkx import NetworkxBackend
from gsp_backends.pandas import FrameBackend
from gsp_backends.scipy import MatrixBackend


@hookimpl
def gsp_backends() -> dict[str, Backend]:
    """Offer the backends. Each imports its library only once it is given a graph."""
    return {
        "networkx": NetworkxBackend(),
        "igraph": IgraphBackend(),
        "scipy": MatrixBackend(),
        "pandas-adjacency": FrameBackend(),
    }


@hookimpl
def gsp_formats() -> dict[str, FileFormat]:
    """Offer the formats of graph files."""
    from gsp_backends.files.formats import FORMATS

    return FORMATS
