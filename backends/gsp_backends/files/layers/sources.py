"""The layers in GeoPackages, shapefiles and zip archives.

GDAL chooses a driver by a file's name and content, and some drivers open whatever a file names. So
it sees only private copies, under fixed names, that begin as a GeoPackage or a shapefile must. The
copies have no reference system, which can name other files too.
"""

import os
import shutil
import sqlite3
import tempfile
import warnings
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyogrio
import shapely

from gsp_backends.files import archives
from gsp_backends.files.layers.features import LINES, POINTS, Layer, from_geojson, layer_of
from gsp_backends.files.listing import Options
from gsp_backends.files.text import text_of

_PARTS = (".shx", ".dbf", ".cpg", ".prj")  # What goes with a .shp file.


class LayerSource(NamedTuple):
    """A layer that has not been read yet."""

    name: str
    dimensions: set[int]  # Of the geometries that it may hold.
    read: Callable[[], Layer]


@contextmanager
def _plain_errors(folder: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Of dropped measures, and of what the copy lacks.
            yield
    except (RuntimeError, sqlite3.Error, shapely.errors.ShapelyError) as error:
        cause = str(error).replace(f"{folder}{os.sep}", "")
        raise ValueError(f"it is damaged: {cause}") from None
    except (UnicodeError, LookupError) as error:
        raise ValueError(f"its text cannot be decoded ({error}); give its encoding") from None


def _values(column: np.ndarray) -> list[Any]:
    return list((column.astype(str).astype(float) if column.dtype == "f4" else column).tolist())


def _read(path: Path, name: str, crs: str | None, encoding: str | None) -> Layer:
    with _plain_errors(path.parent):
        about, keys, shapes, columns = pyogrio.raw.read(
            path, layer=name, encoding=encoding, force_2d=True, return_fids=True
        )
        shapes = np.full(len(keys), None) if shapes is None else shapes
        fields: dict[str, Any] = dict(zip(about["fields"], map(_values, columns), strict=True))
        key = pyogrio.read_info(path, layer=name).get("fid_column") or "fid"
        if key.casefold() != "fid":  # A key that somebody named may be the only id.
            fields[key] = keys.tolist()
        return layer_of(fields, shapely.from_wkb(shapes, on_invalid="ignore"), crs)


def _listed(path: Path, systems: dict[str, str], encoding: str | None) -> Iterator[LayerSource]:
    with _plain_errors(path.parent):
        listed = pyogrio.list_layers(path).tolist()
    for name, kind in listed:
        is_mixed = "Unknown" in str(kind) or "Collection" in str(kind)
        words = {"Point": POINTS, "Line": LINES, "Curve": LINES}
        dimensions = {words[word] for word in words if is_mixed or word in str(kind)}
        yield LayerSource(name, dimensions, partial(_read, path, name, systems.get(name), encoding))


def _geopackage(path: Path) -> Iterator[LayerSource]:
    """Views, triggers and virtual tables run code that the file chooses, so they are removed."""
    with _plain_errors(path.parent):
        with closing(sqlite3.connect(path)) as base, base:
            base.execute("PRAGMA writable_schema = ON")
            base.execute(
                "DELETE FROM sqlite_master WHERE NOT (sql LIKE 'CREATE TABLE%' "
                "OR sql LIKE 'CREATE INDEX%' OR sql LIKE 'CREATE UNIQUE INDEX%')"
            )
        with closing(sqlite3.connect(path)) as base, base:
            if not base.execute("PRAGMA table_info(gpkg_geometry_columns)").fetchall():
                raise ValueError("it is an SQLite file, but no GeoPackage; export its edges as CSV")
            stated = base.execute(
                "SELECT table_name, CASE WHEN upper(organization) IN ('EPSG', 'ESRI') "
                "THEN organization || ':' || organization_coordsys_id ELSE definition END "
                "FROM gpkg_geometry_columns JOIN gpkg_spatial_ref_sys USING (srs_id)"
            ).fetchall()
            base.execute("DELETE FROM gpkg_spatial_ref_sys")
    return _listed(path, {name: str(crs) for name, crs in stated}, None)


def _shapefile(path: Path, name: str, options: Options) -> LayerSource:
    if not path.with_suffix(".shx").exists():
        raise ValueError(f"the file {name}.shx, which belongs to it, is missing")
    if not path.with_suffix(".dbf").exists():
        options.warn(f"the file {name}.dbf is missing, so the features have no values")
    if 2 * int.from_bytes(archives.first_bytes(path)[24:28]) > path.stat().st_size:
        raise ValueError(f"{name}.shp is cut short")  # Its header counts words of two bytes.
    systems = {}
    if (projection := path.with_suffix(".prj")).exists():
        systems[path.stem] = projection.read_text("latin-1")
        projection.unlink()
    return next(_listed(path, systems, options.encoding))._replace(name=name)


def _sources_in(copy: Path, name: str, options: Options) -> Iterator[LayerSource]:
    """`copy` has no suffix yet. Its first bytes decide which one it gets."""
    start = archives.first_bytes(copy)
    if start.startswith(archives.SQLITE):
        yield from _geopackage(copy.rename(copy.with_suffix(".gpkg")))
    elif start.startswith(archives.SHAPES):
        yield _shapefile(copy.rename(copy.with_suffix(".shp")), name, options)
    else:
        layer = from_geojson(text_of(copy.read_bytes(), options))
        yield LayerSource(name, set(layer.dimensions().tolist()), lambda: layer)


def _parts(name: str, others: list[str]) -> dict[str, str]:
    """Return a file and those that go with it, by the suffixes of their copies."""
    stem, suffix = os.path.splitext(name)
    beside = {other.lower(): other for other in others} if suffix.lower() == ".shp" else {}
    beside |= {other.lower(): other for other in others if beside and other.startswith(stem)}
    found = {part: beside.get(stem.lower() + part) for part in _PARTS}
    return {"": name} | {part: other for part, other in found.items() if other}


def _unpacked(path: Path, folder: Path, options: Options) -> Iterator[LayerSource]:
    with archives.opened_zip(path, options.max_bytes) as archive:
        names = archive.namelist()
        for at, name in enumerate(archives.layer_members(archive)):
            for suffix, member in _parts(name, names).items():
                with open(folder / f"layer{at}{suffix}", "wb") as target:
                    archives.unpack(archive, member, target)
            yield from _sources_in(folder / f"layer{at}", os.path.splitext(name)[0], options)


def _copied(path: Path, folder: Path, options: Options) -> Iterator[LayerSource]:
    parts = _parts(path.name, os.listdir(path.parent))
    files = {suffix: path.with_name(name) for suffix, name in parts.items()}
    files = {suffix: file for suffix, file in files.items() if file.is_file()}
    archives.admit_bytes(sum(file.stat().st_size for file in files.values()), options.max_bytes)
    if (journal := Path(f"{path}-wal")).is_file() and journal.stat().st_size:
        options.warn("a program has it open, so the latest changes may be missing; close it there")
    for suffix, file in files.items():
        shutil.copyfile(file, folder / f"layer{suffix}")
    return _sources_in(folder / "layer", path.stem, options)


@contextmanager
def opened(path: str | os.PathLike[str], options: Options) -> Iterator[list[LayerSource]]:
    """Give the layers of a file, which can be read until the block ends."""
    gather = _unpacked if archives.first_bytes(path).startswith(archives.ZIP) else _copied
    with tempfile.TemporaryDirectory() as folder:
        yield list(gather(Path(path), Path(folder), options))


def chosen(sources: list[LayerSource], wanted: str | None) -> LayerSource:
    """Return the layer that was asked for, or else the only one of lines."""
    if wanted is None:
        found = [source for source in sources if LINES in source.dimensions] or sources
    else:
        found = [source for source in sources if source.name == wanted] or [
            source
            for source in sources
            if source.name.rpartition("/")[2].casefold() == str(wanted).casefold()
        ]
    names = ", ".join(repr(source.name) for source in found or sources)
    if not found:
        raise ValueError(f"it has no layer {wanted!r}, only {names}" if sources else "it is empty")
    if len(found) > 1:
        raise ValueError(f"it has the layers {names}; choose one with layer= (--layer)")
    return found[0]
