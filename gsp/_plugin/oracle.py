"""The contract between the recursion and a cut oracle."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Protocol, TypeVar, runtime_checkable

import numpy as np

from gsp._model.instance import Instance

Item = TypeVar("Item")
Result = TypeVar("Result")


class OracleError(RuntimeError):
    """An oracle raised an exception or gave a wrong answer. The message names it.

    Examples
    --------
    >>> import gsp, networkx as nx
    >>> def silent(instance):
    ...     return []
    >>> gsp.solve(nx.path_graph(3), oracle=silent)
    Traceback (most recent call last):
    gsp.OracleError: oracle 'silent' answered wrongly: it chose no query
    """

    __module__ = "gsp"


class OutOfTime(Exception):
    """Raised by an oracle that the time limit has stopped. The fast oracle takes over.

    Examples
    --------
    >>> def patient(instance, context):
    ...     if context.time_left() == 0:
    ...         raise OutOfTime
    ...     return [0]
    """

    __module__ = "gsp"


@dataclass(frozen=True, eq=False)
class Answer:
    """The queries that an oracle wants asked next, with whatever it has proved about them.

    Parameters
    ----------
    queries : sequence of int
        At least one query, in the order of asking: a separator, or a whole strategy.
    side : sequence of int, optional
        The vertices of A in the cut (A, S, B) whose S is `queries`. By default the components
        are dealt to the two sides as evenly as a greedy rule can.
    ratio_bound : float, optional
        Proof: no cut has a ratio c(S) / (w(A + S) w(B + S)) below this.
    separator_slack : float, optional
        Proof: `queries` cost no more than any set that leaves components of at most half the
        weight, and leave components of at most (1 + slack) / 2 of it. It is below 1. With edge
        queries a single vertex is allowed whatever it weighs.
    tree_factor : float, optional
        Proof: `queries` holds every query, and its tree is within this factor of the optimum.

    Examples
    --------
    >>> Answer([2], side=[0, 1], ratio_bound=1 / 9).queries
    [2]
    """

    queries: Sequence[int] | np.ndarray
    _: KW_ONLY
    side: Sequence[int] | np.ndarray | None = None
    ratio_bound: float | None = None
    separator_slack: float | None = None
    tree_factor: float | None = None


class Context(Protocol):
    """What an oracle may know about the run that calls it, and ask of it.

    Examples
    --------
    >>> def any_vertex(instance, context):
    ...     return [np.random.default_rng(context.seed).integers(instance.n)]
    """

    @property
    def seed(self) -> int:
        """A seed for this call, below 2**32. It follows from the seed of the run."""

    @property
    def share(self) -> float:
        """The weight of this instance over that of the component it came from."""

    def time_left(self) -> float:
        """Return the seconds until the time limit: infinity without one, 0 once cancelled."""

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
        """Return ``[function(item) for item in items]``, in parallel if workers are idle."""

    def heuristic(self, instance: Instance) -> tuple[np.ndarray, float]:
        """Return the query order and the cost of a good tree for a connected instance."""


class Oracle:
    """Base class of cut oracles. Only `cut` is required, and any object that has it will do.

    An oracle may also have two more methods, with the signature of `cut`:

    ``cut_edges``
        Gets instances with edge queries and returns indices into ``instance.edges``. Without
        it, `cut` gets their subdivisions.
    ``ratio_cut``
        Returns one cut for `gsp.min_ratio_cut`, where `cut` would return more than that. It
        gets edge queries as they are if the oracle has ``cut_edges``, and subdivided if not.

    Threads share one oracle object, so keep no state in it between calls.

    Examples
    --------
    >>> import gsp, networkx as nx
    >>> class Hubs(gsp.Oracle):
    ...     def cut(self, instance, context):
    ...         return [np.diff(instance.indptr).argmax()]
    >>> gsp.solve(nx.star_graph(3), oracle=Hubs()).roots
    (0,)
    """

    #: If true, the oracle is quick enough to finish the first tree whatever the time limit.
    fast: bool = False

    #: If true, its ``tree_factor`` holds under an instance's ``queryable`` and ``resolution``.
    #: No other claim about such an instance is used.
    honours_limits: bool = False

    def check(self, instance: Instance, labels: Sequence[Hashable]) -> None:
        """Raise ``ValueError`` for input that the oracle cannot take, before any work is done.

        This sees the whole graph, which may be disconnected, and the user's vertex labels.
        """

    def cut(self, instance: Instance, context: Context) -> Answer | Iterable[int]:
        """Return the vertices to query next in a connected instance of positive weight."""
        raise NotImplementedError("an oracle needs a method cut(instance, context)")


@runtime_checkable
class BulkOracle(Protocol):
    """What a built-in oracle may offer, to take hundreds of components in one call.

    The instance has no limits. Its component k has the vertices
    ``members[starts[k]:starts[k + 1]]``.
    """

    #: It solves components of up to this many vertices exactly.
    exact_size: int

    def solve_components(
        self, instance: Instance, starts: np.ndarray, members: np.ndarray
    ) -> np.ndarray:
        """Return an optimal order for some components of up to `exact_size` vertices."""

    def cut_components(
        self, instance: Instance, context: Context, starts: np.ndarray, members: np.ndarray
    ) -> np.ndarray:
        """Return a good order for all components."""
