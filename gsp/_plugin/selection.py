"""Turning the ``oracle=`` argument, in any of its forms, into one kind of object."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from gsp._model.instance import Instance
from gsp._model.problem import Problem
from gsp._plugin.oracle import BulkOracle, Context, OracleError, OutOfTime
from gsp._plugin.registry import collect

FAST_ORACLE = "multilevel"


@dataclass(frozen=True)
class _FunctionOracle:
    function: Callable[..., Any]
    takes_context: bool
    fast: bool
    honours_limits: bool

    def cut(self, instance: Instance, context: Context) -> Any:
        return (
            self.function(instance, context=context)
            if self.takes_context
            else self.function(instance)
        )


@dataclass(frozen=True)
class NamedOracle:
    """An oracle with the name that errors blame."""

    name: str
    oracle: Any

    @property
    def fast(self) -> bool:
        """Whether it may finish a first tree after the time limit."""
        return bool(getattr(self.oracle, "fast", False))

    @property
    def honours_limits(self) -> bool:
        """Whether its ``tree_factor`` holds on an instance with limits."""
        return bool(getattr(self.oracle, "honours_limits", False))

    @property
    def in_bulk(self) -> BulkOracle | None:
        """Itself, if it takes many components at once. A user's subclass may cut differently."""
        return self.oracle if self.is_built_in and isinstance(self.oracle, BulkOracle) else None

    @property
    def is_built_in(self) -> bool:
        """Whether it is one of gsp's own, none of which reads labels."""
        return type(self.oracle).__module__.startswith("gsp_plugins.")

    def offers(self, method: str) -> bool:
        """Say whether it has an optional method."""
        return callable(getattr(self.oracle, method, None))

    def call(self, method: str, *arguments: Any) -> Any:
        """Call one of its methods, and name it in whatever goes wrong."""
        try:
            result = getattr(self.oracle, method)(*arguments)
            return list(result) if inspect.isgenerator(result) else result
        except (OutOfTime, MemoryError):
            raise
        except Exception as error:
            if method == "check" and isinstance(error, ValueError | ImportError):
                raise
            message = f"oracle {self.name!r} raised {type(error).__name__}: {error}"
            raise OracleError(message) from error

    def checked_instance(self, problem: Problem) -> Instance:
        """Let it refuse the input, and return the instance that it is to be asked about."""
        instance = problem.instance if self.is_built_in else problem.labelled_instance()
        if self.offers("check"):
            self.call("check", instance, problem.instance_labels)
        return instance

    def wrong(self, reason: str) -> OracleError:
        """Return the error for a bad answer."""
        return OracleError(f"oracle {self.name!r} answered wrongly: {reason}")


def _parameters(function: Callable[..., Any]) -> list[inspect.Parameter]:
    try:
        return list(inspect.signature(function).parameters.values())
    except ValueError:  # Some built-in functions have no signature.
        return []


def _check_options(
    name: str, parameters: list[inspect.Parameter], options: Mapping[str, Any]
) -> None:
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters):
        return
    known = [each.name for each in parameters if each.kind is not each.VAR_POSITIONAL]
    for option in options:
        if option not in known:
            listed = f"its options are {', '.join(known)}" if known else "it takes none"
            raise ValueError(f"unknown option {option!r} for oracle {name!r}; {listed}")


def _from_factory(
    name: str, factory: Callable[..., Any], options: Mapping[str, Any]
) -> NamedOracle:
    if options:
        _check_options(name, _parameters(factory), options)
    try:
        return NamedOracle(name, factory(**options))
    except (ValueError, ImportError):
        raise
    except Exception as error:
        raise OracleError(f"oracle {name!r} could not be created: {error!r}") from error


def _from_function(
    name: str, function: Callable[..., Any], options: Mapping[str, Any]
) -> NamedOracle:
    extra = _parameters(function)[1:]
    _check_options(name, [each for each in extra if each.name != "context"], options)
    takes_context = any(each.name == "context" for each in extra)
    flags = (bool(getattr(function, flag, False)) for flag in ("fast", "honours_limits"))
    return NamedOracle(name, _FunctionOracle(partial(function, **options), takes_context, *flags))


def _from_object(name: str, oracle: Any, options: Mapping[str, Any]) -> NamedOracle:
    if options:
        raise ValueError(f"oracle {name!r} is already built; give the options to its class")
    return NamedOracle(name, oracle)


def _from_offer(name: str, offer: Any, options: Mapping[str, Any]) -> NamedOracle:
    """A function is itself the oracle if its first parameter is left for the instance to fill."""
    if not isinstance(offer, type) and hasattr(offer, "cut"):
        return _from_object(name, offer, options)
    first = None if isinstance(offer, type) else next(iter(_parameters(offer)), None)
    is_open = first is not None and first.default is first.empty and first.name not in options
    if is_open and first is not None and first.kind <= first.POSITIONAL_OR_KEYWORD:
        return _from_function(name, offer, options)
    return _from_factory(name, offer, options)


def select_oracle(oracle: Any, options: Mapping[str, Any] | None = None) -> NamedOracle:
    """Return the oracle for a registered name, an object, a class or a plain function."""
    if options is not None and not isinstance(options, Mapping):
        raise TypeError(f"oracle_options must be a mapping, not {type(options).__name__}")
    options = options or {}
    if isinstance(oracle, str):
        factories = collect("gsp_oracles")
        if oracle not in factories:
            raise ValueError(f"unknown oracle {oracle!r}; the oracles are {', '.join(factories)}")
        return _from_offer(oracle, factories[oracle], options)
    if isinstance(oracle, type) and hasattr(oracle, "cut"):
        return _from_factory(oracle.__name__, oracle, options)
    if hasattr(oracle, "cut"):
        return _from_object(str(getattr(oracle, "name", type(oracle).__name__)), oracle, options)
    if callable(oracle):
        return _from_function(getattr(oracle, "__name__", None) or repr(oracle), oracle, options)
    raise TypeError(
        f"oracle must be a name, an object with a cut method or a function, not {oracle!r}"
    )


@cache
def fast_oracle() -> NamedOracle:
    """Return the oracle that finishes and improves the trees of the others."""
    return select_oracle(FAST_ORACLE)
