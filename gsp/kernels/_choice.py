"""Choosing, call by call, between interpreting a kernel and compiling it.

Cached code is always used. Otherwise one of gsp's own kernels is interpreted until that has taken a
share of the time that compiling would, so that neither a short nor a long run loses much by the
guess. They are tested to agree both ways. A plugin's kernel need not, so it is always compiled.
"""

import math
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property, update_wrapper
from typing import Any

import numba

from gsp.kernels._fingerprint import fingerprint, is_own
from gsp.kernels._interpreting import arrays_in, interpret
from gsp.kernels._tuning import Tuning, check_tuning, new_cache, new_dispatcher

_COMPILING_PACE = 5e-4  # Seconds for each byte of bytecode that a kernel reaches.
_LEAST_COMPILING = 0.3  # Seconds.
_PATIENCE = 0.5  # The share of its compile time for which a kernel is interpreted...
_PATIENCE_OF_LONG_RUNS = 0.03  # ...and the same when much more work is announced.
_LONG_RUN = 15.0  # Seconds.
_LARGEST_INTERPRETED = 60_000  # Entries of one array. One such call may outlast compiling.


class _NotCached(Exception):
    """Stops numba from compiling."""


class _Thread(threading.local):
    may_compile = True  # numba also compiles a kernel when another one calls it.


_THREAD = _Thread()
_announced: list[float] = []  # The seconds of each run under way.
# With tuning and without. Each is taken for good by the first thread that compiles.
_notices = {True: threading.Lock(), False: threading.Lock()}


@contextmanager
def working_for(seconds: float | None) -> Iterator[None]:
    """Announce a block that means to use this much time. Infinity compiles every kernel at once."""
    _announced.append(seconds or 0.0)
    try:
        yield
    finally:
        _announced.remove(seconds or 0.0)


@contextmanager
def _without_compiling() -> Iterator[None]:
    _THREAD.may_compile = False
    try:
        yield
    finally:
        _THREAD.may_compile = True


def _patience() -> float:
    longest = max(_announced[:], default=0.0)
    if longest == math.inf or os.environ.get("GSP_COMPILE") == "always":
        return 0.0
    return _PATIENCE_OF_LONG_RUNS if longest >= _LONG_RUN else _PATIENCE


def _before_compiling() -> None:
    if not _THREAD.may_compile:
        raise _NotCached
    if math.inf in _announced or sys.stderr is None:
        return
    if _notices[Tuning.is_on].acquire(blocking=False):
        unkept = f"in every run, since numba {numba.__version__} does not let gsp cache them"
        when = "for their first use" if Tuning.is_on else unkept
        print(f"gsp: compiling kernels {when} (up to 30 s)", file=sys.stderr)


class Jitted:
    """A function that is plain Python to Python, and a dispatcher to numba."""

    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        self.py_func = function
        self._dispatchers: dict[bool, Any] = {}  # With tuning and without.

    def _new_dispatcher(self) -> Any:
        return new_dispatcher(self.py_func)

    def _dispatcher(self) -> Any:
        is_tuned = Tuning.is_on
        if is_tuned not in self._dispatchers:
            self._dispatchers.setdefault(is_tuned, self._new_dispatcher())
        return self._dispatchers[is_tuned]

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.py_func(*arguments, **keywords)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._dispatcher(), name)

    def __reduce__(self) -> str:
        return self.py_func.__qualname__


class Kernel(Jitted):
    """A function that runs compiled or, if it is gsp's own and that is sooner, interpreted."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        # Threads may lose an update of these, which only shifts the moment of compiling.
        self._may_interpret, self._is_missing = is_own(function), False
        self._interpreted_seconds = 0.0

    @cached_property
    def _entries(self) -> Any:
        return new_cache(self.py_func, _before_compiling)

    @cached_property
    def _compiling_seconds(self) -> float:
        return _LEAST_COMPILING + _COMPILING_PACE * fingerprint(self.py_func).size

    def _new_dispatcher(self) -> Any:
        is_cached = Tuning.is_on and not numba.config.DISABLE_JIT
        return new_dispatcher(self.py_func, self._entries if is_cached else None)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        if numba.config.DISABLE_JIT:
            return interpret(self.py_func, arguments, keywords)
        if self._may_interpret:
            return self._choose(arguments, keywords)
        return self._compiled(arguments, keywords)

    def _compiled(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        if Tuning.is_on:
            try:
                return self._dispatcher()(*arguments, **keywords)
            except _NotCached:
                raise
            except Exception:
                check_tuning()
                if Tuning.is_on:  # The fault is the kernel's own.
                    raise
        _before_compiling()
        return self._dispatcher()(*arguments, **keywords)

    def _choose(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        if not self._is_missing and Tuning.is_on and self._entries.has_entries():
            with suppress(_NotCached), _without_compiling():
                result = self._compiled(arguments, keywords)
                self._may_interpret = False
                return result
        self._is_missing = True
        arrays = list(arrays_in((*arguments, *keywords.values())))
        is_large = any(array.size > _LARGEST_INTERPRETED for array in arrays)
        if not is_large and self._interpreted_seconds < _patience() * self._compiling_seconds:
            copies = [(array, array.copy()) for array in arrays if array.flags.writeable]
            began = time.thread_time()
            try:
                return interpret(self.py_func, arguments, keywords)
            except Exception:  # Python refuses some things that compiled code does, such as log(0).
                for array, copy in copies:
                    array[...] = copy
            finally:
                self._interpreted_seconds += time.thread_time() - began
        self._may_interpret = False
        return self._compiled(arguments, keywords)
