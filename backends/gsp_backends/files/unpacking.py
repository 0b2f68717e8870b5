"""From a file, packed or not, to its bytes, within a limit on their number."""

import bz2
import gzip
import io
import lzma
import os
import re
import zlib
from collections.abc import Callable, Iterator
from typing import IO, Any

PACKED_SUFFIXES = (".gz", ".bz2", ".xz")

_PACKERS: dict[str, tuple[bytes, Callable[..., Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
_BINARIES = {
    rb"PK\x03\x04": "a zip archive with no map layer, or cut short; unpack it, or save it as CSV",
    rb"\xd0\xcf\x11\xe0": "an Excel workbook of the old kind, or with a password; save it as .xlsx",
    rb"(?s:.{257})ustar[\x00 ]": "a tar archive; unpack it",
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": "a Zstandard, 7-Zip or RAR archive; unpack it",
    b"|".join(magic for magic, _ in _PACKERS.values()): "packed twice; unpack it once",
    rb"\x93NUMPY": "a numpy array; load it with numpy, and pass that to gsp.solve",
    rb"\x80[\x02-\x05]": "a Python pickle; load it yourself, and pass the graph to gsp.solve",
    rb"PAR1\x15|ARROW1\x00|\x89HDF|SQLite format 3\x00|MATLAB \d\.\d MAT|RD[XA]\d\n": (
        "a Parquet, Arrow, HDF5, SQLite, MATLAB or R data file; export its edges as CSV"
    ),
}
_START = 2**16  # Bytes that are judged before the rest is read.
_CHUNK = 2**20
_KEPT = 2**25  # A larger file is measured first, and only then read into memory.


def _chunks(stream: IO[bytes], most_bytes: int, total: int = 0) -> Iterator[bytes]:
    while chunk := stream.read(_CHUNK):
        if (total := total + len(chunk)) > most_bytes:
            raise _too_large(most_bytes)
        yield chunk


def _too_large(most_bytes: int) -> ValueError:
    return ValueError(
        f"unpacked, it is above the limit of {most_bytes} bytes; raise max_bytes to read it"
    )


def _measured_then_read(
    stream: IO[bytes], most_bytes: int, judge: Callable[[bytes], None]
) -> bytes:
    start = stream.read(_START)
    for magic, description in _BINARIES.items():
        if re.match(magic, start):
            raise ValueError(f"it is {description}")
    judge(start)
    if len(start) > most_bytes:
        raise _too_large(most_bytes)
    kept, size = [start], len(start)
    for chunk in _chunks(stream, most_bytes, size):
        if (size := size + len(chunk)) <= _KEPT:
            kept.append(chunk)
    if size <= _KEPT:
        return b"".join(kept)
    stream.seek(0)
    return stream.read(size)


def read_bytes(
    path: str | os.PathLike[str], most_bytes: int, judge: Callable[[bytes], None]
) -> bytes:
    """Return a file's unpacked content. `judge` sees its start first, and may raise."""
    with open(path, "rb") as file:
        stream = file if file.seekable() else io.BytesIO(b"".join(_chunks(file, most_bytes)))
        start = stream.read(_START)
        stream.seek(0)
        for name, (magic, unpacked) in _PACKERS.items():
            if re.match(magic, start):
                try:
                    return _measured_then_read(unpacked(stream), most_bytes, judge)
                except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                    raise ValueError(f"its {name} data is damaged: {error}") from None
        return _measured_then_read(stream, most_bytes, judge)
