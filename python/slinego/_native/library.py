"""Loads the shared library on first use, and a copy of it in each forked child, since the Go runtime does not
survive a fork."""

from __future__ import annotations

import ctypes
import os
import sys
import threading
import warnings
from pathlib import Path

from . import limits

if sys.platform == "linux":
    from .linux import load_copy
else:
    from .unlimited import load_copy

MAX_ARRAYS = 16
ARROW_ARRAY_BYTES = 80
DONE, PART, PENDING, FAILED = range(4)

_PATH = Path(__file__).with_name("libslinego.dll" if sys.platform == "win32" else "libslinego.so")
_SIMD = ("go", "neon", "avx2", "avx512")  # a processor that lacks the chosen one uses its best


class Exchange(ctypes.Structure):
    """``struct slinego_exchange`` of pybind/slinego.h. ctypes zeroes it."""

    _fields_ = (
        ("call", ctypes.c_size_t),
        ("wait_ms", ctypes.c_int32),
        ("status", ctypes.c_int32),
        ("formats", ctypes.c_char * (MAX_ARRAYS + 8)),
        ("text", ctypes.c_char * 2048),
        ("arrays", ctypes.c_uint64 * (MAX_ARRAYS * ARROW_ARRAY_BYTES // 8)),
    )


class ForkError(RuntimeError):
    """The library was loaded before this process was forked, and a copy of it could not be."""


class InheritedError(RuntimeError):
    """A call was begun before this process was forked."""


_library: ctypes.CDLL | None = None
_owner: int | None = None
_first_owner: int | None = None  # of the file itself, which a process can load only once
_copies = 0  # loaded by this process and its ancestors
_lock = threading.RLock()


def unforkable() -> threading.RLock:
    """A fork waits while this is held. Arrow's allocator has locks that a child would find shut for good."""
    return _lock


def is_current(library: ctypes.CDLL) -> bool:
    return library is _library and _owner == os.getpid()


def load() -> ctypes.CDLL:
    global _library, _owner
    if _library is not None and _owner == os.getpid():
        limits.require_room_to_run()
        return _library
    with _lock:
        if _library is None or _owner != os.getpid():
            _library, _owner = _start(), os.getpid()
    return _library


def _start() -> ctypes.CDLL:
    if not _PATH.exists():
        raise ImportError(f"{_PATH} is missing: build it with 'pip install .' in slinego's source folder")
    if (simd := os.environ.get("SLINEGO_SIMD", "")) and simd not in _SIMD:
        warnings.warn(f"SLINEGO_SIMD={simd!r:.40} is ignored: the choices are {', '.join(_SIMD)}", stacklevel=1)
    given = os.environ.get("GOMAXPROCS", "")
    allowed = limits.affordable_cores(int(given) if given.isdecimal() and int(given) else limits.cores())
    with limits.keeping_the_file_limit():
        library = _declare(_open())
        library.slinego_configure(allowed, (simd if simd in _SIMD else _SIMD[-1]).encode())
    return library


def _open() -> ctypes.CDLL:
    global _copies, _first_owner
    _first_owner = _first_owner or os.getpid()
    if _first_owner == os.getpid():
        return ctypes.CDLL(str(_PATH))
    _copies += 1
    try:
        return load_copy(_PATH, _copies)
    except OSError as error:
        _copies -= 1
        raise ForkError(
            "slinego cannot run in this process, which was forked after slinego was used. The Go runtime does not "
            f"survive a fork, and a second copy could not be loaded ({error}): start processes with 'spawn', as in "
            "multiprocessing.get_context('spawn')"
        ) from error


def _declare(library: ctypes.CDLL) -> ctypes.CDLL:
    for name in ("start", "wait", "feed", "cancel", "discard"):
        function = getattr(library, f"slinego_{name}")
        function.argtypes, function.restype = (ctypes.c_void_p,), None
    library.slinego_live_buffers.restype = ctypes.c_int64
    return library


def _disown() -> None:
    """The process id alone would not do: a dead ancestor's can be used again."""
    global _lock, _owner, _first_owner
    _lock, _owner, _first_owner = threading.RLock(), None, _first_owner and -1


if sys.platform != "win32":
    # A fork waits for a load to finish, and never inherits half of one.
    os.register_at_fork(before=lambda: _lock.acquire(), after_in_parent=lambda: _lock.release(), after_in_child=_disown)
