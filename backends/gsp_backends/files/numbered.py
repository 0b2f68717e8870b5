"""Formats whose vertices are the numbers 1..n: PACE, DIMACS and METIS."""

import re
from collections.abc import Iterator
from typing import Any

from gsp_backends.files.cells import column_values
from gsp_backends.files.listing import Listing, Options


def _lines(text: str, comments: tuple[str, ...]) -> Iterator[tuple[int, list[str]]]:
    """Yield numbered lines as words, lazily, so that a header is judged before the rest."""
    for number, line in enumerate(re.finditer(r"^.*$", text, re.MULTILINE), 1):
        if not line[0].lstrip().startswith(comments):
            yield number, line[0].split()


def _count(word: str, line: int) -> int:
    if not (word.isascii() and word.isdigit()):
        raise ValueError(f"line {line} has {word!r} where a whole number belongs")
    return int(word)


def _vertex(word: str, line: int, n: int) -> int:
    if not 1 <= (vertex := _count(word, line)) <= n:
        raise ValueError(f"line {line} names vertex {vertex}, but the vertices are 1 to {n}")
    return vertex


def _value(word: str, line: int) -> Any:
    return column_values([word], [line], " ", ".")[0]


def _check_total(found: int, claimed: tuple[int, ...], what: str, line: int) -> None:
    if found not in claimed:
        raise ValueError(f"line {line} promises {claimed[0]} {what}, but the file has {found}")


def read_gr(text: str, options: Options) -> Listing:
    """Read ``p KIND n m``, then ``u v``, ``e u v`` or ``a u v weight``, and ``n v weight``."""
    lines = (pair for pair in _lines(text, ("c", "C", "#", "%")) if pair[1])
    start, words = next(lines, (1, [""]))
    if words[0].lower() != "p" or len(words) < 4:
        raise ValueError(f"line {start} should be a header such as 'p tdp 54 66'")
    n, m = options.admit(_count(words[2], start)), _count(words[3], start)
    listing = Listing({vertex: {} for vertex in range(1, n + 1)})
    for line, words in lines:
        kind = words.pop(0).lower() if words[0].isalpha() else "e"
        if kind == "n" and len(words) == 2:
            listing.vertices[_vertex(words[0], line, n)]["weight"] = _value(words[1], line)
        elif kind in ("e", "a") and len(words) in (2, 3):
            values = {"weight": _value(words[2], line)} if len(words) == 3 else {}
            listing.records.append((_vertex(words[0], line, n), _vertex(words[1], line, n), values))
        else:
            raise ValueError(f"line {line} is not an edge")
    # Some writers list each edge from both ends, but count it once.
    _check_total(len(listing.records), (m, 2 * m), "edges", start)
    return listing


def _metis_fields(words: list[str], line: int) -> tuple[list[str], bool]:
    """Return the values that begin each vertex's line, and whether edges have weights."""
    flags = (words[2] if len(words) > 2 else "").zfill(3)
    count = _count(words[3], line) if len(words) > 3 else 1
    if not 2 <= len(words) <= 4 or not re.fullmatch("[01]{3}", flags) or count > 1000:
        raise ValueError(f"line {line} should be a METIS header: vertices, edges, and flags")
    weights = ["weight", *(f"weight{index}" for index in range(2, count + 1))]
    return ["size"] * int(flags[0]) + weights * int(flags[1]), flags[2] == "1"


def read_metis(text: str, options: Options) -> Listing:
    """Read a header and then one line of neighbours for each vertex; it may be blank."""
    lines = _lines(text, ("%",))
    start, words = next((pair for pair in lines if pair[1]), (1, []))
    names, is_weighted = _metis_fields(words, start)
    n, m, listing = options.admit(_count(words[0], start)), _count(words[1], start), Listing()
    line_of: dict[tuple[int, int], int] = {}
    for vertex, (line, words) in enumerate(lines, 1):
        if vertex > n:
            if words:
                raise ValueError(f"line {line} is past the last of the {n} vertices")
            continue
        own, around = words[: len(names)], words[len(names) :]
        if len(own) < len(names) or (is_weighted and len(around) % 2):
            raise ValueError(f"line {line} lacks a weight that the header promises")
        listing.vertices[vertex] = {name: _value(own[at], line) for at, name in enumerate(names)}
        for at in range(0, len(around), 1 + is_weighted):
            other = _vertex(around[at], line, n)
            values = {"weight": _value(around[at + 1], line)} if is_weighted else {}
            listing.records.append((vertex, other, values))
            line_of[vertex, other] = line
    _check_total(len(listing.vertices), (n,), "vertices", start)
    for (u, v), line in line_of.items():
        if (v, u) not in line_of:
            raise ValueError(f"line {line} joins vertex {u} to {v}, but {v} does not list {u}")
    _check_total(len(listing.records), (2 * m,), "ends of edges", start)
    return listing
