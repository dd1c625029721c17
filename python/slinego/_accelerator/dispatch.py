"""Chooses between the native code and the original for each call, and keeps the score."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sized
from types import FunctionType, ModuleType
from typing import Any, NamedTuple

import numpy as np

from .._native import library, limits
from .originals import Originals

_KNOWN = {"hypernetx": "2.4", "xgi": "0.10", "hypergraphx": "1.8"}
_REPORTED_FROM = 1000
_REPORTED_AS = {"__init__": "Hypergraph", "_construct_hyp_from_stores": "derived Hypergraph"}

strict = False
# Calls by (name, reason). The reason is None for a native call.
tally: Counter[tuple[str, str | None]] = Counter()


class Fallback(Exception):
    """Native code raises this, before it changes anything, where it cannot promise the same answer."""

    def __init__(self, reason: str, resume: Callable[..., Any] | None = None) -> None:
        super().__init__(reason)
        self.resume = resume  # stands for the original, if a part of its work is done


class Context(NamedTuple):
    library: Any
    original: Callable[..., Any]


class Dispatcher:
    """``native`` takes a Context, then the arguments of the function that it stands for."""

    def __init__(self, package: ModuleType, native: Callable[..., Any], original: FunctionType) -> None:
        self._name, self._native, self._context = original.__name__, native, Context(package, original)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        reason = None
        try:
            require_library()
            require_version(self._context.library)
            return self._native(self._context, *arguments, **keywords)
        except Fallback as fallback:
            reason = str(fallback)
        finally:
            tally[self._name, reason] += 1
        if strict:
            raise RuntimeError(
                f"{self._name} cannot run natively, and accelerate(strict=True) forbids a fallback: {reason}"
            )
        return self._context.original(*arguments, **keywords)


class Step(Dispatcher):
    """Stands for construction and what is built on it. A fallback is never an error, and toy calls keep no score."""

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        constructs, reason = self._name == "__init__", None
        subject = arguments[1] if constructs else getattr(arguments[0], "_E", None)
        counts = isinstance(subject, Sized) and getattr(subject, "ndim", 1) > 0 and len(subject) >= _REPORTED_FROM
        try:
            require_version(self._context.library)
            return self._native(self._context, *arguments, **keywords)
        except Fallback as fallback:
            reason, original = str(fallback), fallback.resume or self._context.original
        finally:
            if counts:
                tally[_REPORTED_AS.get(self._name, self._name), reason] += 1
        return original(*arguments, **keywords)


def is_known(package: Any) -> bool:
    return str(getattr(package, "__version__", "?")).startswith(_KNOWN[package.__name__] + ".")


def require_version(package: Any) -> None:
    if not is_known(package):
        name = package.__name__
        raise Fallback(f"unknown {name} version {getattr(package, '__version__', '?')} (known: {_KNOWN[name]}.x)")


def require_originals(bypassed: Originals, root: Any) -> None:
    if name := bypassed.replaced(root):
        raise Fallback(f"the program has replaced {name}")


def require_original_methods(base: type, H: Any, bypassed: Originals) -> None:
    """A method can be overridden on the class, on a subclass, or on the object."""
    kind = type(H)
    if not isinstance(H, base):
        raise Fallback(f"the argument is a {kind.__name__}, not {base.__module__.partition('.')[0]}'s Hypergraph")
    own = vars(H)
    on_object = [name for name in bypassed.paths if name in own and not isinstance(getattr(kind, name), property)]
    if name := on_object[0] if on_object else bypassed.replaced(kind):
        raise Fallback(f"{kind.__name__} overrides {name}")


def require_s(s: Any) -> int:
    if isinstance(s, bool) or not isinstance(s, (int, np.integer)) or s < 1:
        raise Fallback("s is not a positive integer")
    return min(int(s), 2**31)


def require_library() -> None:
    try:
        library.load()
    except library.ForkError:
        raise Fallback("this forked process could not load a copy of slinego; start it with 'spawn'") from None
    except limits.ThreadLimitError:
        raise Fallback("too few threads are left for the Go runtime") from None
    except MemoryError:
        raise Fallback("the address-space limit is too low for the Go runtime") from None
