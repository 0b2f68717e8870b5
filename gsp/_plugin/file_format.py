"""The contract between `gsp.read_graph` and the reader of one format."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any


@dataclass(frozen=True)
class FileFormat:
    """A format of graph files. gsp unpacks and decodes the file, and simplifies the graph.

    Parameters
    ----------
    read : function
        ``read(text)`` or ``read(text, options)`` returns a `GraphData` or a networkx graph, and
        raises ``ValueError`` for a bad file. `options` has the keywords of `gsp.read_graph` as
        attributes, and ``options.warn(message)``.
    suffixes : sequence of str
        The endings of its files' names, such as ``(".abc",)``.
    signature : str or function, optional
        What gives the format away: a regular expression, searched in the first 10,000 characters
        with ``re.IGNORECASE | re.MULTILINE``, or a function from the whole text to a bool.
    claimed_vertices : function, optional
        From the start of the text to the number of vertices that its header claims, or None. A
        file that claims more than ``max_vertices`` is refused before it is unpacked.

    Examples
    --------
    >>> import gsp
    >>> def read_path(text):
    ...     names = text.split()
    ...     return gsp.GraphData(names, [(i, i + 1) for i in range(len(names) - 1)])
    >>> gsp.FileFormat(read_path, suffixes=[".path"]).suffixes
    ['.path']
    """

    __module__ = "gsp"

    read: Callable[..., Any]
    _: KW_ONLY
    suffixes: Sequence[str] = ()
    signature: str | Callable[[str], bool] | None = None
    claimed_vertices: Callable[[str], int | None] | None = None
