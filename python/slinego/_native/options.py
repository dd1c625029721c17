"""Checks the arguments that many functions share."""

from __future__ import annotations

import importlib
import math
import numbers
import operator
import re
import sys
import threading
from collections.abc import Collection
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

MAX_COUNT = 2**31 - 1
_MAX_THREADS = 4096
_MAX_BYTES = 2**62
_SIZE = re.compile(r"\s*(\d+\.?\d*|\.\d+)\s*(?:([kmgt])(i?))?b?\s*", re.IGNORECASE)


class Resources(NamedTuple):
    """What a call may use. Zero leaves the choice to the library."""

    threads: int = 0
    max_memory: int = 0
    progress: bool | None = None
    stop: threading.Event | None = None  # for calls off the main thread, which Ctrl-C does not reach
    sharers: int = 1  # so many calls run at once, and each gets its share of max_memory

    @property
    def memory_share(self) -> int:
        return -(-self.max_memory // self.sharers)


DEFAULT_RESOURCES = Resources()


def check_resources(threads: int | None, max_memory: int | str | None, progress: bool | None) -> Resources:
    return Resources(
        0 if threads is None else check_integer("threads", threads, 1, _MAX_THREADS),
        0 if max_memory is None else _check_size(max_memory),
        None if progress is None else check_flag("progress", progress),
    )


def check_integer(name: str, value: Any, least: int, most: int | None = None) -> int:
    if isinstance(value, (bool, np.bool_)) or not hasattr(type(value), "__index__"):
        raise TypeError(f"{name} must be an integer, not {type(value).__name__} {value!r:.40}")
    number = operator.index(value)
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    if most is not None and number > most:
        raise ValueError(f"{name} must be at most {most}, not {number}")
    return number


def check_real(name: str, value: Any, below: float = math.inf) -> float:
    """Return a number that is at least 0."""
    if isinstance(value, bool) or not isinstance(value, (numbers.Real, Decimal)):
        raise TypeError(f"{name} must be a number, not {type(value).__name__} {value!r:.40}")
    if not 0 <= float(value) < below:
        limit = "finite" if below == math.inf else f"below {below}"
        raise ValueError(f"{name} must be at least 0 and {limit}, not {value!s:.40}")
    return float(value)


def check_seed(seed: Any) -> int:
    return check_integer("seed", seed, 0, 2**64 - 1)


def check_s(s: Any, name: str = "s") -> int:
    """Return s for the library. No hyperedge is larger than MAX_COUNT, so every larger s is alike."""
    return min(check_integer(name, s, 1), MAX_COUNT + 1)


def check_flag(name: str, value: Any) -> bool:
    if isinstance(value, (int, np.integer, np.bool_)) and value in (0, 1):
        return bool(value)
    raise TypeError(f"{name} must be True or False, not {value!r:.40}")


def check_choice(name: str, value: Any, choices: Collection[str | None]) -> None:
    if not (value is None or isinstance(value, str)) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r:.40}")


def require(module: str, purpose: str) -> Any:
    """Import an optional dependency."""
    package = module.partition(".")[0]
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] != package:
            raise
        raise ModuleNotFoundError(f"{purpose} needs {package}: pip install {package}", name=package) from error


def is_instance(data: Any, module: str, name: str) -> bool:
    """Test for a class without importing its package: if that is not loaded, data is no instance."""
    return isinstance(data, getattr(sys.modules.get(module), name, ()))


def _check_size(size: Any) -> int:
    if isinstance(size, str):
        match = _SIZE.fullmatch(size)
        if match is None:
            raise ValueError(
                f"max_memory must be a number of bytes or a size such as '2GB' or '512MiB', not {size!r:.40}"
            )
        number, prefix, binary = match.groups()
        size = float(number) * (1024 if binary else 1000) ** (" kmgt".index(prefix.lower()) if prefix else 0)
    if isinstance(size, float):
        if size != size:
            raise ValueError("max_memory must be a number of bytes, not NaN")
        size = int(max(-_MAX_BYTES, min(size, _MAX_BYTES)))
    return min(check_integer("max_memory", size, 1), _MAX_BYTES)
