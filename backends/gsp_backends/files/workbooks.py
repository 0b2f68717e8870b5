"""The sheets of an Excel workbook as delimited text, so that all rules of tables apply to them."""

import datetime
import os
import re
import tempfile
import warnings
import zipfile
from typing import Any

from gsp_backends.files.archives import ZIP, admit_bytes, first_bytes, opened_zip, require, unpack
from gsp_backends.files.listing import Options

DELIMITER = ","
_NEEDS_QUOTES = re.compile(r"""[,"]|^['#%/{(]""")
_COMMA_NUMBER = re.compile(r"-?[\d.]*\d,\d+")
_DIGITS = 15  # Excel keeps no more, and shows 0.1 + 0.2 as 0.3.
_MOST_ROWS = 2**20  # Of a sheet in Excel.


def is_workbook(path: str | os.PathLike[str], options: Options) -> bool:
    """Say whether a file is an ``.xlsx`` workbook, whatever its name."""
    if not first_bytes(path).startswith(ZIP) or not zipfile.is_zipfile(path):
        return False
    with opened_zip(path, options.max_bytes) as archive:
        return "xl/workbook.xml" in archive.namelist()


def cell_text(value: Any) -> str:
    """Write a typed value as a table would hold it. A whole number has no decimal mark."""
    if isinstance(value, float):
        return "" if value != value else repr(value).removesuffix(".0")
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None else " ".join(str(value).splitlines()).strip()


def _field(value: Any, mark: str | None) -> str:
    """With a `mark`, a number shows it beyond doubt, so that 1.234 is not taken for 1234."""
    text = cell_text(float(f"{value:.{_DIGITS}g}") if isinstance(value, float) else value)
    if mark and isinstance(value, float):
        text = re.sub(r"\.\d{3}$", r"\g<0>0", text).replace(".", mark)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def as_text(rows: list[list[Any]], options: Options) -> str:
    """Return rows of typed values as CSV, with one line for each."""
    width = max(map(len, rows), default=0)
    admit_bytes(width * sum(map(bool, rows)), options.max_bytes)
    has_commas = any(
        isinstance(value, str) and _COMMA_NUMBER.fullmatch(value) for row in rows for value in row
    )
    mark = options.decimal or ("," if has_commas else None)
    lines = (DELIMITER.join(_field(value, mark) for value in row) for row in rows)
    return "".join(
        f"{line}{DELIMITER * (width - len(row))}\n" if row else "\n"
        for line, row in zip(lines, rows, strict=True)
    )


def _rows(sheet: Any) -> list[list[Any]]:
    sheet.reset_dimensions()  # Some programs state a wrong size.
    rows: list[list[Any]] = []
    for cells in sheet.iter_rows(values_only=True):
        if len(rows) == _MOST_ROWS:
            raise ValueError(f"a sheet has more than {_MOST_ROWS} rows")
        width = len(cells) if cells.count(None) < len(cells) else 0
        while width and cells[width - 1] is None:
            width -= 1
        rows.append(list(cells[:width]))
    return rows


def _chosen(sheets: list[Any], wanted: str | int | None) -> list[Any]:
    if wanted is None:
        return [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    named = [sheet for sheet in sheets if sheet.title.casefold() == str(wanted).casefold()]
    placed = [sheet for at, sheet in enumerate(sheets) if str(at) == str(wanted)]
    return (placed or named if isinstance(wanted, int) else named or placed)[:1]


def sheet_texts(path: str | os.PathLike[str], options: Options) -> dict[str, str]:
    """Return the sheet that was asked for, or else all that are visible and not empty."""
    require("excel", "workbooks")
    import openpyxl

    with tempfile.TemporaryFile() as plain, warnings.catch_warnings():
        # openpyxl trusts the sizes that an archive states, so it gets a copy with true ones.
        with opened_zip(path, options.max_bytes) as archive, zipfile.ZipFile(plain, "w") as copy:
            for name in dict.fromkeys(archive.namelist()):
                with copy.open(name, "w", force_zip64=True) as target:
                    unpack(archive, name, target)
        warnings.filterwarnings("ignore", module="openpyxl")  # Of styles that it does not know.
        try:
            book = openpyxl.load_workbook(plain, read_only=True, data_only=True, keep_links=False)
            found = {each.title: _rows(each) for each in _chosen(book.worksheets, options.sheet)}
        except Exception as error:  # Damage shows as many kinds of error.
            raise ValueError(f"it is a damaged workbook: {error}") from error
    if not found and options.sheet is not None:
        names = ", ".join(map(repr, book.sheetnames))
        raise ValueError(f"it has no sheet {options.sheet!r}; its sheets are {names}")
    if not any(map(any, found.values())):
        raise ValueError("it has no rows")
    return {name: as_text(rows, options) for name, rows in found.items() if any(rows)}
