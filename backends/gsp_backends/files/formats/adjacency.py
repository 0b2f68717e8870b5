"""Adjacency matrices, with or without names for their rows and columns."""

from gsp import FileFormat
from gsp_backends.files.listing import Listing, Options
from gsp_backends.files.tables.grids import (
    column_vertices,
    entries_of,
    grids_of,
    is_square,
    values_of,
)
from gsp_backends.files.tables.rows import split_rows


def read(text: str, options: Options) -> Listing:
    """Return an edge for each entry that is not zero. Vertices without names count from 0."""
    found = split_rows(text, options)
    grid = next(filter(is_square, grids_of(found, options)), None)
    if grid is None:
        raise ValueError(
            f"from line {found.rows[0].line} on it is no adjacency matrix, which is square, holds "
            "numbers, and has the same names, if any, for its rows and columns"
        )
    rows = grid.row_names or grid.column_names or [str(at) for at in range(len(grid.rows))]
    columns = column_vertices(grid) or rows
    arcs = {(rows[u], columns[v]): value for u, v, value in entries_of(values_of(grid, options))}
    place = {name: at for at, name in enumerate(rows)}
    is_triangle = len({place[u] < place[v] for u, v in arcs if u != v}) < 2
    is_symmetric = all(arcs.get((v, u)) == value for (u, v), value in arcs.items())
    if is_symmetric:
        arcs = {(u, v): value for (u, v), value in arcs.items() if place[u] < place[v]}
    return Listing(
        {name: {} for name in rows},
        [(u, v, {"weight": value}) for (u, v), value in arcs.items()],
        "undirected" if is_symmetric or is_triangle else "directed",
        has_text_names=True,
    )


FORMAT = FileFormat(read)
