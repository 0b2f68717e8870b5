"""Files that are not text: telling them by their first bytes, and unpacking zip archives."""

import importlib.util
import os
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

ZIP, SQLITE, SHAPES = b"PK\x03\x04", b"SQLite format 3\0", b"\0\0\x27\x0a"
_EXTRAS = {"maps": ("shapely", "pyproj", "pyogrio"), "excel": ("openpyxl",)}
_ENCRYPTED = 1  # A bit of a member's flags.


def require(extra: str, what: str) -> None:
    """Raise an error with the command that installs an extra, if it is missing."""
    for library in _EXTRAS[extra]:
        if importlib.util.find_spec(library) is None:
            raise ImportError(
                f'{what} need {library}; in a checkout, run: pip install ".[{extra}]"'
            )


def first_bytes(path: str | os.PathLike[str]) -> bytes:
    """Return how a file begins. A pipe can be read only once, so it is left alone."""
    if not os.path.isfile(path):
        return b""
    with open(path, "rb") as file:
        return file.read(100)


def admit_bytes(size: int, most_bytes: int) -> None:
    """Refuse files that are too large together."""
    if size > most_bytes:
        raise ValueError(
            f"unpacked, it is above the limit of {most_bytes} bytes; raise max_bytes to read it"
        )


@contextmanager
def opened_zip(path: str | os.PathLike[str], most_bytes: int) -> Iterator[zipfile.ZipFile]:
    """Open an archive whose members are within the limit together."""
    try:
        with zipfile.ZipFile(path) as archive:
            admit_bytes(sum(member.file_size for member in archive.infolist()), most_bytes)
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError) as error:
        raise ValueError(f"it is a damaged zip archive: {error}") from None


def unpack(archive: zipfile.ZipFile, name: str, target: IO[bytes]) -> None:
    """Copy a member in small steps, so that one that understates its size cannot fill memory."""
    member = archive.getinfo(name)
    if member.flag_bits & _ENCRYPTED:
        raise ValueError(f"its member {name!r} has a password; unpack it")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError(f"its member {name!r} is packed by an unusual method; unpack it")
    with archive.open(member) as source:
        shutil.copyfileobj(source, target)


def layer_members(archive: zipfile.ZipFile) -> list[str]:
    """Return the members that hold map layers. macOS adds a hidden twin of each."""
    names = dict.fromkeys(archive.namelist())
    shown = [name for name in names if not name.rpartition("/")[2].startswith("._")]
    found = [name for name in shown if name.lower().endswith((".shp", ".gpkg", ".geojson"))]
    return found or [name for name in shown if name.lower().endswith(".json")]


def holds_layers(path: str | os.PathLike[str], most_bytes: int) -> bool:
    """Say whether a file is a GeoPackage, a shapefile, or an archive with layers in it."""
    start = first_bytes(path)
    if start.startswith(ZIP) and zipfile.is_zipfile(path):
        with opened_zip(path, most_bytes) as archive:
            return bool(layer_members(archive))
    is_marked = start[68:70] == b"GP" or os.fspath(path).lower().endswith(".gpkg")
    return start.startswith(SHAPES) or (start.startswith(SQLITE) and is_marked)
