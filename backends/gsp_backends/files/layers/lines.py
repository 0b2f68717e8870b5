"""The lines of a layer as arrays, and the lengths that its edges get from them."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from gsp_backends.files.layers.features import LINES
from gsp_backends.files.layers.ground import METRES, MapSystem, ground_of
from gsp_backends.files.listing import Attributes, Listing, Options

Point = tuple[float, float]
Shape = tuple[Point, ...]

_SLACK = 1.1  # The factor within which stated lengths agree with the drawing.


class Lines(NamedTuple):
    """Each part of each feature's geometry is one line."""

    points: np.ndarray
    starts: np.ndarray  # Line i has the points from starts[i] up to starts[i + 1].
    rows: np.ndarray  # The feature of each line.
    lengths: np.ndarray
    ground: MapSystem

    def ends(self) -> np.ndarray:
        """Return the first and the last point of each line, in turn."""
        return self.points[np.column_stack([self.starts[:-1], self.starts[1:] - 1]).ravel()]

    def shapes(self) -> list[Shape]:
        """Return the points of each line."""
        points = list(zip(*self.points.T.tolist(), strict=True))
        return [tuple(points[start:stop]) for start, stop in pairwise(self.starts.tolist())]


def lines_of(geometries: np.ndarray, crs: str | None) -> Lines:
    """Return the lines of a layer, as seen from above."""
    parts, rows = geometries, np.arange(len(geometries))
    while (shapely.get_type_id(parts) >= shapely.GeometryType.MULTIPOINT).any():
        parts, owners = shapely.get_parts(parts, return_index=True)
        rows = rows[owners]
    is_line = (shapely.get_dimensions(parts) == LINES) & ~shapely.is_empty(parts)
    points, owners = shapely.get_coordinates(parts[is_line], return_index=True)
    ground, count = ground_of(crs, points), int(is_line.sum())
    steps = ground.steps(points) * (owners[:-1] == owners[1:]) if count else np.zeros(0)
    lengths = np.bincount(owners[:-1], steps, count)
    return Lines(points, owners.searchsorted(np.arange(count + 1)), rows[is_line], lengths, ground)


def _stated_unit(rows: list[Attributes], drawn: list[float], ground: MapSystem) -> str | None:
    """Return the unit in which most of the stated lengths agree with the drawing."""
    ratios = np.array(
        [
            length / stated
            for row, length in zip(rows, drawn, strict=True)
            if isinstance(stated := row.get("length"), int | float) and stated > 0 and length
        ]
    )
    for unit, metres in METRES.items():
        scaled = ratios * METRES[ground.unit or "m"] / metres
        if 2 * ((scaled < _SLACK) & (scaled > 1 / _SLACK)).sum() > len(ratios):
            return unit
    return None


def measure(listing: Listing, rows: list[Attributes], lines: Lines, options: Options) -> None:
    """Give the features a length where they have none, and the graph its units."""
    ground = lines.ground
    drawn = np.bincount(lines.rows, lines.lengths, len(rows)).tolist()
    is_stated = any("length" in row for row in rows)
    unit = _stated_unit(rows, drawn, ground) if is_stated else ground.unit or "m"
    lacking = [at for at in dict.fromkeys(lines.rows.tolist()) if "length" not in rows[at]]
    if unit:
        for at in lacking:
            rows[at]["length"] = drawn[at] * (METRES[ground.unit or "m"] / METRES[unit])
    elif lacking:
        options.warn(
            f"some lines have no length ({len(lacking)} in all), and get none, since the lengths "
            "of the others do not fit the drawing in any known unit"
        )
    if ground.is_guess and lacking and unit:
        options.warn(
            "it names no reference system; its coordinates are taken for longitude and latitude"
        )
    units = {"length_unit": ground.unit and unit, "map_unit": ground.map_unit}
    listing.attributes |= {name: value for name, value in units.items() if value}


def set_own(values: Attributes, name: str, value: object) -> None:
    """Set ``shape`` or ``pos``. A column of that name, such as a sewer's profile, is kept."""
    if isinstance(values.get(name), str | int | float):
        values[f"stated_{name}"] = values[name]
    values[name] = value
