"""Running SCS in a child process, where it can be stopped.

SCS takes over the Ctrl-C handler of its whole process, and forgets a signal that comes during
set-up or the last iterations. Its time limit does not cover set-up, and nothing cancels it.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any

from gsp import Context, OutOfTime
from gsp_plugins.ratio_cuts import scs_worker

_POLL = 0.02  # Seconds between two looks at the clock.
_LINGER = 2.0  # Seconds for which a child waits for the next problem, as a new one starts slowly.

_idle: dict["_Child", threading.Timer] = {}  # Whoever pops a child owns it.


class _Child:
    def __init__(self) -> None:
        self._process: Any = subprocess.Popen(
            [sys.executable, "-P", scs_worker.__file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            start_new_session=True,  # The terminal's Ctrl-C goes to the parent alone.
        )

    def ask(self, problem: tuple[Any, ...], reply: Future[Any]) -> None:
        try:
            pickle.dump(problem, self._process.stdin)
            self._process.stdin.flush()
            reply.set_result(pickle.load(self._process.stdout))
        except Exception as error:
            failure = RuntimeError(f"the process that runs SCS ended without an answer: {error}")
            reply.set_exception(failure)

    def end(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                pipe.close()


def _take() -> _Child:
    try:
        child, timer = _idle.popitem()
    except KeyError:
        return _Child()
    timer.cancel()
    return child


def _retire(*children: _Child) -> None:
    for child in children:
        if _idle.pop(child, None):
            child.end()


def solve_apart(problem: tuple[Any, ...], context: Context) -> dict[str, Any]:
    """Return what SCS makes of its data, cone, settings and start, or raise `OutOfTime`."""
    reply: Future[Any] = Future()
    child = _take()
    try:
        threading.Thread(target=child.ask, args=(problem, reply), daemon=True).start()
        while not wait([reply], _POLL).done:
            if context.time_left() == 0:
                raise OutOfTime
        result = reply.result()
        if isinstance(result, Exception):
            raise result
    except BaseException:
        child.end()
        raise
    timer = threading.Timer(_LINGER, _retire, [child])
    timer.daemon = True
    _idle[child] = timer
    timer.start()
    return result


atexit.register(lambda: _retire(*_idle))
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_idle.clear)  # A fork must not share its parent's pipes.
