"""Refusing graphs that an oracle would take too long for."""

import numbers
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from gsp import Instance, Oracle
from gsp_plugins.common.components import components_after


def positive(option: str, value: Any) -> Any:
    """Return an option's value if it is a positive number."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not float(value) > 0:
        raise ValueError(f"the option {option} must be a positive number, not {value!r}")
    return value


class SizeCappedOracle(Oracle):
    """An oracle with caps on the size of each component."""

    name: str
    instead = "auto"  # The oracle to suggest for larger graphs.

    def __init__(self, **caps: float) -> None:
        self._caps = {option: positive(option, cap) for option, cap in caps.items()}

    def check(self, instance: Instance, labels: Sequence[Hashable]) -> None:
        """Refuse a component with more than ``max_vertices`` or ``max_edges``."""
        counted = {"max_vertices": np.arange(instance.n), "max_edges": instance.edges[:, 0]}
        for option, cap in self._caps.items():
            if len(counted[option]) <= cap:
                continue
            size = int(np.bincount(components_after(instance)[counted[option]]).max())
            if size > cap:
                raise ValueError(
                    f"oracle {self.name!r} takes components of up to {cap} "
                    f"{option.removeprefix('max_')}, and this graph has one of {size}; "
                    f"{self._remedy(option, size)}"
                )

    def _remedy(self, option: str, size: int) -> str:
        return f"lift the limit with the oracle option {option}={size}, or use {self.instead!r}"
