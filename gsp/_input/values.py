"""The five ways to give a cost or a weight, each turned into one value per vertex or record."""

import inspect
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence, Set
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from gsp._input.numbers import checked, is_number
from gsp._input.vectors import flattened, is_pandas
from gsp._model.spelling import key_text, quoted
from gsp._plugin.backend import GraphData

Values = Sequence[Any] | np.ndarray


def _is_lookup(source: Any) -> bool:
    """Mappings, pandas series, and views of (key, value) pairs such as ``G.degree``."""
    if hasattr(source, "keys"):
        return True
    return callable(source) and hasattr(source, "__getitem__") and hasattr(source, "__len__")


def _look_up(source: Any, *keys: Any) -> Any:
    """Return the value under the first key that is there, or None."""
    for key in keys:
        if key in source:
            return source[key]
    if isinstance(source, defaultdict):  # Asking it for the key would change it.
        return source.default_factory() if source.default_factory else None
    return source[keys[0]] if hasattr(source, "__missing__") else None


def _check_series(source: Any, argument: str, found: Values, keys: str) -> None:
    """Refuse a series in which nothing was found. Its order need not be the graph's."""
    if is_pandas(source, "Series") and len(found) and all(value is None for value in found):
        raise ValueError(
            f"{argument} is read by its pandas index, from which the graph's {keys} are missing; "
            f"if the values are in the graph's order, pass {argument}.to_numpy()"
        )


def _as_mapping(source: Any) -> Any:
    return source if hasattr(source, "keys") else dict(iter(source))


def _attribute(data: GraphData, argument: str, name: str, of_edges: bool) -> Values:
    own, other = data.vertex_attributes, data.edge_attributes
    if of_edges:
        own, other = other, own
    if name in own:
        return own[name]
    kind = "edge" if of_edges else "vertex"
    message = f"{argument}={name!r}, but no {kind} has that attribute"
    if name in other and argument == "weight":
        raise ValueError(
            f"{message}; edges do, so use edge_weight={name!r} if targets lie on edges, "
            f'or cost={name!r} with queries="edge"'
        )
    if name in other and argument == "edge_weight":
        raise ValueError(f"{message}; vertices do, so use weight={name!r}")
    if name in other and argument == "queryable":
        kind = "vertex" if of_edges else "edge"
        raise ValueError(f'{message}; it goes with queries="{kind}"')
    if name in other and of_edges:
        raise ValueError(f'{message}; vertices do, and their costs go with queries="vertex"')
    if name in other:
        raise ValueError(f'{message}; edges do, so use cost={name!r} with queries="edge"')
    known = ", ".join(map(repr, own)) or "none"
    raise ValueError(f"{message}; the {kind} attributes are: {known}")


def _listed(source: Any, argument: str, count: int, kind: str) -> Values:
    """Return one number for all, or a sequence of the right length."""
    if isinstance(source, np.ndarray) and source.ndim == 0:
        source = source[()]
    if is_number(source) and argument == "queryable":
        return [source] * count
    if is_number(source):
        return checked([source], lambda _: argument).repeat(count)
    if isinstance(source, bytes | Set) or not isinstance(source, Iterable):
        raise ValueError(
            f"{argument} must be an attribute name, a mapping, a sequence, a function or a "
            f"number, not {type(source).__name__}"
        )
    if isinstance(source, np.ma.MaskedArray):
        source = source.tolist()
    values = np.asarray(source) if isinstance(source, np.ndarray) else list(source)
    if isinstance(values, np.ndarray) and values.ndim != 1:
        raise ValueError(f"{argument} must be one column or row, but has shape {values.shape}")
    if len(values) != count:
        hint = "; to list those that may be queried, give a set" * (argument == "queryable")
        raise ValueError(
            f"{argument} has {len(values)} values, but the graph has {count} {kind}{hint}"
        )
    return values


def _chosen(values: Values, rows: np.ndarray) -> Values:
    if len(rows) == len(values):
        return values
    return values[rows] if isinstance(values, np.ndarray) else [values[r] for r in rows.tolist()]


def listed_for_vertices(
    data: GraphData, argument: str, source: Any, rows: np.ndarray | None = None
) -> Values:
    """Return the unchecked value of each vertex, or of those in `rows`."""
    source, count = flattened(source, argument), len(data.vertices)
    rows = np.arange(count) if rows is None else rows
    if source is None or len(rows) == 0:
        return _listed(1, argument, len(rows), "vertices")
    if isinstance(source, str):
        return _chosen(_attribute(data, argument, source, of_edges=False), rows)
    if _is_lookup(source):
        mapping = _as_mapping(source)
        values = [_look_up(mapping, label) for label in _chosen(data.vertices, rows)]
        _check_series(source, argument, values, "vertices")
        return values
    if callable(source):
        return [source(label) for label in _chosen(data.vertices, rows)]
    return _chosen(_listed(source, argument, count, "vertices"), rows)


def vertex_values(
    data: GraphData, argument: str, source: Any, rows: np.ndarray | None = None
) -> np.ndarray:
    """Return the checked cost or weight of each vertex, or of those in `rows`."""

    def describe(index: int) -> str:
        label = data.vertices[index if rows is None else rows[index]]
        return f"the {argument} of vertex {quoted(label)}"

    return checked(listed_for_vertices(data, argument, source, rows), describe)


def _key_spellings(key: Hashable, labels: set[Hashable]) -> tuple[tuple[Any, ...], tuple[str, ...]]:
    """Return a key itself, unless it is text or could be taken for two ends, and its texts."""
    is_pair = isinstance(key, tuple | frozenset) and len(key) == 2 and labels.issuperset(key)
    with suppress(Exception):
        return () if is_pair or isinstance(key, str) else (key,), (key_text(key), str(key))
    return (), ()


class Records(NamedTuple):
    """Some `rows` of a graph's edges as it stores them."""

    data: GraphData
    pairs: np.ndarray  # The ends of all records.
    names: Sequence[tuple[str, ...]] | None  # The user's, for all records.
    keys: Sequence[Hashable]  # Of all records, or empty if they have none that name them.
    rows: np.ndarray

    def edges(self) -> np.ndarray:
        """Return the edge of the simple graph that each becomes part of."""
        codes = np.sort(self.pairs[self.rows], axis=1) @ [len(self.data.vertices), 1]
        return np.unique(codes, return_inverse=True)[1]

    def ends(self) -> list[tuple[Any, Any]]:
        """Return the two labels of each."""
        labels = self.data.vertices
        return [(labels[u], labels[v]) for u, v in self.pairs[self.rows].tolist()]

    def spellings(self) -> list[tuple[Any, ...]]:
        """Return the ways to write each, the most specific first."""
        keys, names, found = self.keys if len(self.keys) else self.data.edge_keys, self.names, []
        labels = set(self.data.vertices) if len(self.keys) else set()
        for (u, v), row in zip(self.ends(), self.rows.tolist(), strict=True):
            keyed = () if keys is None else ((u, v, keys[row]), (v, u, keys[row]))
            bare, texts = _key_spellings(self.keys[row], labels) if labels else ((), ())
            own = *(names[row] if names else ()), *texts
            found.append((*keyed, *bare, (u, v), (v, u), frozenset((u, v)), *own))
        return found

    def describe(self, index: int) -> str:
        """Name one of them in an error."""
        row = self.rows[index]
        ends = tuple(self.data.vertices[end] for end in self.pairs[row].tolist())
        names = ", ".join(map(repr, self.names[row])) if self.names else ""
        return f"edge {names} {quoted(ends)}" if names else f"edge {quoted(ends)}"


def _required_arguments(function: Callable[..., Any]) -> int:
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # Built-in functions may have no signature; they get the pair.
        return 1
    positional = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)
    return sum(each.kind in positional and each.default is each.empty for each in parameters)


def _called(records: Records, function: Any) -> Values:
    """Call with ``(edge)``, ``(u, v)``, ``(u, v, attributes)`` or ``(u, v, key, attributes)``."""
    required, ends, keys = _required_arguments(function), records.ends(), records.data.edge_keys
    if required == 1:
        return [function(pair) for pair in ends]
    if required not in (3, 4):
        return [function(u, v) for u, v in ends]
    columns, values = dict(records.data.edge_attributes).items(), []
    for pair, row in zip(ends, records.rows.tolist(), strict=True):
        key = [row if keys is None else keys[row]] * (required == 4)
        attributes = {name: column[row] for name, column in columns if column[row] is not None}
        values.append(function(*pair, *key, attributes))
    return values


def listed_for_edges(records: Records, argument: str, source: Any) -> Values:
    """Return the unchecked value of each record."""
    data, source = records.data, flattened(source, argument)
    if _is_lookup(source):
        values = [_look_up(source, *spellings) for spellings in records.spellings()]
        _check_series(source, argument, values, "edges (u, v)")
        return values
    if callable(source):
        return _called(records, source)
    if source is None:
        source = 1 if data.edge_cost is None else data.edge_cost
    if not isinstance(source, str):
        return _chosen(_listed(source, argument, len(records.pairs), "edges"), records.rows)
    if not len(records.rows):
        return []
    return _chosen(_attribute(data, argument, source, of_edges=True), records.rows)


def edge_values(records: Records, argument: str, source: Any) -> np.ndarray:
    """Return the checked cost or edge_weight of each record."""
    values = listed_for_edges(records, argument, source)
    return checked(values, lambda index: f"the {argument} of {records.describe(index)}")
