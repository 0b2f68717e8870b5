"""The steps of reading a file: unpack, decode, tell the format, read, and simplify."""

import gc
import inspect
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import Any

from gsp import FileFormat
from gsp_backends.files import maps
from gsp_backends.files.archives import holds_layers
from gsp_backends.files.guessing import FALLBACK, format_of
from gsp_backends.files.listing import Listing, Options, with_integer_names
from gsp_backends.files.results import as_listing
from gsp_backends.files.sheets import read_sheet, with_vertex_sheet
from gsp_backends.files.simplifying import simple_graph
from gsp_backends.files.tables.ends import NoEnds, Refuted
from gsp_backends.files.text import salvaged_text, start_of, text_of
from gsp_backends.files.unpacking import read_bytes
from gsp_backends.files.workbooks import is_workbook, sheet_texts

FilePath = str | os.PathLike[str]
Formats = Mapping[str, FileFormat]


def _judge_header(path: FilePath, formats: Formats, options: Options, start: bytes) -> None:
    """Refuse a file that claims too many vertices before the rest of it is unpacked."""
    text, claimed = start_of(start), None
    with suppress(ValueError):  # Whatever else is wrong shows better in the whole file.
        count = formats[options.format or format_of(path, text, formats)].claimed_vertices
        claimed = count(text) if count else None
    options.admit(claimed or 0)


def _graph_text(path: FilePath, formats: Formats, options: Options) -> str:
    """Stray bytes in the title or comments of an EPANET file must not block its network."""
    content = read_bytes(path, options.max_bytes, partial(_judge_header, path, formats, options))
    notes: list[str] = []
    try:
        text = text_of(content, replace(options, warn=notes.append))
    except ValueError as error:
        text, name = salvaged_text(content), options.format
        with suppress(ValueError):
            name = name or format_of(path, text, formats)
        if options.encoding is not None or name != "epanet":
            raise
        fault = re.split("[;,]", str(error))[0]
        notes = [f"{fault}, so odd bytes are guessed at; give its encoding if names look wrong"]
    for note in notes:
        options.warn(note)
    return text


def _listing(name: str, known: FileFormat, text: str, options: Options) -> Listing:
    takes_options = len(inspect.signature(known.read).parameters) > 1
    try:
        return as_listing(known.read(text, options) if takes_options else known.read(text))
    except (LookupError, TypeError, AttributeError, ArithmeticError) as error:
        raise ValueError(f"the reader of the format {name!r} failed on it: {error!r}") from error


@contextmanager
def _about(path: FilePath, options: Options) -> Iterator[Options]:
    """Put the file's name before errors and warnings. Warnings wait until it has been read."""
    notes: list[str] = []
    try:
        yield replace(options, warn=notes.append)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from error.__cause__
    except MemoryError:
        raise ValueError(
            f"{path}: it is within max_bytes, but too large for the {options.memory:.0f} bytes of "
            "memory that this process had free"
        ) from None
    for note in notes:
        options.warn(f"{path}: {note}")


@contextmanager
def _without_collections() -> Iterator[None]:
    """Pause the search for cyclic garbage, which would go through the growing graph many times."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _text_listing(name: str, formats: Formats, text: str, options: Options) -> Listing:
    """A column of WKT gives a table its map, and its edges too if no columns name their ends."""
    notes: list[str] = []
    own = replace(options, warn=notes.append)
    try:
        listing = _listing(name, formats[name], text, own)
        if name == FALLBACK:
            maps.draw_table(listing, own)
    except NoEnds as error:
        if (joined := maps.joined_table(text, options)) is None:
            raise
        listing, notes = joined, [str(error)] if isinstance(error, Refuted) else []
    for note in notes:
        options.warn(note)
    return listing


def _edges(path: FilePath, formats: Formats, options: Options) -> tuple[str | None, Listing]:
    """Return a file's listing, after the name of the sheet that holds it."""
    is_book = is_workbook(path, options)
    has_layers = not is_book and holds_layers(path, options.max_bytes)
    if options.sheet is not None and not is_book:
        raise ValueError("it is no workbook, so it has no sheet to choose")
    if options.layer is not None and not has_layers:
        raise ValueError("it is no GeoPackage or archive of layers, so it has no layer to choose")
    if is_book:
        read = partial(_text_listing, options.format or FALLBACK, formats)
        remedy = "choose one with sheet= (--sheet)"
        return read_sheet(sheet_texts(path, options), read, options, remedy)
    if has_layers:
        return None, maps.read_layer(path, options)
    text = _graph_text(path, formats, options)
    name = options.format or format_of(path, text, formats)
    return None, _text_listing(name, formats, text, options)


def _with_vertices(listing: Listing, path: FilePath, used: str | None, options: Options) -> Listing:
    """`used` is the sheet of this file that holds the edges."""
    if is_workbook(path, options):
        texts = sheet_texts(path, options)
        others = {name: text for name, text in texts.items() if name != used} or texts
        return with_vertex_sheet(listing, others, maps.add_vertex_text, options)
    if holds_layers(path, options.max_bytes):
        maps.add_vertex_layers(listing, path, options)
    else:
        text = text_of(read_bytes(path, options.max_bytes, lambda _: None), options)
        maps.add_vertex_text(listing, text, options)
    return listing


@_without_collections()
def read_file(path: FilePath, vertices: FilePath | None, formats: Formats, options: Options) -> Any:
    """Return the graph of `gsp.read_graph`."""
    if options.format is not None and options.format not in formats:
        raise ValueError(f"unknown format {options.format!r}; the formats are {', '.join(formats)}")
    with _about(path, options) as own:
        sheet, listing = _edges(path, formats, own)
    if sheet is not None:
        listing.columns["sheet"] = sheet
    if vertices is not None:
        used = sheet if sheet and os.path.samefile(path, vertices) else None
        with _about(vertices, replace(options, delimiter=None, sheet=None)) as own:
            listing = _with_vertices(listing, vertices, used, own)
    with _about(path, options) as own:
        return simple_graph(with_integer_names(listing), own)
