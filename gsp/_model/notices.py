"""Warnings that point at the caller's own line."""

import inspect
import warnings

_OWN_PACKAGES = ("gsp", "gsp_plugins", "gsp_backends", "gsp_adapters", "contextlib")


def warn(message: str) -> None:
    """Issue a ``UserWarning`` from the first frame outside this project."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _OWN_PACKAGES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
