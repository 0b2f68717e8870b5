"""A layer's columns, read by the rules of tables."""

import warnings

from gsp_backends.files.layers.features import Layer
from gsp_backends.files.listing import ID, Attributes, Listing, Options
from gsp_backends.files.tables.columns import Table, by_row, column_names, value_columns
from gsp_backends.files.tables.edges import listing_of_columns
from gsp_backends.files.tables.ends import choose_id
from gsp_backends.files.tables.records import Row

_TRACER = "gsp geometry"  # A column that tells which feature each edge came from.


def feature_values(layer: Layer, options: Options) -> list[Attributes]:
    """Return the values of each feature, with an ``id`` if a column names the features."""
    if not layer.titles:
        return [{} for _ in layer.numbers]
    cells = map(list, zip(*layer.columns, strict=True))
    table = Table(
        header := Row(1, layer.titles), [*map(Row, (layer.numbers + 1).tolist(), cells)], ","
    )
    names = column_names(header)
    columns = value_columns(table, names, (), options)
    at = None if ID in names else choose_id(table, ())  # type: ignore[arg-type]
    if at is not None and len(set(layer.columns[at])) == len(layer.numbers):
        others = set(range(len(names))) - {at}
        columns |= value_columns(table, [ID] * len(names), others, options)
    return by_row(columns, len(layer.numbers))


def named_edges(layer: Layer, options: Options) -> tuple[Listing, list[int]]:
    """Return the edges that two columns name, and the feature of each. It may raise `NoEnds`."""
    tracers = [f"LINESTRING ({row})" for row in range(len(layer.numbers))]
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        listing = listing_of_columns(
            [*layer.titles, _TRACER], [*layer.columns, tracers], options.ends
        )
    for note in notes:
        options.warn(str(note.message))
    return listing, [int(values.pop(_TRACER)[12:-1]) for *_, values in listing.records]
