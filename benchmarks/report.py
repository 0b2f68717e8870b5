"""Timing calls and writing tables."""

import statistics
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

Result = TypeVar("Result")

_MOST_REPEATS = 3
_BYTES_PER_UNIT = 1 if sys.platform == "darwin" else 1024  # Of ru_maxrss.


def timed(call: Callable[[], Result], enough: float = 1.0) -> tuple[Result, float]:
    """Return a call's result and its seconds: the median of up to three runs, until `enough`."""
    seconds: list[float] = []
    while len(seconds) < _MOST_REPEATS and sum(seconds) < enough:
        began = time.perf_counter()
        result = call()
        seconds.append(time.perf_counter() - began)
    return result, statistics.median(seconds)


def peak_gigabytes() -> float:
    """Return the most memory that this process has held."""
    import resource  # Only POSIX has it, and most suites do not need it.

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * _BYTES_PER_UNIT / 1e9


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return (
            f"{value:.0f}"
            if abs(value) >= 100
            else f"{value:.3f}"
            if value < 10
            else f"{value:.1f}"
        )
    return "" if value is None else str(value)


class Report:
    """Markdown tables, printed as they grow and kept in a file."""

    def __init__(self, folder: Path, name: str) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.path = folder / f"{name}.md"
        self.path.write_text("")

    def _write(self, line: str) -> None:
        print(line, flush=True)
        with self.path.open("a", encoding="utf-8") as stream:
            print(line, file=stream)

    def table(self, *columns: str) -> None:
        """Begin a table."""
        self._write("")
        self.row(*columns)
        self._write("|---" * len(columns) + "|")

    def row(self, *values: Any) -> None:
        """Add a row to it."""
        self._write("| " + " | ".join(map(_cell, values)) + " |")


def geometric_mean(values: Iterable[float]) -> float | None:
    """Return the geometric mean, or None of nothing."""
    values = list(values)
    return statistics.geometric_mean(values) if values else None
