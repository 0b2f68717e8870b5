"""A layer's columns, read by the rules of tables."""

from dataclasses import replace

from gsp_backends.files.layers.features import Layer
from gsp_backends.files.listing import ID, Attributes, Listing, Options
from gsp_backends.files.tables.columns import Table, by_row, column_names, value_columns
from gsp_backends.files.tables.edges import edge_listing
from gsp_backends.files.tables.ends import NoEnds, choose_id
from gsp_backends.files.tables.records import Row

_TRACER = "gsp geometry"  # A column that tells which feature each edge came from.


def _table(layer: Layer) -> Table:
    cells = map(list, zip(*layer.columns, strict=True))
    return Table(Row(1, layer.titles), [*map(Row, (layer.numbers + 1).tolist(), cells)], ",")


def feature_values(layer: Layer, options: Options) -> tuple[list[Attributes], Attributes]:
    """Return the values of each feature, and which column gave them an ``id``, if any did."""
    if not layer.titles:
        return [{} for _ in layer.numbers], {}
    table, names = _table(layer), column_names(Row(1, layer.titles))
    columns = value_columns(table, names, (), options)
    at = names.index(ID) if ID in names else choose_id(table, ())
    if at is None or (ID not in names and len(set(layer.columns[at])) < len(layer.numbers)):
        return by_row(columns, len(layer.numbers)), {}
    columns |= value_columns(table, [ID] * len(names), set(range(len(names))) - {at}, options)
    return by_row(columns, len(layer.numbers)), {ID: layer.titles[at]}


def named_edges(layer: Layer, options: Options) -> tuple[Listing, list[int]]:
    """Return the edges that two columns name, and the feature of each. It may raise `NoEnds`."""
    if not len(layer.numbers):
        raise NoEnds("it has no features")
    tracers = [f"LINESTRING ({row})" for row in range(len(layer.numbers))]
    traced = layer._replace(titles=[*layer.titles, _TRACER], columns=[*layer.columns, tracers])
    listing = edge_listing(_table(traced), replace(options, header=True))
    return listing, [int(values.pop(_TRACER)[12:-1]) for *_, values in listing.records]
