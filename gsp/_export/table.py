"""The plan as a CSV table, with a row for each step and outcome.

Every cell with a name in it opens with a word of ours. So no name runs as a formula, and a
spreadsheet does not turn 007 into a number or 1-2 into a date.
"""

import csv
import io
import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain, starmap, zip_longest

from gsp._export.sheet import END, Outcome, Round, Sheet
from gsp._export.wording import Wording, percentage
from gsp._storage.atomic import write_atomically

COLUMNS = ("step", "test", "outcome", "next step", "inspect", "weight")
VALVE_COLUMNS = (
    *("step", "valves", "keep shut", "demand dry", "loss stopped", "next step"),
    *("inspect", "left", "confirm", "finish"),
)
SEPARATOR = " | "
# Excel holds 32,767 UTF-16 units. A character takes at most two, with its guard if it has one.
CELL_LENGTH = 16_000
# Longer lists of tests stand once for each step, or a large cut would take quadratic space.
REPEATED_LENGTH = 300
# Some locales split at semicolons, even inside what a comma-splitter sees as one quoted cell.
_FORMULA_AFTER_SEMICOLON = re.compile(r';(?=[\s"]*[-=+@\uff0d\uff1d\uff0b\uff20])')

# An outcome: its step, and for each further column the cells that it fills, one below the other.
Entry = tuple[str, list[list[str]]]


def write_table(path: str | os.PathLike[str], sheet: Sheet) -> None:
    """Write the plan as CSV, in UTF-8 with the mark by which Excel recognises it."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(VALVE_COLUMNS if sheet.isolates else COLUMNS)
    entries = (_valve_entries if sheet.isolates else _query_entries)(Wording(sheet))
    for row in chain.from_iterable(starmap(_rows, entries)):
        writer.writerow(_FORMULA_AFTER_SEMICOLON.sub(";'", cell) for cell in row)
    write_atomically(path, text.getvalue().encode("utf-8-sig"))


def _rows(step: str, columns: list[list[str]]) -> Iterator[list[str]]:
    """Give the row of an outcome, then rows for what overflows its cells."""
    return ([step, *cells] for cells in zip_longest(*columns, fillvalue=""))


def _sequel(wording: Wording, outcome: Outcome) -> list[list[str]]:
    """Fill the columns "next step" and "inspect"."""
    if outcome.next_step != END:
        return [[str(outcome.next_step + 1)], []]
    return [[], _fill_cells("Inspect", (wording.names[p] for p in wording.stretch(outcome)))]


def _query_entries(wording: Wording) -> Iterator[Entry]:
    def columns(phrases: list[str], outcome: Outcome) -> list[list[str]]:
        weight = f"{outcome.weight:.12g}"
        return [_fill_cells("Target", phrases), *_sequel(wording, outcome), [weight]]

    sheet = wording.sheet
    if [start.next_step for start in sheet.starts] != [0]:
        for start in sheet.starts:
            yield "start", [[], *columns([wording.describe_start(start)], start)]
    for number, step in enumerate(sheet.steps, start=1):
        tests = _fill_cells("Test", (wording.names[query] for query in step.queries))
        descriptions = wording.describe_outcomes(step, wording.names)
        for outcome, phrases in zip(step.outcomes, descriptions, strict=True):
            yield str(number), [tests, *columns(phrases, outcome)]
            if len(tests) > 1 or len(tests[0]) > REPEATED_LENGTH:
                tests = ["As above"]


def _valve_entries(wording: Wording) -> Iterator[Entry]:
    sheet = wording.sheet
    if not sheet.steps:
        yield "start", [[], [], [], [], *_after_valves(wording, sheet.starts[0])]
    for number, step in enumerate(sheet.steps, start=1):
        assert step.valves
        test = [*_setting(wording, step.valves), [percentage(step.valves.dry)]]
        answers = wording.describe_outcomes(step, wording.names)
        for outcome, answer in zip(step.outcomes, answers, strict=True):
            yield str(number), [*test, answer, *_after_valves(wording, outcome)]


def _setting(wording: Wording, valves: Round) -> list[list[str]]:
    """List the valves to turn, in order, and those that stay shut."""
    shut, names = set(valves.shut), wording.names
    turns = (f"{'Shut' if valve in shut else 'Open'} {names[valve]}" for valve in valves.turns)
    kept = (f"Keep {names[valve]} shut" for valve in sorted(shut.difference(valves.turns)))
    return [_fill_cells("", turns), _fill_cells("", kept)]


def _after_valves(wording: Wording, outcome: Outcome) -> list[list[str]]:
    """Fill the columns from "next step" on."""
    unit, confirm, finish = wording.sheet.unit, [], []
    left = f"{wording.amount(outcome.weight)} {unit} of pipe" if unit else f"{outcome.weight:.12g}"
    if outcome.confirmation:
        turns, kept = _setting(wording, outcome.confirmation)
        cells = turns + kept
        confirm = [SEPARATOR.join(cells)] if sum(map(len, cells)) < CELL_LENGTH else cells
    elif outcome.next_step == END:
        confirm = ["No valves can cut this off"]
    if outcome.to_open:
        finish = _fill_cells("Open all valves:", (wording.names[p] for p in outcome.to_open))
    return [*_sequel(wording, outcome), [left], confirm, finish]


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
        f"{'Continued:' if index else opening} {SEPARATOR.join(cell)}".lstrip()
        for index, cell in enumerate(cells)
    ]
