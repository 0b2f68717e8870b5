"""From a layer to a listing: by its columns of ends, or else by where its lines meet."""

import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from gsp_backends.files.layers.features import LINES, POINTS, Layer
from gsp_backends.files.layers.joining import joined, some, tolerance_of
from gsp_backends.files.layers.lines import Lines, Point, Shape, lines_of, measure, set_own
from gsp_backends.files.layers.points import add_by_place
from gsp_backends.files.layers.values import feature_values, named_edges
from gsp_backends.files.listing import Listing, Options
from gsp_backends.files.tables.ends import NoEnds, Refuted

_AS_DRAWN, _REVERSED = 1.0, 0.999  # The votes of a line for the places of its vertices.
_OF_LOOP = 0.01  # A loop's ends may lie anywhere, so they count only where no others do.
_NEAR = 0.25  # How far a line may end from its vertex, as a share of its span or the median one.
_JOINED = 1.5  # Lines with at most this many different end points each form a network themselves.
_SCATTERED = 3  # So many stray lines at one vertex suggest that its name is a filler.

Drawn = tuple[Hashable, Hashable, Shape]


def _places(drawn: list[Drawn]) -> dict[Hashable, Point]:
    """A line may be drawn either way, so a vertex lies where most of its lines have an end."""
    votes: dict[Hashable, dict[Point, float]] = defaultdict(lambda: defaultdict(float))
    for u, v, shape in drawn:
        say = _OF_LOOP if u == v else 1
        for vertex, own, other in ((u, shape[0], shape[-1]), (v, shape[-1], shape[0])):
            votes[vertex][own] += say * _AS_DRAWN
            votes[vertex][other] += say * _REVERSED
    places = {vertex: max(cast, key=cast.__getitem__) for vertex, cast in votes.items()}
    degrees = Counter(end for u, v, _ in drawn if u != v for end in (u, v))
    for u, v, shape in drawn:
        if u != v and places[u] == places[v]:  # The one with fewer lines took the other's end.
            places[min(u, v, key=degrees.__getitem__)] = shape[-(places[u] == shape[0])]
    return places


def _question_ends(
    listing: Listing, drawn: list[Drawn], places: dict[Hashable, Point], options: Options
) -> None:
    """Columns such as from and to may hold years, termini or a filler. The drawing shows that."""
    spans = [math.dist(shape[0], shape[-1]) for *_, shape in drawn]
    usual, strays = statistics.median(spans), []
    for (u, v, shape), span in zip(drawn, spans, strict=True):
        gap = min(
            max(math.dist(places[first], shape[0]), math.dist(places[last], shape[-1]))
            for first, last in ((u, v), (v, u))
        )
        if gap > _NEAR * max(span, usual):
            strays.append((u, v))
    if 2 * len(strays) > len(drawn):
        fault = "most lines do not meet as the columns {!r} and {!r} say"
        fault = fault.format(*listing.columns["ends"])
        if len({shape[at] for *_, shape in drawn for at in (0, -1)}) <= _JOINED * len(drawn):
            raise Refuted(f"{fault}, so they are joined as drawn, unless you give ends")
        options.warn(f"{fault}; if they are no ends, give others or remove them")
    elif strays:
        [(name, count)] = Counter(
            end for pair in dict.fromkeys(strays) for end in pair
        ).most_common(1)
        if count >= _SCATTERED and 2 * count > sum(name in (u, v) for u, v, _ in drawn):
            options.warn(f"{name!r} is read as one vertex, but most of its lines end far apart")


def draw(listing: Listing, lines: Lines, options: Options) -> None:
    """Give a listing the map of some lines, whose rows are its records. It may raise `Refuted`."""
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
    places = _places(drawn)
    for vertex, place in places.items():
        listing.vertices[vertex]["pos"] = place
    if options.ends is None:
        _question_ends(listing, drawn, places, options)


def _by_columns(edges: Layer, options: Options) -> tuple[Listing, Lines]:
    """Return the edges that two columns name. Warnings wait until the drawing agrees."""
    notes: list[str] = []
    own = replace(options, warn=notes.append)
    listing, rows = named_edges(edges, own)
    lines = lines_of(edges.geometries[rows], edges.crs)
    draw(listing, lines, own)
    for note in notes:
        options.warn(note)
    return listing, lines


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
        listing, lines = _by_columns(edges, options)
        is_left = dimensions > LINES
    except NoEnds as error:
        if isinstance(error, Refuted):
            options.warn(str(error))
        lines = lines_of(edges.geometries, layer.crs)
        is_left = ~np.isin(dimensions, (POINTS, LINES))
        if not len(lines.rows):
            raise
        values, used = feature_values(edges, options)
        listing = joined(values, lines, options)
        listing.columns = {"geometry": "geometry", **used}
    if left := list(map(str, layer.numbers[is_left].tolist())):
        options.warn(f"some features have no line, and are left out: number {some(left)}")
    if (dimensions == POINTS).any() and len(lines.rows):
        points = layer.only(dimensions == POINTS)
        add_by_place(listing, points, lines.ground, tolerance_of(lines, options), options)
    return listing
