"""One call into the library. Python waits in short turns, so that Ctrl-C and progress bars work."""

from __future__ import annotations

import contextlib
import ctypes
import json
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from . import library, limits
from .arrays import Array, to_arrow
from .errors import exception_for
from .options import DEFAULT_RESOURCES, Resources
from .progress import Progress

_TURN_MS = 25
_DTYPES: dict[int, np.dtype[Any]] = {
    ord(letter): np.dtype(name) for letter, name in {"C": "uint8", "i": "int32", "l": "int64", "g": "float64"}.items()
}
_LETTERS = {dtype: letter for letter, dtype in _DTYPES.items()}
_ARROW_TYPES = {letter: pa.from_numpy_dtype(dtype) for letter, dtype in _DTYPES.items()}
_SLOT_OFFSETS = [library.Exchange.arrays.offset + k * library.ARROW_ARRAY_BYTES for k in range(library.MAX_ARRAYS)]
_decode = json.JSONDecoder().raw_decode


class Reply(NamedTuple):
    info: dict[str, Any]
    arrays: list[Array]


def call(
    operation: str,
    inputs: Sequence[Array],
    resources: Resources = DEFAULT_RESOURCES,
    *,
    brief: bool = False,
    **arguments: Any,
) -> Reply:
    """Run an operation that answers once. A ``brief`` one starts on this thread, where nothing interrupts it."""
    (reply,) = replies(operation, inputs, resources, brief=brief, **arguments)
    return reply


@contextlib.contextmanager
def started(operation: str, inputs: Sequence[Array], **arguments: Any) -> Iterator[Callable[[], Reply]]:
    """Let an operation that answers once run meanwhile, and give the function that waits for it."""
    with contextlib.closing(replies(operation, inputs, ahead=True, **arguments)) as answers:
        next(answers)
        yield lambda: next(answers)


def replies(
    operation: str,
    inputs: Sequence[Array],
    resources: Resources = DEFAULT_RESOURCES,
    *,
    brief: bool = False,
    ahead: bool = False,
    **arguments: Any,
) -> Generator[Reply, Array | None, None]:
    """Yield each part of an operation's answer, then its last reply.

    An array sent to the generator is fed to the operation. Closing the generator cancels the call.
    With ``ahead``, an empty reply comes first, as soon as the call has started.
    """
    native = library.load()
    exchange = library.Exchange(wait_ms=0 if ahead else _TURN_MS)
    address = ctypes.addressof(exchange)
    bounds = {"threads": resources.threads, "max_memory": resources.memory_share}
    exchange.text = json.dumps({"operation": operation, "brief": brief, **bounds, "arguments": arguments}).encode()
    progress = Progress(resources.progress)
    try:
        # Held while Go may use them, so that it never drops the last reference to a Python object.
        lent = _lend(exchange, inputs)
        native.slinego_start(address)
        if ahead:
            exchange.wait_ms = _TURN_MS
            yield Reply({}, [])
        while True:
            info = _decode(exchange.text.decode())[0]
            if exchange.status == library.FAILED:
                raise exception_for(info, operation, arguments, resources)
            if exchange.status == library.DONE:
                progress.finish()
                yield Reply(info, _take_arrays(exchange))
                return
            if resources.stop is not None and resources.stop.is_set():
                raise InterruptedError("the call was stopped")
            if "stage" in info:
                progress.show(info["stage"], info["share"])
            chunk = None
            if exchange.status == library.PART:
                chunk = yield Reply(info, _take_arrays(exchange))
                limits.require_room_to_run()
            if not library.is_current(native):  # the consumer, or a signal handler, has forked
                raise library.InheritedError("this call belongs to the process that this one was forked from")
            if chunk is None:
                native.slinego_wait(address)
            else:
                lent = lent[-1:] + _lend(exchange, [chunk])
                native.slinego_feed(address)
    finally:
        if exchange.call and library.is_current(native):
            native.slinego_cancel(address)
        native.slinego_discard(address)
        progress.close()


def _lend(exchange: library.Exchange, inputs: Sequence[Array]) -> list[pa.Array]:
    exchange.formats = bytes([_LETTERS[values.dtype] for values in inputs])
    address, arrays = ctypes.addressof(exchange), [to_arrow(values) for values in inputs]
    with library.unforkable():
        for offset, array in zip(_SLOT_OFFSETS, arrays, strict=False):
            if len(array):
                array._export_to_c(address + offset)
    return arrays


def _take_arrays(exchange: library.Exchange) -> list[Array]:
    """Memory that Arrow imports is immutable, so the views are read-only."""
    address, arrays = ctypes.addressof(exchange), []
    with library.unforkable():
        for offset, letter in zip(_SLOT_OFFSETS, exchange.formats, strict=False):
            buffer = pa.Array._import_from_c(address + offset, _ARROW_TYPES[letter]).buffers()[1]
            arrays.append(np.frombuffer(buffer or b"", _DTYPES[letter]))
    return arrays
