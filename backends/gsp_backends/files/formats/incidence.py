"""Two-mode data as a matrix, whose rows are one kind of vertex and whose columns another."""

from gsp import FileFormat
from gsp_backends.files.listing import SIDE, Listing, Options
from gsp_backends.files.tables.cells import is_number
from gsp_backends.files.tables.grids import Grid, entries_of, grids_of, values_of
from gsp_backends.files.tables.rows import split_rows


def _grid(text: str, options: Options) -> Grid:
    """Return the matrix with the fewest names, unless an empty corner shows that it has both."""
    found = split_rows(text, options)
    grids = list(grids_of(found, options))
    if not grids:
        raise ValueError(
            f"from line {found.rows[0].line} on it is no matrix, whose rows have one length, "
            "hold numbers, and have distinct names if any"
        )
    last = grids[-1]
    has_corner = bool(last.row_names and last.column_names) and not is_number(last.corner)
    has_names = not last.corner or not any(map(is_number, last.row_names or ()))
    is_bare = set(last.column_names or ()) <= {"0", "1"} and grids[0].row_names == [
        last.corner,
        *(last.row_names or ()),
    ]
    return last if has_corner and has_names and not (last.corner and is_bare) else grids[0]


def read(text: str, options: Options) -> Listing:
    """Return an edge between a row and a column for each entry that is not zero."""
    grid = _grid(text, options)
    height, width = len(grid.rows), len(grid.rows[0].cells)
    rows = grid.row_names or [str(at) for at in range(height)]
    columns = grid.column_names or [str(height + at) for at in range(width)]
    if not set(rows).isdisjoint(columns):
        rows, columns = [f"row {x}" for x in rows], [f"column {x}" for x in columns]
    entries = entries_of(values_of(grid, options))
    return Listing(
        {name: {SIDE: side} for side, names in enumerate([rows, columns]) for name in names},
        [(rows[u], columns[v], {"weight": value}) for u, v, value in entries],
        "undirected",
        has_text_names=True,
    )


FORMAT = FileFormat(read)
