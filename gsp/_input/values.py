"""The five ways to give a cost or a weight, each turned into one value per vertex or record."""

import inspect
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence, Set
from typing import Any

import numpy as np

from gsp._input.numbers import checked, is_number
from gsp._input.vectors import flattened, is_pandas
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
        raise ValueError(f"{argument} has {len(values)} values, but the graph has {count} {kind}")
    return values


def vertex_values(data: GraphData, argument: str, source: Any) -> np.ndarray:
    """Return the checked value of each vertex. `argument` is "cost" or "weight"."""
    labels, source = data.vertices, flattened(source, argument)
    values: Values
    if source is None or len(labels) == 0:
        values = _listed(1, argument, len(labels), "vertices")
    elif isinstance(source, str):
        values = _attribute(data, argument, source, of_edges=False)
    elif _is_lookup(source):
        mapping = _as_mapping(source)
        values = [_look_up(mapping, label) for label in labels]
        _check_series(source, argument, values, "vertices")
    elif callable(source):
        values = [source(label) for label in labels]
    else:
        values = _listed(source, argument, len(labels), "vertices")
    return checked(values, lambda index: f"the {argument} of vertex {labels[index]!r}")


def _required_arguments(function: Callable[..., Any]) -> int:
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # Built-in functions may have no signature; they get the pair.
        return 1
    positional = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)
    return sum(each.kind in positional and each.default is each.empty for each in parameters)


def _called(
    data: GraphData, function: Any, ends: list[tuple[Any, Any]], records: list[int]
) -> Values:
    """Call ``function(edge)``, ``function(u, v)`` or, as networkx does, with the attributes too."""
    required = _required_arguments(function)
    if required == 1:
        return [function(pair) for pair in ends]
    if required != 3:
        return [function(u, v) for u, v in ends]
    columns = dict(data.edge_attributes).items()
    return [
        function(u, v, {name: column[row] for name, column in columns if column[row] is not None})
        for (u, v), row in zip(ends, records, strict=True)
    ]


def _looked_up(
    data: GraphData, source: Any, ends: list[tuple[Any, Any]], records: list[int]
) -> Values:
    """Look each record up by its ends, either way round, and first with its key if it has one."""
    keys = data.edge_keys
    if keys is None:
        return [_look_up(source, (u, v), (v, u), frozenset((u, v))) for u, v in ends]
    return [
        _look_up(source, (u, v, keys[row]), (v, u, keys[row]), (u, v), (v, u), frozenset((u, v)))
        for (u, v), row in zip(ends, records, strict=True)
    ]


def _chosen(values: Values, rows: np.ndarray) -> Values:
    return values[rows] if isinstance(values, np.ndarray) else [values[r] for r in rows.tolist()]


def edge_costs(data: GraphData, pairs: np.ndarray, records: np.ndarray, source: Any) -> np.ndarray:
    """Return the checked cost of some records. `pairs` holds the ends of all of them."""
    labels, source = data.vertices, flattened(source, "cost")
    values: Values
    if _is_lookup(source) or callable(source):
        ends = [(labels[u], labels[v]) for u, v in pairs[records].tolist()]
        values = (_looked_up if _is_lookup(source) else _called)(
            data, source, ends, records.tolist()
        )
        _check_series(source, "cost", values, "edges (u, v)")
    else:
        if source is None:
            source = 1 if data.edge_cost is None else data.edge_cost
        if isinstance(source, str):
            values = _attribute(data, "cost", source, of_edges=True) if len(records) else []
        else:
            values = _listed(source, "cost", len(pairs), "edges")
        if len(records) < len(pairs):
            values = _chosen(values, records)

    def describe(index: int) -> str:
        u, v = pairs[records[index]].tolist()
        return f"the cost of edge {(labels[u], labels[v])!r}"

    return checked(values, describe)
