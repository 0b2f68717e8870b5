"""A layer's features, and their geometries from GeoJSON and from WKT."""

import json
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from gsp_backends.files.workbooks import cell_text

POINTS, LINES = 0, 1  # The dimensions of geometries.
LONGITUDE_AND_LATITUDE = "OGC:CRS84"
_SRID = re.compile(r"\s*SRID=(\d+);", re.IGNORECASE)


class Layer(NamedTuple):
    """Features, with their values as the columns of a table."""

    titles: list[str]
    columns: list[list[str]]
    geometries: np.ndarray  # Of shapely, or None.
    crs: str | None  # The reference system as the file states it: a code or WKT.
    numbers: np.ndarray  # The place of each feature in its file, from 1.

    def dimensions(self) -> np.ndarray:
        """Return the dimension of each geometry, or -1 where there is none."""
        is_empty = shapely.is_empty(self.geometries)
        return np.where(is_empty, -1, shapely.get_dimensions(self.geometries))

    def only(self, is_kept: np.ndarray) -> "Layer":
        """Return some of the features, without the columns that say nothing of them."""
        rows = np.flatnonzero(is_kept).tolist()
        columns = ([column[row] for row in rows] for column in self.columns)
        kept = [pair for pair in zip(self.titles, columns, strict=True) if any(pair[1])]
        titles, cells = [pair[0] for pair in kept], [pair[1] for pair in kept]
        return Layer(titles, cells, self.geometries[is_kept], self.crs, self.numbers[is_kept])


def layer_of(fields: dict[str, Sequence[Any]], geometries: Any, crs: str | None) -> Layer:
    """Return a layer whose values may be of any type."""
    columns = [list(map(cell_text, values)) for values in fields.values()]
    return Layer(list(fields), columns, geometries, crs, np.arange(1, len(geometries) + 1))


def from_wkt(cells: Sequence[str]) -> tuple[np.ndarray, str | None]:
    """Return the geometries in a column, and the reference system that PostGIS puts before them."""
    stated = next(filter(None, map(_SRID.match, cells)), None)
    texts = [_SRID.sub("", cell).replace("\u00a0", " ") if "(" in cell else None for cell in cells]
    geometries = shapely.from_wkt(np.array(texts, object), on_invalid="ignore")
    for row in np.flatnonzero(shapely.is_missing(geometries)).tolist():
        if texts[row]:
            raise ValueError(f"the geometry {cells[row][:60]!r} of row {row + 1} is not valid WKT")
    return geometries, stated and f"EPSG:{stated[1]}"


def _line(points: list[Any]) -> Any:
    flat = [(float(x), float(y)) for x, y, *_ in points]
    return shapely.linestrings(flat * 2 if len(flat) == 1 else flat)


def _geometry(stated: Any) -> Any:
    if stated is None:
        return None
    if (kind := stated["type"]) == "GeometryCollection":
        return shapely.GeometryCollection([*filter(None, map(_geometry, stated["geometries"]))])
    if not (points := stated["coordinates"]):
        return None
    if kind == "LineString":
        return _line(points)
    if kind == "MultiLineString":
        return shapely.MultiLineString([_line(part) for part in points if part])
    return (
        shapely.Point(*map(float, points[:2]))
        if kind == "Point"
        else shapely.geometry.shape(stated)
    )


def _crs(document: dict[str, Any], geometries: np.ndarray) -> str | None:
    """Older files name their system. Others should be in degrees, but not all of them are."""
    stated = document.get("crs")
    if isinstance(stated, dict) and isinstance(values := stated.get("properties"), dict):
        return f"EPSG:{values['code']}" if "code" in values else str(values.get("name", ""))
    fits = (abs(shapely.get_coordinates(geometries)) <= (360, 90)).all()
    return LONGITUDE_AND_LATITUDE if fits else None


def from_geojson(text: str) -> Layer:
    """Return the features of a GeoJSON text. Links in it are never followed."""
    try:
        document = json.loads(text, strict=False)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"it is not valid JSON: {error}") from None
    is_single = isinstance(document, dict) and document.get("type") == "Feature"
    features = [document] if is_single else isinstance(document, dict) and document.get("features")
    if not isinstance(features, list):
        raise ValueError("it is JSON, but not a GeoJSON collection of features")
    geometries, rows = np.empty(len(features), object), []
    for at, feature in enumerate(features):
        try:
            geometries[at] = _geometry(feature.get("geometry"))
            rows.append({**(feature.get("properties") or {})})
        except Exception as error:  # Anything may stand where a list of points belongs.
            raise ValueError(f"feature {at + 1} is not valid GeoJSON: {error!r}") from None
    titles = dict.fromkeys(title for row in rows for title in row)
    fields: dict[str, Sequence[Any]] = {title: [row.get(title) for row in rows] for title in titles}
    if not any(title.casefold() == "id" for title in titles):
        fields["id"] = [feature.get("id") for feature in features]
    return layer_of(fields, geometries, _crs(document, geometries))
