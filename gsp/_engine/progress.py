"""A progress bar that appears only once a run gets long."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from gsp._model.clock import Clock

_DELAY = 2.0  # Seconds before an unrequested bar appears.
_TICK = 0.2
_FORMAT = "gsp: {percentage:3.0f}%|{bar}| {elapsed}"


class Progress:
    """Counts work. Threads may lose an update, and other processes count on a copy."""

    def __init__(self) -> None:
        self.done = 0
        self.total = 0


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or bool(getattr(sys.stderr, "isatty", bool)())


def _draw(progress: Progress, clock: Clock, delay: float, finished: threading.Event) -> None:
    """Redraw from a thread, so that the bar also lives through one long call of a solver."""
    seconds = clock.left()
    if delay and finished.wait(delay):
        return
    from tqdm import tqdm

    with tqdm(total=1.0, bar_format=_FORMAT, leave=False) as bar:
        bar.start_t -= delay
        while not finished.wait(_TICK):
            if clock.is_limited:
                bar.n = 1 - clock.left() / seconds if seconds else 1.0
            else:
                bar.n = min(1.0, progress.done / max(1, progress.total))
            bar.refresh()


@contextmanager
def shown(progress: Progress, clock: Clock, wanted: bool | None) -> Iterator[None]:
    """Show a bar during the block: at once, never, or (None) if it is long and watched."""
    if not (_is_watched() if wanted is None else wanted):
        yield
        return
    finished = threading.Event()
    arguments = (progress, clock, 0.0 if wanted else _DELAY, finished)
    thread = threading.Thread(target=_draw, args=arguments, daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()
