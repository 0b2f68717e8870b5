"""The numbers in the columns of a table, however the writer's country spells them."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

NULLS = {"", "NULL", "null", "Null", "<Null>", "<NULL>", "<null>", "(null)", "\\N", "None"}
NULLS |= {"#N/A", "N/A", "n/a", "<NA>", "NaN", "nan"}
GEOMETRY = re.compile(
    r"(SRID=\d+;)?(MULTI)?(POINT|LINESTRING|POLYGON|\w*CURVE) ?Z?M? ?(\(|EMPTY)|0[01][\dA-F]{40}",
    re.IGNORECASE,
)

_GROUPING = str.maketrans({"\u2212": "-", **dict.fromkeys("\u00a0\u202f\u2009\u2019'", " ")})


def _spelling(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{group} ][0-9]{{3}})+)"
    return re.compile(rf"[-+]?(?:{whole}(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][-+]?[0-9]+)?")


_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}
_PLAIN = re.compile(r"[-+.0-9eE]*+")
_MOST_DIGITS = 300  # More fit no float.


class Unread(str):
    """Text where a number belongs. It blocks nothing, but explains itself if used as a cost."""

    note = ""

    def __repr__(self) -> str:
        return f"{super().__repr__()} ({self.note})"


def unread(cell: str, note: str) -> Unread:
    """Return a cell as text that says where it stood."""
    text = Unread(cell)
    text.note = note
    return text


def number(cell: str, mark: str) -> int | float | None:
    """Return a cell's value under one decimal mark, or None."""
    if len(cell) > _MOST_DIGITS:
        return None
    if cell.isascii() and cell.isdigit():
        return int(cell)
    cell = cell.translate(_GROUPING)
    if not _SPELLINGS[mark].fullmatch(cell):
        return None
    plain = cell.replace(" ", "").replace("," if mark == "." else ".", "").replace(",", ".")
    return int(plain) if plain.lstrip("+-").isdigit() else float(plain)


def is_number(cell: str) -> bool:
    """Say whether a cell is a number under either mark."""
    return any(number(cell, mark) is not None for mark in _SPELLINGS)


def shape_of(name: str) -> str:
    """Return what names of one kind have in common, such as J-17 and J-4, or p and q."""
    return "?" if len(name) == 1 and not name.isdigit() else re.sub(r"\d+", "0", name)


def _looks_plain(cells: Sequence[str]) -> bool:
    """Say at little cost whether a column has only the characters of a program's numbers."""
    return bool(_PLAIN.fullmatch("".join(cells)))


def _plain_values(cells: Sequence[str]) -> list[Any] | None:
    """Return a column of numbers as programs write them, which is far quicker than by `number`."""
    if not _looks_plain(cells) or max(map(len, cells), default=0) > _MOST_DIGITS:
        return None
    try:
        return [float(x) if "." in x or not x.lstrip("+-").isdigit() else int(x) for x in cells]
    except ValueError:
        return None


def _evident_mark(cells: Sequence[str]) -> str | None:
    """Return the decimal mark of a column of numbers, if the other mark would not read it."""
    if _looks_plain(cells):
        pointed = (cell for cell in cells if "." in cell)
        for cell in pointed:
            if (number(cell, ".") is None) != (number(cell, ",") is None):
                return "," if number(cell, ".") is None else "."
        return None
    distinct = set(cells) - {""}
    point, comma = (sum(number(cell, mark) is not None for cell in distinct) for mark in ".,")
    if point == comma or 2 * max(point, comma) <= len(distinct):
        return None
    return "." if point > comma else ","


def shared_mark(columns: Iterable[Sequence[str]]) -> str | None:
    """Return the decimal mark of a file, if some columns show it and none shows the other."""
    marks = set(map(_evident_mark, columns)) - {None}
    return marks.pop() if len(marks) == 1 else None


def _mark_of(cells: Sequence[str], delimiter: str) -> str | None:
    """Return the decimal mark that reads most cells, or None if that leaves a real doubt."""
    has_commas = any("," in cell for cell in cells)
    if not has_commas and delimiter != ";":
        return "."
    point, comma = (sum(number(cell, mark) is not None for cell in cells) for mark in ".,")
    if point != comma:
        return "." if point > comma else ","
    return "," if has_commas and delimiter == ";" else None


def column_values(
    cells: Sequence[str], lines: Sequence[int], delimiter: str, mark: str | None
) -> list[Any]:
    """Return numbers, or the text itself for a column without any. Empty cells give None."""
    is_pointed = mark == "." or (mark is None and delimiter != ";")
    if is_pointed and (plain := _plain_values(cells)) is not None:
        return plain
    if not any(map(is_number, set(cells))):
        return [cell or None for cell in cells]
    mark, values = mark or _mark_of(cells, delimiter), []
    for cell, line in zip(cells, lines, strict=True):
        value: Any = number(cell, mark or ".")
        if mark is None and value != number(cell, ","):
            value = unread(cell, f"on line {line}; give decimal to say which mark this uses")
        elif value is None and cell:
            value = unread(cell, f"on line {line}")
        values.append(value)
    return values
