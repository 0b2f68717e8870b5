"""The plan as a CSV table, with a row for each step and outcome.

Every cell with a name in it opens with a word of ours. So no name runs as a formula, and a
spreadsheet does not turn 007 into a number or 1-2 into a date.
"""

import csv
import io
import os
import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from gsp._export.sheet import END, Outcome, Sheet
from gsp._export.wording import Wording
from gsp._storage.atomic import write_atomically

COLUMNS = ("step", "test", "outcome", "next step", "inspect", "weight")
SEPARATOR = " | "
# Excel holds 32,767 UTF-16 units. A character takes at most two, with its guard if it has one.
CELL_LENGTH = 16_000
# Longer lists of tests stand once for each step, or a large cut would take quadratic space.
REPEATED_LENGTH = 300
# Some locales split at semicolons, even inside what a comma-splitter sees as one quoted cell.
_FORMULA_AFTER_SEMICOLON = re.compile(r';(?=[\s"]*[-=+@\uff0d\uff1d\uff0b\uff20])')


def write_table(path: str | os.PathLike[str], sheet: Sheet) -> None:
    """Write the plan as CSV, in UTF-8 with the mark by which Excel recognises it."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    for row in _list_rows(Wording(sheet)):
        writer.writerow(_FORMULA_AFTER_SEMICOLON.sub(";'", cell) for cell in row)
    write_atomically(path, text.getvalue().encode("utf-8-sig"))


def _list_rows(wording: Wording) -> Iterator[list[str]]:
    sheet = wording.sheet
    if [start.next_step for start in sheet.starts] != [0]:
        for start in sheet.starts:
            yield from _outcome_rows(wording, "start", [], [wording.describe_start(start)], start)
    for number, step in enumerate(sheet.steps, start=1):
        tests = _fill_cells("Test", (wording.names[query] for query in step.queries))
        descriptions = wording.describe_outcomes(step, wording.names)
        for outcome, phrases in zip(step.outcomes, descriptions, strict=True):
            yield from _outcome_rows(wording, str(number), tests, phrases, outcome)
            if len(tests) > 1 or len(tests[0]) > REPEATED_LENGTH:
                tests = ["As above"]


def _outcome_rows(
    wording: Wording, step: str, tests: list[str], phrases: list[str], outcome: Outcome
) -> Iterator[list[str]]:
    """Give the row of an outcome, then rows without a weight for what overflows its cells."""
    next_step, weight, stretch = str(outcome.next_step + 1), f"{outcome.weight:.12g}", []
    if outcome.next_step == END:
        next_step = ""
        stretch = _fill_cells("Inspect", (wording.names[p] for p in wording.stretch(outcome)))
    seen = _fill_cells("Target", phrases)
    for test, sight, inspect in zip_longest(tests, seen, stretch, fillvalue=""):
        yield [step, test, sight, next_step, inspect, weight]
        next_step = weight = ""


def _fill_cells(opening: str, items: Iterable[str]) -> list[str]:
    """Join items into as few cells as hold them, cutting only one that fills a cell alone."""
    cells: list[list[str]] = []
    room = 0
    for item in items:
        for offset in range(0, len(item) or 1, CELL_LENGTH):
            piece = item[offset : offset + CELL_LENGTH]
            if len(piece) >= room:
                cells.append([])
                room = CELL_LENGTH
            cells[-1].append(piece)
            room -= len(piece) + len(SEPARATOR)
    return [
        f"{'Continued:' if index else opening} {SEPARATOR.join(cell)}"
        for index, cell in enumerate(cells)
    ]
