"""What the formats share that are made of lines and number their vertices from 1."""

import re
from collections.abc import Iterator

Lines = Iterator[tuple[int, list[str]]]

_MOST_DIGITS = 100


def lines_of(text: str, comments: tuple[str, ...]) -> Lines:
    """Yield numbered lines as words, lazily, so that a header is judged before the rest."""
    for number, line in enumerate(re.finditer(r"^.*$", text, re.MULTILINE), 1):
        if not line[0].lstrip().startswith(comments):
            yield number, line[0].split()


def filled_lines_of(text: str, comments: tuple[str, ...]) -> Lines:
    """Yield the same, without blank lines."""
    return (pair for pair in lines_of(text, comments) if pair[1])


def count_of(word: str, line: int) -> int:
    """Return a whole number that is not negative."""
    if not (word.isascii() and word.isdigit() and len(word) <= _MOST_DIGITS):
        raise ValueError(f"line {line} has {word[:_MOST_DIGITS]!r} where a whole number belongs")
    return int(word)


def vertex_of(word: str, line: int, n: int) -> int:
    """Return a number from 1 to n."""
    if not 1 <= (vertex := count_of(word, line)) <= n:
        raise ValueError(f"line {line} names vertex {vertex}, but the vertices are 1 to {n}")
    return vertex


def check_total(found: int, claimed: int, what: str, line: int) -> None:
    """Refuse a file that has more or less than its header says."""
    if found != claimed:
        raise ValueError(f"line {line} promises {claimed} {what}, but the file has {found}")
