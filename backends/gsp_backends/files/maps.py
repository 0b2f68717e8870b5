"""The way from reading to `layers`, which is imported only when needed, since it takes an extra."""

import os
import re
from collections.abc import Sequence
from typing import Any

from gsp import FileFormat
from gsp_backends.files.archives import require
from gsp_backends.files.listing import Listing, Options
from gsp_backends.files.tables.columns import column, squared, title_of
from gsp_backends.files.tables.ends import Refuted
from gsp_backends.files.tables.headers import find_table
from gsp_backends.files.tables.margins import without_margins
from gsp_backends.files.tables.rows import split_rows
from gsp_backends.files.tables.vertex_tables import add_vertex_table

_WKT = r"(?:SRID=\d+;)?(?:MULTI)?{} ?(?:ZM?|M)? ?\("
_LINE, _POINT = (re.compile(_WKT.format(kind), re.IGNORECASE) for kind in ("LINESTRING", "POINT"))
_SAMPLE = 1000  # The rows in which a column must show a geometry.


def _holds(pattern: re.Pattern[str], cells: Sequence[Any]) -> bool:
    return any(isinstance(cell, str) and pattern.match(cell) for cell in cells[:_SAMPLE])


def _wkt_layer(titles: Sequence[str], columns: Sequence[Sequence[Any]], at: int) -> Any:
    require("maps", "geometries")
    from gsp_backends.files.layers.features import from_wkt, layer_of

    fields = {titles[i] or f"column{i + 1}": columns[i] for i in range(len(titles)) if i != at}
    return layer_of(fields, *from_wkt(columns[at]))


def joined_table(text: str, options: Options) -> Listing | None:
    """Return the graph that a table without ends draws in a column of WKT, if it has one."""
    if not _LINE.search(text):
        return None
    table = squared(
        without_margins(find_table(split_rows(text, options), options), (0, 1), options)
    )
    columns = [column(table, at) for at in range(len(table.rows[0].cells))]
    if (at := next((at for at, cells in enumerate(columns) if _holds(_LINE, cells)), None)) is None:
        return None
    layer = _wkt_layer(table.header.cells if table.header else [""] * len(columns), columns, at)
    from gsp_backends.files.layers.graphs import listing_of_layer

    listing = listing_of_layer(layer, options, may_name_ends=False)
    listing.columns["geometry"] = title_of(table, at)
    return listing


def draw_table(listing: Listing, options: Options) -> None:
    """Give the edges of a table the shapes in its column of WKT. The graph stands without them."""
    sample = (item for *_, values in listing.records[:_SAMPLE] for item in values.items())
    if (name := next((name for name, value in sample if _holds(_LINE, [value])), None)) is None:
        return
    try:
        layer = _wkt_layer([name], [[str(row.get(name, "")) for *_, row in listing.records]], 0)
        from gsp_backends.files.layers.graphs import draw
        from gsp_backends.files.layers.lines import lines_of

        draw(listing, lines_of(layer.geometries, layer.crs), options)
    except Refuted:
        raise
    except (ImportError, ValueError) as error:
        options.warn(f"its column {name!r} gives no map: {error}")


def read_geojson(text: str, options: Options) -> Listing:
    """Return the graph of a GeoJSON text."""
    require("maps", "map layers")
    from gsp_backends.files.layers.features import from_geojson
    from gsp_backends.files.layers.graphs import listing_of_layer

    return listing_of_layer(from_geojson(text), options)


def read_layer(path: str | os.PathLike[str], options: Options) -> Listing:
    """Return the graph of a GeoPackage, a shapefile, or an archive of layers."""
    require("maps", "map layers")
    from gsp_backends.files.layers import graphs, sources

    with sources.opened(path, options) as found:
        return graphs.listing_of_layer(sources.chosen(found, options.layer).read(), options)


def add_vertex_layers(listing: Listing, path: str | os.PathLike[str], options: Options) -> None:
    """Give the vertices the values of a file's layers of points."""
    require("maps", "map layers")
    from gsp_backends.files.layers import features, points, sources

    with sources.opened(path, options) as found:
        layers = [source.read() for source in found if features.POINTS in source.dimensions]
    if not (layers := [layer for layer in layers if features.POINTS in layer.dimensions()]):
        raise ValueError("it has no layer of points")
    points.add_points(listing, layers, options)


def add_vertex_text(listing: Listing, text: str, options: Options) -> None:
    """Give the vertices the values of a table, which may have points in WKT, or of GeoJSON."""
    layer = None
    if _is_geojson(text):
        require("maps", "map layers")
        from gsp_backends.files.layers.features import from_geojson

        layer = from_geojson(text)
    elif hasattr(listing, "ground") and _POINT.search(text):  # Its lines were joined by place.
        rows = [row.cells for row in split_rows(text, options).rows]
        if start := next((at for at, cells in enumerate(rows) if _holds(_POINT, cells)), 0):
            titles, body = rows[start - 1], rows[start:]
            columns = [["".join(row[at : at + 1]) for row in body] for at in range(len(titles))]
            if places := [at for at, cells in enumerate(columns) if _holds(_POINT, cells)]:
                layer = _wkt_layer(titles, columns, places[0])
    if layer is None:
        add_vertex_table(listing, text, options)
    else:
        from gsp_backends.files.layers.points import add_points

        add_points(listing, [layer], options)


def _is_geojson(text: str) -> bool:
    return bool(
        re.match(r"\s*+\{", text) and re.search(r'"type"\s*:\s*"Feature(Collection)?"', text)
    )


GEOJSON = FileFormat(read_geojson, suffixes=(".geojson",), signature=_is_geojson)
