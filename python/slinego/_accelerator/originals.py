"""Tells a library's own functions from those that the program has put in their place, which must be the ones to run."""

from __future__ import annotations

import operator
from typing import Any

_LIBRARIES = ("hypernetx", "xgi", "hypergraphx", "networkx")


def is_original(attribute: Any, name: str) -> bool:
    """What the switch itself has added counts too. A wrapper can copy ``__module__``, but not ``__globals__``."""
    function = attribute.fget if isinstance(attribute, property) else attribute
    module = getattr(function, "__globals__", {}).get("__name__", type(function).__module__)
    package = module.partition(".")[0]
    return package == "slinego" or (package in _LIBRARIES and getattr(function, "__name__", None) == name)


class Originals:
    """Functions that native code bypasses, by their dotted paths from a class or a module."""

    def __init__(self, *paths: str) -> None:
        self.paths = paths
        self._find, self._accepted = operator.attrgetter(*paths), ()

    def replaced(self, root: Any) -> str | None:
        """Name one that is not the library's own. It is quick while they are the same as the last time."""
        try:
            found = self._find(root) if len(self.paths) > 1 else (self._find(root),)
        except AttributeError as error:
            return error.name
        if found != self._accepted:
            for path, attribute in zip(self.paths, found, strict=True):
                if not is_original(attribute, path.rpartition(".")[2]):
                    return path
            self._accepted = found
        return None
