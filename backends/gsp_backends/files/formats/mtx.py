"""Matrix Market. Vertices are the row numbers from 1, and entries are the attribute ``weight``."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from gsp import FileFormat
from gsp_backends.files.formats._lines import Lines, count_of, filled_lines_of, vertex_of
from gsp_backends.files.formats._values import number_or_text, real_or_text
from gsp_backends.files.listing import Listing, Options

_WORDS_IN_VALUE = {"pattern": 0, "real": 1, "double": 1, "integer": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")

_Entries = dict[tuple[int, int], Any]


class _Header(NamedTuple):
    is_dense: bool
    field: str
    symmetry: str
    n: int
    entries: int
    line: int


def _banner(text: str) -> tuple[bool, str, str]:
    words = text.lstrip().partition("\n")[0].lower().replace("unsigned-", "").lstrip("%").split()
    name, kind, layout, field, symmetry = (*words, *[""] * 5)[:5]
    if (name, kind) != ("matrixmarket", "matrix") or layout not in ("coordinate", "array"):
        raise ValueError("it should begin like '%%MatrixMarket matrix coordinate real general'")
    if field not in _WORDS_IN_VALUE or (layout, field) == ("array", "pattern"):
        raise ValueError(f"its first line has {field!r} where the type of the entries belongs")
    if symmetry not in _SYMMETRIES:
        raise ValueError(f"its first line should end in one of {', '.join(_SYMMETRIES)}")
    return layout == "array", field, symmetry


def _header(text: str, lines: Lines) -> _Header:
    is_dense, field, symmetry = _banner(text)
    line, words = next(lines, (2, []))
    if len(words) != (2 if is_dense else 3):
        parts = "rows and columns" if is_dense else "rows, columns and entries"
        raise ValueError(f"line {line} should give the size of the matrix: its {parts}")
    n, columns, *stated = (count_of(word, line) for word in words)
    if n != columns:
        raise ValueError(f"line {line} gives the size {n} by {columns}, which is not square")
    stored = {"general": n * n, "skew-symmetric": n * (n - 1) // 2}.get(symmetry, n * (n + 1) // 2)
    return _Header(is_dense, field, symmetry, n, stated[0] if stated else stored, line)


def _dense_places(header: _Header) -> Iterator[tuple[int, int]]:
    """Yield places column by column; under a symmetry, only those of the lower triangle."""
    for column in range(1, header.n + 1):
        top = {"general": 1, "skew-symmetric": column + 1}.get(header.symmetry, column)
        yield from ((row, column) for row in range(top, header.n + 1))


def _value(words: list[str], field: str, line: int) -> Any:
    parts = list(map(number_or_text if field == "integer" else real_or_text, words))
    for part in parts:
        if isinstance(part, str):
            raise ValueError(f"line {line} has {part[:40]!r} where a number belongs")
    return complex(*parts) if field == "complex" else parts[0] if parts else 1.0


def _entries(header: _Header, lines: Lines) -> _Entries:
    """Entries at the same place add up."""
    entries: _Entries = {}
    places, found = _dense_places(header), 0
    start = 0 if header.is_dense else 2
    width = start + _WORDS_IN_VALUE[header.field]
    for line, words in lines:
        found += 1
        if len(words) != width:
            raise ValueError(f"line {line} has {len(words)} numbers, but an entry has {width}")
        if header.is_dense:
            place = next(places, (0, 0))
        else:
            place = vertex_of(words[0], line, header.n), vertex_of(words[1], line, header.n)
        if value := _value(words[start:], header.field, line):
            entries[place] = entries.get(place, 0) + value
    if found != header.entries:
        raise ValueError(
            f"the size on line {header.line} promises {header.entries} entries, "
            f"but the file has {found}"
        )
    return entries


def _mirror(entries: _Entries, symmetry: str) -> None:
    """Add the other triangle. Some writers list it themselves, and it must not count twice."""
    for (u, v), value in list(entries.items()):
        image = value.conjugate() if symmetry == "hermitian" else value
        image = -image if symmetry == "skew-symmetric" else image
        if u != v and entries.setdefault((v, u), image) != image and image == image:
            raise ValueError(f"it says {symmetry}, but its entries {u} {v} and {v} {u} disagree")


def read(text: str, options: Options) -> Listing:
    """Read a square matrix, sparse or dense. A zero is no edge."""
    lines = filled_lines_of(text, ("%",))
    header = _header(text, lines)
    options.admit(header.n)
    if header.entries > len(text):
        raise ValueError("its header claims more entries than the file has room for")
    entries = _entries(header, lines)
    if header.symmetry != "general":
        _mirror(entries, header.symmetry)
    is_symmetric = all(entries.get((v, u), 0) == value for (u, v), value in entries.items())
    return Listing(
        {vertex: {} for vertex in range(1, header.n + 1)},
        [(*place, {"weight": entries[place]}) for place in sorted(entries) if entries[place]],
        "unstated" if is_symmetric else "directed",
    )


def claimed_vertices(text: str) -> int:
    """Return the number of rows."""
    return _header(text, filled_lines_of(text, ("%",))).n


FORMAT = FileFormat(
    read,
    suffixes=(".mtx", ".mm"),
    signature=r"\A\s*+%%? ?MatrixMarket",
    claimed_vertices=claimed_vertices,
)
