"""A deadline that threads share and that survives a trip to another process."""

import math
import numbers
import time


class Clock:
    """Counts down `seconds`; ``None`` never runs out."""

    def __init__(self, seconds: float | None) -> None:
        if seconds is not None and (
            isinstance(seconds, bool) or not isinstance(seconds, numbers.Real) or not seconds >= 0
        ):
            raise ValueError(f"time_limit must be None or seconds >= 0, not {seconds!r}")
        # Wall time, because a monotonic clock means nothing on another machine.
        self._deadline = math.inf if seconds is None else time.time() + float(seconds)

    @property
    def is_limited(self) -> bool:
        """Whether there is a deadline at all."""
        return self._deadline < math.inf

    def left(self) -> float:
        """Return the seconds that remain, or infinity."""
        return max(0.0, self._deadline - time.time())

    def is_up(self) -> bool:
        """Say whether the deadline has passed."""
        return time.time() >= self._deadline

    def stop(self) -> None:
        """Run out now, so that threads which watch this clock wind down."""
        self._deadline = -math.inf

    def portion(self, share: float) -> "Clock":
        """Return a new clock with a share of the time that remains."""
        return Clock(self.left() * share if self.is_limited else None)
