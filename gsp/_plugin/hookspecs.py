"""Every hook that a plugin can implement.

A plugin is a module named by an entry point of the group ``gsp``, whose functions are marked
with `gsp.hookimpl`. It is imported when gsp first needs any plugin, so it should import heavy
libraries inside its functions. The built-in plugins arrive the same way.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import pluggy

from gsp._model.instance import Instance
from gsp._plugin.backend import Backend
from gsp._plugin.file_format import FileFormat
from gsp._plugin.oracle import Oracle

PROJECT = "gsp"

_hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


@_hookspec
def gsp_oracles() -> Mapping[str, Callable[..., Any] | Oracle]:
    """Return oracles by name: anything that ``oracle=`` takes, or a function that builds one.

    The keyword parameters of a class or function are the oracle's options, and the first line
    of its docstring is what `gsp.oracles` shows.
    """
    raise NotImplementedError


@_hookspec
def gsp_backends() -> Mapping[str, Backend]:
    """Return graph backends by name. The first that accepts a graph reads it."""
    raise NotImplementedError


@_hookspec
def gsp_formats() -> Mapping[str, FileFormat]:
    """Return formats of graph files by name, for `gsp.read_graph` and the command."""
    raise NotImplementedError


@_hookspec
def gsp_bounds() -> Mapping[str, Callable[[Instance], Iterator[float]]]:
    """Return methods for `DecisionTree.lower_bound` by name.

    A method is a generator. It gets a connected instance with some weight and cost, and yields
    numbers that are provably at most its optimum, one after each short, deterministic piece of
    work. It yields nothing for an instance that does not suit it.

    A ``queryable`` mask or a ``resolution`` changes the optimum, so a method gets an instance
    that ``has_limits`` only if it has the attribute ``honours_limits = True``. With
    ``takes_workers = True`` it gets a second argument, which has ``map`` and ``time_left``.
    """
    raise NotImplementedError
