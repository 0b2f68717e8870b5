"""The Large Graph Layout format: "# vertex", and below it a neighbour and a weight to a line."""

from gsp import FileFormat
from gsp_backends.files.listing import Listing, Options
from gsp_backends.files.tables.cells import number
from gsp_backends.files.tables.columns import tidy


def read(text: str, options: Options) -> Listing:
    """Return the edges from each vertex to the neighbours below it."""
    listing, head = Listing(has_text_names=True), None
    for line, content in enumerate(text.split("\n"), 1):
        words = [tidy(word) for word in content.strip().removeprefix("#").split()]
        if not words:
            continue
        is_head = content.lstrip().startswith("#")
        weight = number(words[-1], options.decimal or ".") if len(words) == 2 else None
        if is_head and len(words) == 1:
            head = words[0]
        elif is_head or head is None or (len(words) > 1 and weight is None):
            raise ValueError(
                f"line {line} is not LGL, which has '# vertex', and below it lines with a "
                "neighbour and perhaps a weight"
            )
        else:
            listing.records.append((head, words[0], {} if weight is None else {"weight": weight}))
        listing.vertices.setdefault(words[0], {})
    return listing


FORMAT = FileFormat(read, suffixes=(".lgl",))
