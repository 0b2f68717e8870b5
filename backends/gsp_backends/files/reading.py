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
from gsp_backends.files.guessing import format_of
from gsp_backends.files.listing import Listing, Options, with_integer_names
from gsp_backends.files.results import as_listing
from gsp_backends.files.simplifying import simple_graph
from gsp_backends.files.tables.vertex_tables import add_vertex_table
from gsp_backends.files.text import salvaged_text, start_of, text_of
from gsp_backends.files.unpacking import read_bytes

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


@_without_collections()
def read_file(path: FilePath, vertices: FilePath | None, formats: Formats, options: Options) -> Any:
    """Return the graph of `gsp.read_graph`."""
    if options.format is not None and options.format not in formats:
        raise ValueError(f"unknown format {options.format!r}; the formats are {', '.join(formats)}")
    with _about(path, options) as own:
        text = _graph_text(path, formats, own)
        name = options.format or format_of(path, text, formats)
        listing = _listing(name, formats[name], text, own)
    if vertices is not None:
        with _about(vertices, replace(options, delimiter=None)) as own:
            add_vertex_table(
                listing, text_of(read_bytes(vertices, own.max_bytes, lambda _: None), own), own
            )
    with _about(path, options) as own:
        return simple_graph(with_integer_names(listing), own)
