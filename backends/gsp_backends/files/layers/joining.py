"""Joining lines where their ends meet, and finding the places where they just fail to."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from gsp_backends.files.layers.ground import METRES, MapSystem
from gsp_backends.files.layers.lines import Lines, Shape, measure, set_own
from gsp_backends.files.listing import Attributes, Listing, Options

_ROUNDING = 0.001  # Metres. The default tolerance.
_UNITLESS_ROUNDING = 1e-6  # The same, as a share of the usual length of a line.
_NEAR = 0.05  # Of the usual length of a line.
_MOST_SHOWN = 5


@dataclass
class Joined(Listing):
    """A listing whose vertices are known only by their places."""

    ground: MapSystem = MapSystem("plane", None)  # noqa: RUF009
    tolerance: float = 0.0


class _Junctions(NamedTuple):
    places: np.ndarray
    pairs: np.ndarray  # The two junctions of each line.
    names: list[str]


def place_names(places: np.ndarray, ground: MapSystem) -> list[str]:
    """Name places "x y", to about a decimetre or better, and as finely as tells them apart."""
    decimals = 6 if ground.kind == "degrees" else 2
    names, unnamed = [""] * len(places), list(range(len(places)))
    for digits in (decimals, decimals + 3, None):
        rounded = places[unnamed] if digits is None else places[unnamed].round(digits)
        for at, (x, y) in zip(unnamed, (rounded + 0.0).tolist(), strict=True):
            names[at] = f"{repr(x).removesuffix('.0')} {repr(y).removesuffix('.0')}"
        uses = Counter(names)
        unnamed = [at for at, name in enumerate(names) if uses[name] > 1]
    return names


def _groups(pairs: np.ndarray, count: int) -> np.ndarray:
    links = coo_array((np.ones(len(pairs), bool), tuple(pairs.T)), shape=(count, count))
    return np.asarray(connected_components(links, directed=False)[1])


def _junctions(lines: Lines, tolerance: float) -> _Junctions:
    """Ends within the tolerance are one junction, which lies at the first of them."""
    ends = lines.ends()
    _, first, distinct = np.unique(ends @ [1, 1j], return_index=True, return_inverse=True)
    flat, stretch = lines.ground.flattened(ends[first])
    points = shapely.points(flat)
    close = shapely.STRtree(points).query(points, "dwithin", tolerance * stretch)
    groups = _groups(close.T, len(points))[distinct]
    leaders = np.unique(groups, return_index=True)[1][groups]
    leaders, numbers = np.unique(leaders, return_inverse=True)
    places = ends[leaders]
    return _Junctions(places, numbers.reshape(-1, 2), place_names(places, lines.ground))


def some(places: list[str]) -> str:
    """List the first few of some places."""
    more = f"; and {len(places) - _MOST_SHOWN} more" if len(places) > _MOST_SHOWN else ""
    return "; ".join(places[:_MOST_SHOWN]) + more


def _question_gaps(
    lines: Lines, junctions: _Junctions, tolerance: float, near: float, options: Options
) -> None:
    """Warn of ends that come near to a line, but not by way of the network."""
    places, pairs, names = junctions
    flat, stretch = lines.ground.flattened(places)
    points, owners = shapely.points(flat), np.arange(len(pairs)).repeat(np.diff(lines.starts))
    drawn = shapely.linestrings(lines.ground.flattened(lines.points)[0], indices=owners)
    at, line = shapely.STRtree(drawn).query(points, "dwithin", near * stretch)
    is_other = (pairs[line] != at[:, None]).all(axis=1)
    at, line = at[is_other], line[is_other]
    to_ends = np.linalg.norm(flat[pairs[line]] - flat[at, None], axis=2) / stretch[at, None]
    other, gaps = pairs[line, to_ends.argmin(axis=1)], to_ends.min(axis=1)
    aside = shapely.distance(points[at], drawn[line]) / stretch[at]
    part, is_loose = _groups(pairs, len(places)), np.bincount(pairs.ravel()) == 1
    is_apart = part[at] != part[other]
    # Junctions of one network may well lie close together, as at both ends of a valve.
    keys = np.sort(pairs, axis=1) @ [len(places), 1]
    asked = np.sort(np.column_stack([at, other]), axis=1)
    is_doubtful = (is_apart | is_loose[at]) & ~np.isin(asked @ [len(places), 1], keys)
    is_middle = gaps > 2 * aside + tolerance
    is_gap = is_doubtful & ~is_middle & (gaps <= near)
    is_touch = is_middle & (is_doubtful | (aside <= tolerance))
    unit = f" {lines.ground.unit}" if lines.ground.unit else ""
    found = dict(zip(map(tuple, asked[is_gap].tolist()), gaps[is_gap].tolist(), strict=True))
    if found:
        told = [
            f"({names[u]}) and ({names[v]}) are {gap:.3g}{unit} apart"
            for (u, v), gap in sorted(found.items(), key=lambda item: item[1])
        ]
        options.warn(
            f"some ends nearly meet, and are not joined: {some(told)}. To join them, raise "
            "tolerance= (--tolerance)"
        )
    if told := [f"({names[vertex]})" for vertex in np.unique(at[is_touch]).tolist()]:
        options.warn(
            f"some lines end on or next to the middle of another line, and are not joined to it: "
            f"at {some(told)}. To join them, split the other line there"
        )


def _runs(lines: Lines, pairs: np.ndarray) -> list[tuple[int, int, int, Shape, float]]:
    """Return each line's row, ends, shape and length. Parts that only go on are one line."""
    degrees = np.bincount(pairs.ravel()).tolist()
    runs: list[tuple[int, int, int, Shape, float]] = []
    columns = lines.rows.tolist(), *pairs.T.tolist(), lines.shapes(), lines.lengths.tolist()
    for row, u, v, shape, length in zip(*columns, strict=True):
        if runs and runs[-1][0] == row and runs[-1][2] == u and degrees[u] == 2:
            _, start, _, before, so_far = runs[-1]
            if start != v:
                runs[-1] = (
                    row,
                    start,
                    v,
                    before + shape[before[-1] == shape[0] :],
                    so_far + length,
                )
                continue
        runs.append((row, u, v, shape, length))
    return runs


def tolerance_of(lines: Lines, options: Options) -> float:
    """Return the distance within which two places are one. By default it allows for rounding."""
    if options.tolerance is not None:
        return float(options.tolerance)
    if unit := lines.ground.unit:
        return _ROUNDING / METRES[unit]
    return _UNITLESS_ROUNDING * float(np.median(lines.lengths))


def joined(rows: list[Attributes], lines: Lines, options: Options) -> Joined:
    """Return the graph that the lines draw. `rows` are the values of the features."""
    ground, usual = lines.ground, float(np.median(lines.lengths))
    tolerance = tolerance_of(lines, options)
    junctions = places, pairs, names = _junctions(lines, tolerance)
    listing = Joined(direction="undirected", ground=ground, tolerance=tolerance)
    measure(listing, rows, lines, options)
    whole, rings = np.bincount(lines.rows, lines.lengths).tolist(), []
    spots = list(map(tuple, places.tolist()))
    for row, u, v, shape, length in _runs(lines, pairs):
        if u == v:
            rings += [f"({names[u]})"] * (length > 2 * tolerance)
            continue
        values = dict(rows[row])
        set_own(values, "shape", shape)
        if length < whole[row] and isinstance(values.get("length"), int | float):
            values["length"] *= length / whole[row]
        listing.records.append((names[u], names[v], values))
        for end in (u, v):
            listing.vertices.setdefault(names[end], {"pos": spots[end]})
    if rings:
        options.warn(f"lines that end where they begin are left out: at {some(rings)}")
    _question_gaps(lines, junctions, tolerance, max(_NEAR * usual, 2 * tolerance), options)
    return listing
