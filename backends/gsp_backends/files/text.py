"""From a file's bytes to its text, by one set of rules for every file that gsp reads."""

import codecs
import re
from collections.abc import Callable

from gsp_backends.files.listing import Options

_MARKS = (  # UTF-32 first: its little-endian mark begins with that of UTF-16.
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""")
_SAMPLE = 4096  # Bytes.
_LEGACY = "cp1252"
_ESCAPES = {  # From what "surrogateescape" makes of a byte to the character it most likely is.
    0xDC00 + byte: bytes([byte]).decode(_LEGACY, "ignore") or chr(byte) for byte in range(128, 256)
}


def _evident_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = (content[start:_SAMPLE:2].count(0) for start in (0, 1))
    if 8 * max(even, odd) > len(content[:_SAMPLE]):  # Text has no zero bytes, unless it is wide.
        return "utf-16-le" if odd > even else "utf-16-be"
    declared = _DECLARED.match(content)
    return declared[1].decode() if declared else None


def _decoded(content: bytes, encoding: str | None, warn: Callable[[str], None]) -> str:
    try:
        return content.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"the encoding {encoding!r} is unknown") from None
    except UnicodeDecodeError as error:
        before = content[: error.start].decode(encoding or "utf-8", "replace")
    line = len(re.findall(r"\r\n?|\n", before)) + 1
    fault = f"line {line} is not {encoding or 'UTF-8'} text"
    if encoding is not None:
        raise ValueError(f"{fault}; give its encoding")
    if not content.decode("utf-8", "ignore").isascii():
        raise ValueError(f"{fault}, though other parts are; it mixes encodings, or needs one given")
    text = _decoded(content, _LEGACY, warn)
    warn(f"{fault}, so it is read as Windows-1252; give its encoding if names look wrong")
    return text


def _plain(text: str) -> str:
    # Joined files carry marks in the middle, and DOS tools end a file with Ctrl-Z.
    return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def salvaged_text(content: bytes) -> str:
    """Return a file as UTF-8 where it is that, and else as Windows-1252, without zero bytes."""
    text = content.decode("utf-8", "surrogateescape")
    return _plain(text.translate(_ESCAPES).replace("\0", ""))


def start_of(content: bytes) -> str:
    """Return the text of a file's first bytes, as well as it can be told."""
    try:
        return _plain(content.decode(_evident_encoding(content) or "utf-8", "replace"))
    except LookupError:
        return ""


def decode(content: bytes, encoding: str | None, warn: Callable[[str], None]) -> str:
    """Return a file's text, with plain newlines and without byte-order marks.

    A mark prevails over `encoding`, which is given once for files that may differ.
    """
    if not encoding or content.startswith(tuple(mark for mark, _ in _MARKS)):
        encoding = _evident_encoding(content)
    text = _plain(_decoded(content, encoding, warn))
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise ValueError(f"line {line} holds a zero byte, so this is not a text file")
    return text


def text_of(content: bytes, options: Options) -> str:
    """Return the text of a graph's file or of a table."""
    return decode(content, options.encoding, options.warn)
