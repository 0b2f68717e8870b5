"""Axes, colours and text that all the pictures share."""

from typing import Any

from gsp._model.spelling import plain

INK = "#1f3b57"
LINE = "#9aa7b3"
FONT_SIZE = 8
PLAIN = {"parse_math": False, "usetex": False, "fontsize": FONT_SIZE}  # Labels are never markup.
_LONGEST = 18  # Characters.


def pyplot() -> Any:
    """Return matplotlib's pyplot, or say how to install it."""
    try:
        import matplotlib.pyplot
    except ImportError as error:
        message = 'plots need matplotlib; in a checkout, run: pip install ".[plot]"'
        raise ImportError(message) from error
    return matplotlib.pyplot


def axes_or_new(axes: Any) -> Any:
    """Return the caller's axes, or those of a new figure."""
    return pyplot().subplots(figsize=(9, 6), layout="constrained")[1] if axes is None else axes


def short(label: Any) -> str:
    """Return a label as one short line of printable text."""
    text = "".join(each if each.isprintable() else " " for each in str(plain(label)))
    return text if len(text) <= _LONGEST else text[: _LONGEST - 1] + "…"
