"""Cytoscape's simple interaction format: a vertex, a relation, and the vertices it relates to."""

from gsp import FileFormat
from gsp_backends.files.listing import Listing, Options
from gsp_backends.files.tables.columns import tidy
from gsp_backends.files.tables.records import BLANKS, Row, is_content, records
from gsp_backends.files.tables.rows import split_rows
from gsp_backends.files.tables.titles import named_ends


def _rows(text: str, options: Options) -> list[Row]:
    """One tab makes tabs the delimiter, so that names may hold blanks."""
    delimiter = options.delimiter or ("\t" if "\t" in text else BLANKS)
    lines = list(filter(is_content, text.split("\n")))
    if options.delimiter is None and "\t" not in text and all(len(x.split()) < 3 for x in lines):
        return split_rows(text, options).rows  # A spreadsheet has saved it with its own delimiter.
    return records(text, delimiter)


def read(text: str, options: Options) -> Listing:
    """Return the edges, each with its relation as ``interaction``."""
    listing, rows = Listing(has_text_names=True), _rows(text, options)
    has_header = options.header
    if has_header is None:
        has_header = bool(rows) and named_ends(rows[0].cells, options) == (0, 2)
    for line, cells in rows[has_header:]:
        source, targets = tidy(cells[0]), [tidy(cell) for cell in cells[2:] if cell]
        if not source or (any(cells[1:2]) and not targets):
            raise ValueError(
                f"line {line} is not SIF, whose columns are a vertex, a relation and more vertices"
            )
        for name in (source, *targets):
            listing.vertices.setdefault(name, {})
        listing.records += [(source, target, {"interaction": cells[1]}) for target in targets]
    return listing


FORMAT = FileFormat(read, suffixes=(".sif",))
