"""A progress bar for the steps before `gsp.solve`, which appears by the same rule as its own."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_DELAY = 2.0  # Seconds before an unrequested bar appears.
_TICK = 0.2
_FORMAT = "gsp: neighbours {percentage:3.0f}%|{bar}| {elapsed}"


@contextmanager
def progress_bar(wanted: bool | None) -> Iterator[Callable[[float], None]]:
    """Yield a function that takes the share of the work that is done.

    The bar shows at once, never, or (None) if the work is long and watched.
    """
    is_watched = "ipykernel" in sys.modules or getattr(sys.stderr, "isatty", bool)()
    if not (is_watched if wanted is None else wanted):
        yield lambda share: None
        return
    from tqdm import tqdm

    finished, delay = threading.Event(), 0 if wanted else _DELAY
    with tqdm(total=1.0, bar_format=_FORMAT, leave=False, delay=delay, miniters=0) as bar:

        def redraw() -> None:
            while not finished.wait(_TICK):
                bar.update(0)

        thread = threading.Thread(target=redraw, daemon=True)
        thread.start()
        try:
            yield lambda share: setattr(bar, "n", share)
        finally:
            finished.set()
            thread.join()
