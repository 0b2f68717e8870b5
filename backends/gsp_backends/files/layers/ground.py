"""What a layer's coordinates mean on the ground: their unit, and the distances between them."""

import math
import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pyproj

METRES = {"m": 1.0, "ft": 0.3048, "km": 1000.0, "mi": 1609.344}
_RADIUS = 6_378_137.0  # Of the equator, and of Web Mercator's sphere.
_HIGHEST_LATITUDE = 89.999  # Mercator's projection has no poles.
_CODE = re.compile(r"(EPSG|ESRI|OGC)\b.*[:/](\w+)\s*", re.IGNORECASE)
_UNIT = re.compile(r'\b(?:LENGTH)?UNIT\s*\[\s*"[^"]*"\s*,\s*(\d+\.?\d*)')
_WEB_MERCATOR = re.compile(r"Pseudo.Mercator|Web.Mercator|Mercator.Auxiliary|Google", re.IGNORECASE)


class MapSystem(NamedTuple):
    """A kind of coordinates: "degrees", "mercator", or "plane" with a unit that may be unknown."""

    kind: str
    unit: str | None  # Of distances.
    is_guess: bool = False

    @property
    def map_unit(self) -> str | None:
        """Return the unit of the coordinates. Web Mercator's metres are not those of the ground."""
        plain = self.unit if self.unit in ("m", "ft") else None
        return {"degrees": "degrees", "plane": plain}.get(self.kind)

    def _degrees(self, points: np.ndarray) -> np.ndarray:
        if self.kind == "degrees":
            return points
        x, y = points.T / _RADIUS
        return np.degrees(np.column_stack([x, np.arctan(np.sinh(y.clip(-20, 20)))]))

    def steps(self, points: np.ndarray) -> np.ndarray:
        """Return the distance from each point to the next."""
        if self.kind == "plane":
            return np.hypot(*np.diff(points, axis=0).T)
        x, y = self._degrees(points).T.tolist()
        return np.array(pyproj.Geod(ellps="WGS84").inv(x[:-1], y[:-1], x[1:], y[1:])[2])

    def flattened(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return points on a plane that keeps angles, and how it stretches distances at each."""
        if self.kind == "plane":
            return points, np.ones(len(points))
        x, y = self._degrees(points).T
        x, y = np.radians(x), np.radians(y.clip(-_HIGHEST_LATITUDE, _HIGHEST_LATITUDE))
        return _RADIUS * np.column_stack([x, np.arcsinh(np.tan(y))]), 1 / np.cos(y)


def _definition(crs: str) -> str:
    """PROJ opens the files that a definition names, so it is only ever asked for a code."""
    if "[" not in crs and (code := _CODE.search(crs.replace("urn:ogc:def:crs:", "")[-100:])):
        with suppress(pyproj.exceptions.CRSError):
            return str(pyproj.CRS.from_authority(code[1].upper(), code[2]).to_wkt())
    return crs


def _looks_like_degrees(points: np.ndarray) -> bool:
    """Degrees are within range, lie close together, and need many decimals."""
    is_fine = (points.round(2) != points).any(axis=1)
    steps = abs(np.diff(points, axis=0)).max(axis=1)
    return bool(is_fine.mean() > 0.5 and steps.any() and np.median(steps[steps > 0]) < 1)


def ground_of(crs: str | None, points: np.ndarray) -> MapSystem:
    """Return what a reference system says of some points, or else what they show themselves."""
    if not (abs(points) < 1e100).all():
        raise ValueError("a coordinate is not a finite number")
    definition = re.split(r"\bVERT(?:CRS|CS|_CS)\b", _definition(crs or ""))[0]
    fits_globe = len(points) > 0 and (abs(points) <= (360, 90)).all()
    if re.search(r"\b(PROJCS|PROJCRS|LOCAL_CS|ENGCRS)\b", definition):
        if _WEB_MERCATOR.search(definition):
            return MapSystem("mercator", "m")
        factor = float(["0", *_UNIT.findall(definition)][-1])
        units = (unit for unit in METRES if math.isclose(METRES[unit], factor, rel_tol=1e-4))
        return MapSystem("plane", None if "Undefined" in definition else next(units, None))
    if re.search(r"\b(GEOGCS|GEOGCRS|GEODCRS)\b", definition):
        return MapSystem("degrees", "m") if fits_globe else MapSystem("plane", None)
    if fits_globe and _looks_like_degrees(points):
        return MapSystem("degrees", "m", is_guess=True)
    return MapSystem("plane", None)
