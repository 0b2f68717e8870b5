"""Choosing by evidence the columns that hold the ends of edges, their ids, or the vertices."""

import itertools
import math
import re
from collections.abc import Collection
from typing import NamedTuple

from gsp_backends.files.listing import Options
from gsp_backends.files.tables.cells import GEOMETRY, NULLS, is_number, shape_of
from gsp_backends.files.tables.columns import Table, column, tidy
from gsp_backends.files.tables.titles import (
    KEY,
    LIKELY,
    NAMED,
    PAIRED,
    PLACE,
    is_property,
    paired_titles,
    words_of,
)

Pair = tuple[int, int]

GUESS = "are a guess"

_SAMPLE = 3000  # Rows.
_TOO_FEW = 2  # Rows, which show nothing by their values.
_MOST_COMPARED = 30  # Columns, beside those whose titles form a pair.
_MANY_EDGES = 50  # Two categories seldom make more pairs.
_SHARING = 3  # The evidence of values at their best, on the scale of that of titles.
_CLEAR = 1  # The least score of a candidate, and the lead that the winner needs.
_REMEDY = "give the ends by title or by position from 0"
_MEASURE = re.compile(
    r"-?\d*[.,]\d*[1-9]\d*(e[-+]?\d+)?|\d{4}-\d\d-\d\d.*|\d+/\d+/\d+.*|\d\d?:\d\d(:\d\d)?"
    r"|true|false|yes|no",
    re.IGNORECASE,
)
_EDGE = "edge|link|line|pipe|branch|arc|segment|conduit|cable|pathway|asset|facility"
_ID_TITLES = ["id", f"({_EDGE}|l)id|uid", f"({_EDGE})({KEY})|name", _EDGE, "fid|gid|objectid"]


class NoEnds(ValueError):
    """No two columns are the ends of edges. A geometry may still give those."""


class Refuted(NoEnds):
    """The columns that look like ends are none, since the lines meet otherwise."""


class _Column(NamedTuple):
    cells: list[str]  # Empty where there is no value.
    names: set[str]
    is_numeric: bool
    is_running: bool
    is_geometry: bool
    is_measure: bool  # By its values.
    is_property: bool  # A measure, a category, or the name of the edge.


Columns = dict[int, _Column]


def _profile(title: str, rows: list[list[str]], at: int) -> _Column:
    cells = ["" if row[at] in NULLS else row[at] for row in rows]
    some = list(itertools.islice(filter(None, cells), _MANY_EDGES))
    start = int(cells[0]) if cells[0] in ("0", "1") else -1
    is_measure = 3 * sum(bool(_MEASURE.fullmatch(x)) for x in some) >= len(some)
    names_edges = re.fullmatch(f"({_EDGE})({KEY})?", "".join(words_of(title)))
    return _Column(
        cells,
        set(cells) - {""},
        all(map(is_number, some)),
        len(cells) > 2 and all(cell == str(count) for count, cell in enumerate(cells, start)),
        any(map(GEOMETRY.match, some)),
        is_measure,
        is_measure or is_property(title) or bool(names_edges and len(set(cells)) == len(cells)),
    )


def _likeness(tails: _Column, heads: _Column) -> float:
    """Return from 0 to 1 how far two columns share names, and join them in many different edges."""
    if tails.names.isdisjoint(heads.names):
        return 0
    rows = [(u, v) for u, v in zip(tails.cells, heads.cells, strict=True) if u and v and u != v]
    first, second = {u for u, _ in rows}, {v for _, v in rows}
    shared = len(first & second) / math.sqrt(len(first) * len(second) or 1)
    if not (tails.is_numeric and heads.is_numeric):  # Words are not shared by chance.
        shared **= 1 / 3
    variety = len(set(map(frozenset, rows))) / min(len(tails.cells) / 2, _MANY_EDGES)
    return shared * min(variety, 1) * len(rows) / len(tails.cells)


def _score(tails: _Column, heads: _Column, titled: int, is_first: bool, has_lines: bool) -> float:
    is_value = tails.is_property or heads.is_property
    are_words = not any(each.is_numeric or each.is_measure for each in (tails, heads))
    may_be_ends = titled >= LIKELY or (not has_lines and (is_first or (titled and are_words)))
    if tails.is_geometry or heads.is_geometry or (is_value and not may_be_ends):
        return 0
    values = _SHARING * _likeness(tails, heads)
    if is_value and not values:  # Only shared names outweigh the look of a measure.
        return is_first and titled >= LIKELY
    if titled < LIKELY and values < _CLEAR / 2:
        return titled * is_first
    full = sum(map(all, zip(tails.cells, heads.cells, strict=True))) / len(tails.cells)
    is_counted = not titled and tails.is_running != heads.is_running
    return (titled * full + values + is_first) / (1 + is_counted + (is_value and titled < NAMED))


def _finer(best: Pair, rival: Pair, columns: Columns) -> Pair | None:
    """Return the pair that tells more vertices apart, if both name the same ends in two ways."""
    ours, theirs = (columns[u].cells + columns[v].cells for u, v in (best, rival))
    sizes = {best: len(set(ours)), rival: len(set(theirs))}
    same = [{*map(frozenset, zip(*(columns[at].cells for at in x), strict=True))} for x in sizes]
    if same[0] != same[1] and len(set(zip(ours, theirs, strict=True))) > 1.1 * max(sizes.values()):
        return None
    return max(sorted(sizes), key=sizes.__getitem__)


def _by_position(first: Pair, columns: Columns) -> bool | None:
    """Say if two columns that share no names are two-mode data, or None if they only may be."""
    names = [at for at, each in columns.items() if at >= first[0] and not each.is_property]
    if first[1] not in columns:
        return False
    tails, heads = columns[first[0]], columns[first[1]]
    is_varied = len(set(zip(tails.cells, heads.cells, strict=True))) > 0.9 * len(tails.cells)
    repeat = max(len(tails.names), len(heads.names)) < len(tails.cells)
    is_keyed = len(tails.names) == len(tails.cells) and tails.names.isdisjoint(heads.names)
    are_alike = not {*map(shape_of, tails.names)}.isdisjoint(map(shape_of, heads.names))
    if names == [*first] and ((repeat and is_varied) or len(columns) == 2):
        return None if is_keyed and tails.is_numeric != heads.is_numeric else True
    if any(_MEASURE.fullmatch(each.cells[0]) for each in (tails, heads)):
        return False
    describes_key = heads.is_property and not tails.is_property
    may_be_star = not describes_key and (are_alike or len(tails.cells) <= _TOO_FEW)
    return None if names == [*first] or not is_keyed or may_be_star else False


def _winners(scores: dict[Pair, float], titled: dict[Pair, int], columns: Columns) -> list[Pair]:
    """Return the best pair, if there is any, and then those that come close to it."""
    ranked = sorted((x for x in scores if scores[x] >= _CLEAR), key=lambda pair: -scores[pair])
    found = ranked[:1]
    for rival in ranked[1:]:
        best, gap = found[0], scores[ranked[0]] - scores[rival]
        may_be_twin = titled.get(rival) == titled.get(best, 0) and {*best}.isdisjoint(rival)
        if may_be_twin and gap < PAIRED and (finer := _finer(best, rival, columns)):
            found[0] = finer
        elif gap < _CLEAR:
            found.append(rival)
    return found


def _called(titles: list[str], pair: Pair) -> str:
    return str(tuple(titles[at] for at in pair) if all(titles[at] for at in pair) else pair)


def choose_ends(table: Table, options: Options) -> Pair:
    """Return the columns of the two ends."""
    line, titles = table.header or (table.rows[0].line, [""] * len(table.rows[0].cells))
    rows, titled = [row.cells for row in table.rows[:_SAMPLE]], paired_titles(titles)
    first = (1, 2) if table.header and titles[2:] and titles[0] in ("", "Unnamed: 0") else (0, 1)
    compared = [*range(min(len(titles), _MOST_COMPARED))]
    columns = {at: _profile(titles[at], rows, at) for at in sorted({*compared}.union(*titled))}
    if table.header is None:  # Then further numbers are just values.
        compared = [at for at in compared if at < 2 or not columns[at].is_numeric]
    pairs = [*titled, *(x for x in itertools.combinations(compared, 2) if x[::-1] not in titled)]
    has_lines = any(GEOMETRY.match(cell) for row in rows[:_MANY_EDGES] for cell in row)
    scores = {
        (u, v): _score(columns[u], columns[v], titled.get((u, v), 0), {u, v} == {*first}, has_lines)
        for u, v in pairs
    }
    if found := _winners(scores, titled, columns):
        best, (tails, heads) = found[0], map(columns.__getitem__, found[0])
        is_counted = tails.is_running != heads.is_running and table.header and len(titles) > 2
        is_guess = best not in titled and tails.is_numeric and bool(best != first or is_counted)
        is_unclear = len(found) > 1 or (best != first and scores[best] < PAIRED)
        if is_guess and best[0] == first[0] and best != first and not tails.is_running:
            found, is_unclear = [best, first], True  # Two-mode data may share numbers with a value.
        is_named = titled.get(best) == NAMED
        is_slight = not is_named and (is_guess or _SHARING * _likeness(tails, heads) < _CLEAR)
        if is_unclear or (is_slight and has_lines):
            raise (NoEnds if has_lines and not is_named else ValueError)(
                f"on line {line} it is unclear which columns hold the vertices; {_REMEDY}, such as "
                + " or ".join(_called(titles, pair) for pair in found[:3])
            )
    else:
        is_plain = not has_lines and (not table.header or _by_position(first, columns))
        if is_plain is False:
            raise NoEnds(f"on line {line} no two columns look like the ends of edges; {_REMEDY}")
        best, is_guess = first, is_plain is None
    if not table.header and best == first and len(titles) > 3 and columns[0].is_running:
        is_guess = len(rows) > len(titles) and 2 * _likeness(columns[1], columns[2]) > 1
    if is_guess:
        options.warn(f"the columns {_called(titles, best)} {GUESS}; if it is wrong, {_REMEDY}")
    return best


def choose_id(table: Table, ends: Collection[int]) -> int | None:
    """Return the column that names the edges: by its title, if no name stands for two edges."""
    titles = ["".join(words_of(title)) for title in table.header.cells] if table.header else []
    free = [at for at in range(len(titles)) if at not in ends]
    found = [at for pattern in _ID_TITLES for at in free if re.fullmatch(pattern, titles[at])]
    if free[:1] == [0] and not titles[0] and not table.rows[0].cells[0].isdigit():
        found.append(0)  # A data frame's index, unless it only counts the rows.
    for at in found:
        named = {(row.cells[at], *sorted(row.cells[end] for end in ends)) for row in table.rows}
        if titles[at] == "id" or len({each[0] for each in named} - NULLS) == len(named):
            return at
    return None


def choose_key(table: Table, names: list[str], known: Collection[str]) -> int:
    """Return the column that names most vertices. Among equals, the titles must tell."""
    cells = {at: [*map(tidy, column(table, at))] for at in range(len(names))}
    scores = {
        at: (
            not is_property(name),
            sum(cell in known for cell in set(cells[at])),
            name == "vertex",
            bool(re.fullmatch(f"({PLACE})(i|{KEY})?|id|name|label", "".join(words_of(name)))),
        )
        for at, name in enumerate(names)
    }
    best, *others = sorted(scores, key=scores.__getitem__, reverse=True)
    rivals = [at for at in others if scores[at] == scores[best] and cells[at] != cells[best]]
    if table.header and scores[best][1] and rivals:
        raise ValueError(
            f"on line {table.header.line}, {names[best]!r} and {names[rivals[0]]!r} may both hold "
            "the vertices; call the right one 'vertex'"
        )
    return best
