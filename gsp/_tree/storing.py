"""Saving, pickling and copying, which decision trees and isolation plans do alike."""

import copy
import os
from typing import Any, Generic, Self, TypeVar

from gsp._storage.document import write_tree
from gsp._storage.fields import Saved, SavedPlan, check_version, fields_of, saved_in

Contents = TypeVar("Contents", Saved, SavedPlan)


class Storable(Generic[Contents]):
    """A result whose constructor takes what `_saved` returns."""

    def __init__(self, *contents: Any) -> None:
        raise NotImplementedError

    def _saved(self) -> Contents:
        raise NotImplementedError

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it, with its graph, as JSON for `gsp.load`. The file is replaced atomically.

        Raises
        ------
        ValueError
            Before anything is written, if a label is not a string, an integer, a float, a numpy
            scalar or a tuple of these.

        Examples
        --------
        >>> import gsp, networkx as nx
        >>> gsp.solve(nx.path_graph(7)).save("path.json")
        """
        write_tree(path, self._saved())

    def __getstate__(self) -> dict[str, Any]:
        """Pickle the fields of the saved format, so that no pickle names a private class."""
        return fields_of(self._saved())

    def __setstate__(self, fields: dict[str, Any]) -> None:
        check_version(fields["version"], "this pickle")
        type(self).__init__(self, *saved_in(fields))

    def __copy__(self) -> Self:
        """A copy also keeps the attributes that are not saved."""
        return type(self)(*self._saved())

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        return type(self)(*copy.deepcopy(self._saved(), memo))


def contents_of(result: Storable[Contents]) -> Contents:
    """Return what a tree or a plan is made of, for the layers of gsp above this one."""
    return result._saved()
