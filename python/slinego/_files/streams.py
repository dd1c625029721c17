"""The bytes of a file in chunks, without its compression."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pyarrow as pa

# Only a name: Windows has no such file, and on macOS opening it twice would share one position.
STDIN = Path("/dev/stdin")
CHUNK_BYTES = 1 << 21


def from_path(path: Path) -> Iterator[bytes]:
    with open(0 if path == STDIN else path, "rb", closefd=path != STDIN) as file:
        yield from decompressed(file, path)


def decompressed(file: Any, path: Path) -> Iterator[bytes]:
    magic, stream = file.peek(10)[:10], file
    if magic.startswith(b"\x1f\x8b"):
        stream = gzip.GzipFile(fileobj=file, mode="rb")
    elif re.match(rb"BZh[1-9](1AY&SY|\x17rE8P)", magic):
        stream = bz2.BZ2File(file)
    elif magic.startswith(b"\xfd7zXZ\0"):
        stream = lzma.LZMAFile(file)  # noqa: SIM115 (it only wraps the file)
    elif re.match(rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", magic):
        stream = pa.CompressedInputStream(file, "zstd")
    try:
        while chunk := stream.read(CHUNK_BYTES):
            yield chunk
    except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
        if stream is file:
            raise
        raise ValueError(f"{path}: the compressed file is truncated or damaged ({error})") from None


def as_stream(chunks: Iterator[bytes]) -> io.BufferedReader:
    class Raw(io.RawIOBase):
        rest = memoryview(b"")

        def readable(self) -> bool:
            return True

        def readinto(self, buffer: Any) -> int:
            self.rest = self.rest or memoryview(next(chunks, b""))
            size = min(len(buffer), len(self.rest))
            buffer[:size], self.rest = self.rest[:size], self.rest[size:]
            return size

    return io.BufferedReader(Raw())
