"""Finding plugins through their entry points, once, on first use."""

import inspect
from collections.abc import Mapping
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from typing import Any

import pluggy

from gsp._model.notices import warn
from gsp._plugin import hookspecs

_OWN_DISTRIBUTION = "gsp-plugins"


def _own_first(entry: EntryPoint) -> tuple[bool, str]:
    return entry.dist is None or entry.dist.name != _OWN_DISTRIBUTION, entry.name


def _register(manager: pluggy.PluginManager, entry: EntryPoint) -> None:
    plugin = entry.load()
    try:
        manager.register(plugin, name=f"{entry.name} ({entry.value})")
        manager.check_pending()  # Nothing else catches a misspelt hook.
    except pluggy.PluginValidationError:
        if manager.is_registered(plugin):
            manager.unregister(plugin)
        raise


@cache
def _manager() -> pluggy.PluginManager:
    manager = pluggy.PluginManager(hookspecs.PROJECT)
    manager.add_hookspecs(hookspecs)
    for entry in sorted(entry_points(group=hookspecs.PROJECT), key=_own_first):
        try:
            _register(manager, entry)
        except Exception as error:
            warn(f"the plugin {entry.name!r} ({entry.value}) failed to load: {error!r}")
    return manager


@cache
def collect(hook: str) -> Mapping[str, Any]:
    """Return what the plugins offer through a hook, by name. The first to use a name keeps it.

    Implementations are called one by one, so that a broken one does not take the others down.
    """
    offers: dict[str, Any] = {}
    # The order of registration puts the built-in plugins first, whatever `trylast` asks for.
    turn = {name: place for place, (name, _) in enumerate(_manager().list_name_plugin())}
    implementations = getattr(_manager().hook, hook).get_hookimpls()
    for implementation in sorted(implementations, key=lambda each: turn[each.plugin_name]):
        plugin = implementation.plugin_name
        try:
            offered = dict(implementation.function())
        except Exception as error:
            warn(f"the plugin {plugin} failed in {hook}: {error!r}")
            continue
        for name, offer in offered.items():
            if offers.setdefault(name, offer) is not offer:
                warn(f"the plugin {plugin} offers {name!r}, but that name is taken; it is ignored")
    return offers


def oracles() -> dict[str, str]:
    """Return the registered oracles.

    Returns
    -------
    dict
        From each name that ``oracle=`` accepts to a one-line description.

    Examples
    --------
    >>> import gsp
    >>> "multilevel" in gsp.oracles()
    True
    """
    return {  # Not ``inspect.getdoc``, which would describe a class by its base.
        name: inspect.cleandoc(factory.__doc__ or "").partition("\n")[0]
        for name, factory in collect("gsp_oracles").items()
    }
