"""Finding the sheet of edges, and that of vertices, in a workbook."""

import copy
from collections.abc import Callable
from dataclasses import replace

from gsp_backends.files.listing import Listing, Options
from gsp_backends.files.tables.ends import GUESS, NoEnds
from gsp_backends.files.workbooks import DELIMITER

Reader = Callable[[str, Options], Listing]


def read_sheet(
    texts: dict[str, str], read: Reader, options: Options, remedy: str
) -> tuple[str, Listing]:
    """Return the only sheet that can be read. A table that fails is not passed over in silence."""
    found: dict[str, tuple[Listing, list[str]]] = {}
    errors: dict[str, ValueError] = {}
    tables = {name: text for name, text in texts.items() if DELIMITER in text} or texts
    for name, text in tables.items():
        notes: list[str] = []
        try:
            found[name] = (
                read(text, replace(options, warn=notes.append, delimiter=DELIMITER)),
                notes,
            )
        except ValueError as error:
            errors[name] = error
    sure = {name: x for name, x in found.items() if not any(GUESS in note for note in x[1])}
    found = sure or found
    if len(found) > 1:
        raise ValueError(f"the sheets {', '.join(map(repr, found))} may each be meant; {remedy}")
    if not found:
        raise ValueError("; ".join(f"sheet {name!r}: {error}" for name, error in errors.items()))
    ((name, (listing, notes)),) = found.items()
    for note in notes:
        options.warn(f"sheet {name!r}: {note}")
    for other, fault in errors.items():
        if not isinstance(fault, NoEnds):
            options.warn(f"the sheet {name!r} is read, and {other!r} is not: {fault}")
    return name, listing


def with_vertex_sheet(
    listing: Listing,
    texts: dict[str, str],
    add: Callable[[Listing, str, Options], None],
    options: Options,
) -> Listing:
    """Return a listing with the values of the only sheet that names its vertices."""

    def added(text: str, own: Options) -> Listing:
        trial = copy.copy(listing)
        trial.vertices = {label: dict(values) for label, values in listing.vertices.items()}
        trial.attributes, trial.columns = dict(listing.attributes), dict(listing.columns)
        add(trial, text, own)
        return trial

    return read_sheet(texts, added, options, "save that of the vertices alone")[1]
