"""What every step of one run shares: a seed, a clock and workers."""

import numbers
import secrets
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypeVar

import numpy as np

from gsp._engine.progress import Progress
from gsp._model.clock import Clock
from gsp._model.instance import Instance

Item = TypeVar("Item")
Result = TypeVar("Result")

_SEEDS = 2**32
_LOPSIDED = 0.6


def _mix(seed: int, tag: int) -> int:
    """Return a seed that looks unrelated to its neighbours (the finaliser of SplitMix64)."""
    bits = (seed * _SEEDS + tag + 0x9E3779B97F4A7C15) % 2**64
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64
    return (bits ^ bits >> 31) % _SEEDS


@dataclass(frozen=True)
class Run:
    """The `gsp.Context` that oracles get. It can be pickled, for workers in other processes."""

    seed: int
    clock: Clock
    n_jobs: int | None
    find_good_tree: Callable[[Instance, "Run"], tuple[np.ndarray, float]]
    progress: Progress = field(default_factory=Progress)
    share: float = 1.0

    def branch(self, tag: int, **changes: Any) -> Self:
        """Return the run of a subtask. Its seed depends on `tag`, never on timing."""
        return replace(self, seed=_mix(self.seed, tag), **changes)

    def among(self, sizes: list[int]) -> Self:
        """Return the run of several tasks: without workers, unless one dwarfs the rest."""
        is_lopsided = max(sizes, default=0) > _LOPSIDED * sum(sizes)
        return self if is_lopsided or self.n_jobs == 1 else replace(self, n_jobs=1)

    @property
    def workers(self) -> int:
        """How many tasks `map` runs at once."""
        if self.n_jobs == 1:
            return 1
        from joblib import effective_n_jobs

        return effective_n_jobs(self.n_jobs)

    def time_left(self) -> float:
        """Return the seconds until the time limit."""
        return self.clock.left()

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
        """Apply a function to each item, through joblib if there are workers and items."""
        items = list(items)
        if self.n_jobs == 1 or len(items) < 2:
            return [function(item) for item in items]
        from joblib import Parallel, delayed

        try:
            parallel = Parallel(n_jobs=self.n_jobs, prefer="threads")
            return list(parallel(delayed(function)(item) for item in items))
        except BaseException:
            self.clock.stop()  # Threads cannot be killed, but they watch the clock.
            raise

    def heuristic(self, instance: Instance) -> tuple[np.ndarray, float]:
        """Return the order and the cost of a good tree for a connected instance."""
        return self.find_good_tree(instance, replace(self, progress=Progress(), share=1.0))


def checked_seed(seed: Any) -> int:
    """Return the seed of a run: from any integer, or a fresh one for None."""
    if seed is None:
        return secrets.randbelow(_SEEDS)
    if not isinstance(seed, numbers.Integral):
        raise ValueError(f"seed must be an integer or None, not {seed!r}")
    return _mix(*divmod(int(seed), _SEEDS))


def checked_jobs(n_jobs: Any) -> int | None:
    """Return `n_jobs` if joblib understands it."""
    if n_jobs is not None and (not isinstance(n_jobs, numbers.Integral) or n_jobs == 0):
        raise ValueError(f"n_jobs must be a non-zero integer or None, not {n_jobs!r}")
    return None if n_jobs is None else int(n_jobs)
