"""Square pandas data frames: adjacency matrices whose index names the vertices."""

import sys
from collections.abc import Hashable
from contextlib import suppress
from typing import Any

import numpy as np

from gsp import Backend, GraphData
from gsp_backends.entries import Entries, graph_of, rounding_of

_EDGE_LIST = "if each row is an edge, pass networkx.from_pandas_edgelist(frame, ...) instead"


def _check_shape(frame: Any) -> None:
    rows, columns = frame.shape
    if rows != columns:
        remedy = _EDGE_LIST
        if columns == rows + 1:
            remedy = f"if a column holds the labels, use frame.set_index(column); {remedy}"
        raise ValueError(
            f"a DataFrame is read as an adjacency matrix and must be square, but has shape "
            f"{frame.shape}; {remedy}"
        )
    for name, axis in (("index", frame.index), ("columns", frame.columns)):
        if axis.has_duplicates:
            label = axis[axis.duplicated()].tolist()[0]
            raise ValueError(f"the label {label!r} occurs twice in the DataFrame's {name}")
        if axis.to_flat_index().hasnans:
            raise ValueError(f"a label is missing in the DataFrame's {name}")


def _as_parsed(label: Hashable) -> Hashable:
    """Return what a label shares with its text: read_csv parses the index, not the header."""
    for number in (int, float):
        with suppress(ValueError):
            return number(str(label))
    return str(label)


def _column_vertices(labels: list[Hashable], names: list[Hashable]) -> list[int]:
    """Return the position in the index of each column's name."""
    for spelling in (lambda label: label, str, _as_parsed):
        position = {spelling(label): row for row, label in enumerate(labels)}
        found = [position.get(spelling(name), -1) for name in names]
        if sorted(found) == list(range(len(labels))):
            return found
    known = set(labels)
    strangers = [name for name, row in zip(names, found, strict=True) if row < 0]
    stranger = (strangers or [name for name in names if name not in known])[0]
    raise ValueError(
        f"a DataFrame's index and columns must hold the same labels, but the column {stranger!r} "
        "has no row; if the rows are in the order of the columns, use "
        f"frame.set_axis(frame.columns); {_EDGE_LIST}"
    )


def _stored(column: Any) -> tuple[np.ndarray, np.ndarray]:
    """Return the rows and values of the entries that a column holds, with NaN for the missing."""
    import pandas as pd

    array, rows = column.array, np.arange(len(column))
    # pandas fills the gaps of a scipy matrix of floats with NaN, so that too means no edge.
    if isinstance(array, pd.arrays.SparseArray) and (
        pd.isna(array.fill_value) or array.fill_value == 0
    ):
        rows, column = rows[array.sp_index.to_int_index().indices], pd.Series(array.sp_values)
    values = column.to_numpy()
    if values.dtype == object:
        values = np.where(column.isna(), np.nan, values)
        values = pd.Series(values, dtype=object).infer_objects().to_numpy()
    if values.dtype.kind not in "biufcO":
        raise ValueError(
            f"an adjacency matrix must hold numbers, but the column {column.name!r} "
            f"holds {column.dtype}"
        )
    return rows, values


def _entries(frame: Any, vertices: list[int]) -> tuple[Entries, float]:
    """Return the entries, and the rounding of the coarsest column. Sparse frames stay sparse."""
    parts = []
    for vertex, (_, column) in zip(vertices, frame.items(), strict=True):
        rows, values = _stored(column)
        is_entry = values != 0
        if is_entry.any():
            parts.append(Entries(rows[is_entry], np.full(is_entry.sum(), vertex), values[is_entry]))
    if not parts:
        return Entries(*np.zeros((3, 0), np.int64)), 0.0
    rows, columns, values = map(np.concatenate, zip(*parts, strict=True))
    order = np.argsort(rows * len(vertices) + columns, kind="stable")
    rounding = max(rounding_of(part.values.dtype) for part in parts)
    return Entries(rows[order], columns[order], values[order]), rounding


class FrameBackend(Backend):
    """Reads a frame as the matrix whose columns are put in the order of the index."""

    last_resort = True  # A frame can mean other things, such as an edge list, to a plugin.

    def accepts(self, graph: object) -> bool:
        """Say whether this is a pandas data frame."""
        return "pandas" in sys.modules and isinstance(graph, sys.modules["pandas"].DataFrame)

    def read(self, graph: Any) -> GraphData:
        """Return the frame as a graph whose edge costs are its entries."""
        _check_shape(graph)
        labels = graph.index.tolist()
        return graph_of(labels, *_entries(graph, _column_vertices(labels, graph.columns.tolist())))
