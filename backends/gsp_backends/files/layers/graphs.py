"""From a layer to a listing: by its columns of ends, or else by where its lines meet."""

from collections import Counter, defaultdict
from collections.abc import Hashable

import numpy as np

from gsp_backends.files.layers.features import LINES, POINTS, Layer
from gsp_backends.files.layers.joining import joined, some, tolerance_of
from gsp_backends.files.layers.lines import Lines, Point, Shape, lines_of, measure, set_own
from gsp_backends.files.layers.points import add_by_place
from gsp_backends.files.layers.values import feature_values, named_edges
from gsp_backends.files.listing import Listing, Options
from gsp_backends.files.tables.edges import NoEnds

_AS_DRAWN, _REVERSED = 1.0, 0.999  # The votes of a line for the places of its vertices.


def _places(drawn: list[tuple[Hashable, Hashable, Shape]]) -> dict[Hashable, Point]:
    """A line may be drawn either way, so a vertex lies where most of its lines have an end."""
    votes: dict[Hashable, dict[Point, float]] = defaultdict(lambda: defaultdict(float))
    for u, v, shape in drawn:
        for vertex, own, other in ((u, shape[0], shape[-1]), (v, shape[-1], shape[0])):
            votes[vertex][own] += _AS_DRAWN
            votes[vertex][other] += _REVERSED
    places = {vertex: max(cast, key=cast.__getitem__) for vertex, cast in votes.items()}
    degrees = Counter(end for u, v, _ in drawn for end in (u, v))
    for u, v, shape in drawn:
        if places[u] == places[v]:  # The one with fewer lines has taken the other's end.
            places[min(u, v, key=degrees.__getitem__)] = shape[-(places[u] == shape[0])]
    return places


def draw(listing: Listing, lines: Lines, options: Options) -> None:
    """Give a listing the map of some lines, whose rows are its records."""
    shapes: dict[int, Shape] = {}
    for row, shape in zip(lines.rows.tolist(), lines.shapes(), strict=True):
        before = shapes.get(row, ())
        shapes[row] = before + shape[before[-1:] == shape[:1] :]
    if not shapes:
        return
    measure(listing, [values for *_, values in listing.records], lines, options)
    for row, shape in shapes.items():
        set_own(listing.records[row][2], "shape", shape)
    drawn = [(*listing.records[row][:2], shape) for row, shape in shapes.items()]
    for vertex, place in _places(drawn).items():
        listing.vertices[vertex]["pos"] = place


def listing_of_layer(layer: Layer, options: Options, may_name_ends: bool = True) -> Listing:
    """Return the graph of a layer. Points among its lines give values to the vertices."""
    dimensions = layer.dimensions()
    is_edge = (dimensions == LINES) | (dimensions < 0)
    if not is_edge.any():
        raise ValueError("it has no lines; a layer of points can be given as vertices")
    edges = layer.only(is_edge)
    try:
        if not may_name_ends:
            raise NoEnds("no two columns look like the ends of edges")
        listing, rows = named_edges(edges, options)
        lines, is_left = lines_of(edges.geometries[rows], layer.crs), dimensions > LINES
        draw(listing, lines, options)
    except NoEnds:
        lines, is_left = (
            lines_of(edges.geometries, layer.crs),
            ~np.isin(dimensions, (POINTS, LINES)),
        )
        if not len(lines.rows):
            raise
        listing = joined(feature_values(edges, options), lines, options)
    if left := list(map(str, layer.numbers[is_left].tolist())):
        options.warn(f"some features have no line, and are left out: number {some(left)}")
    if (dimensions == POINTS).any() and len(lines.rows):
        points = layer.only(dimensions == POINTS)
        add_by_place(listing, points, lines.ground, tolerance_of(lines, options), options)
    return listing
