"""Keeping Ctrl-C alive during native calls, which Python cannot interrupt."""

import signal
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

Result = TypeVar("Result")

_POLL = 0.02  # Seconds. Not every platform wakes a waiting thread for a signal.


def interruptible(call: Callable[[], Result], cancel: Callable[[], object] | None = None) -> Result:
    """Return ``call()``, for a long call that releases the GIL, while Ctrl-C keeps working.

    On an interrupt the call is left to finish in the background. If there is a way to `cancel`
    it, that is used instead, and the call is waited for.

    Examples
    --------
    >>> interruptible(lambda: 6 * 7)
    42
    """
    if threading.current_thread() is not threading.main_thread():
        return call()
    result: Future[Result] = Future()
    finished, handler = threading.Event(), signal.getsignal(signal.SIGINT)

    def work() -> None:
        try:
            result.set_result(call())
        except BaseException as error:
            result.set_exception(error)
        finished.set()

    try:
        threading.Thread(target=work, daemon=True).start()
        while not finished.wait(_POLL):
            if callable(handler):  # Some solvers take the signal over, and then drop it.
                signal.signal(signal.SIGINT, handler)
    except BaseException:
        if cancel is not None:
            cancel()
            finished.wait()
        raise
    return result.result()
