"""Giving vertices the names and values of the points that lie on them."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np
import shapely
from scipy.spatial import KDTree

from gsp_backends.files.layers.features import POINTS, Layer
from gsp_backends.files.layers.ground import MapSystem, ground_of
from gsp_backends.files.layers.joining import Joined, place_names, some
from gsp_backends.files.layers.lines import set_own
from gsp_backends.files.layers.values import feature_values
from gsp_backends.files.listing import ID, Listing, Options
from gsp_backends.files.tables.vertex_tables import add_vertex_table
from gsp_backends.files.workbooks import DELIMITER, as_text

_TRACER = "gsp geometry"


def _places(layer: Layer) -> np.ndarray:
    points, owners = shapely.get_coordinates(layer.geometries, return_index=True)
    return np.asarray(points[np.unique(owners, return_index=True)[1]])


def _rename(listing: Listing, names: dict[Hashable, str]) -> None:
    label = {old: names.get(old, old) for old in listing.vertices}
    if len(set(label.values())) == len(label):
        listing.vertices = {label[old]: values for old, values in listing.vertices.items()}
        listing.records = [(label[u], label[v], values) for u, v, values in listing.records]
        listing.has_text_names = True


def add_by_place(
    listing: Listing, layer: Layer, ground: MapSystem, tolerance: float, options: Options
) -> int:
    """Give each point's values to the vertex at its place, and return how many found one."""
    labels = [label for label, values in listing.vertices.items() if "pos" in values]
    places, rows = _places(layer), feature_values(layer, options)[0]
    if not labels or not np.isfinite(places).all():
        return 0
    spots = ground.flattened(np.array([listing.vertices[label]["pos"] for label in labels]))[0]
    flat, stretch = ground.flattened(places)
    gaps, nearest = KDTree(spots).query(flat)
    is_met, names = gaps <= tolerance * stretch, {}
    for row in np.flatnonzero(is_met).tolist():
        values = listing.vertices[label := labels[nearest[row]]]
        values |= {name: value for name, value in rows[row].items() if name not in values}
        if (name := values.get(ID, values.get("name"))) is not None:
            names[label] = str(name)
    if isinstance(listing, Joined):
        _rename(listing, names)
    if strays := [f"({name})" for name in place_names(places[~is_met], ground)]:
        options.warn(f"some points lie at no end of a line, and are left out: {some(strays)}")
    return int(is_met.sum())


def _add_by_name(listing: Listing, layer: Layer, options: Options) -> None:
    tracers = [f"POINT ({row})" for row in range(len(layer.numbers))]
    rows = [[*layer.titles, _TRACER], *map(list, zip(*layer.columns, tracers, strict=True))]
    own = replace(options, delimiter=DELIMITER)
    add_vertex_table(listing, as_text(rows, own), own)
    is_placed = any("pos" in values for values in listing.vertices.values())
    has_point = layer.dimensions() == POINTS
    places = _places(layer.only(has_point))
    spots = dict(zip(np.array(tracers)[has_point].tolist(), places.tolist(), strict=True))
    for values in listing.vertices.values():
        if (spot := spots.get(values.pop(_TRACER, None))) and not is_placed:
            set_own(values, "pos", tuple(spot))
    if not is_placed and (unit := ground_of(layer.crs, places).map_unit):
        listing.attributes["map_unit"] = unit


def add_points(listing: Listing, layers: list[Layer], options: Options) -> None:
    """Give the vertices the values of points: by place if lines were joined, else by name."""
    if isinstance(listing, Joined):
        points = [layer.only(layer.dimensions() == POINTS) for layer in layers]
        found = (
            add_by_place(listing, x, listing.ground, listing.tolerance, options) for x in points
        )
        if not sum(found):
            raise ValueError(
                "none of its points lies at the end of a line; both files need the same reference "
                "system, and may need a greater tolerance"
            )
    else:
        (first, *others) = [layer.only(layer.dimensions() <= POINTS) for layer in layers]
        if others:
            raise ValueError("it has several layers of points; save that of the vertices alone")
        _add_by_name(listing, first, options)
