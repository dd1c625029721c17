"""A file as a stream of bytes or of UTF-8, whatever compression and encoding it was saved with."""

from __future__ import annotations

import bz2
import codecs
import copy
import functools
import gzip
import itertools
import lzma
import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

import pyarrow as pa

from .._reading.columns import Wanted
from .._reading.tables import Cleaning

# Only a name: Windows has no such file, and on macOS opening it twice would share one position.
STDIN = Path("/dev/stdin")
_CHUNK_BYTES = 1 << 21
_SAMPLE_BYTES, _SAMPLE_LINES = 1 << 17, 1000
_COMPRESSED_SUFFIX = re.compile(r"\.(gz|gzip|bz2|zst|zstd|xz)$")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark starts the same way
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class Options(NamedTuple):
    format: str | None = None
    columns: Wanted = Wanted()
    header: bool | None = None
    delimiter: str | None = None
    comments: bool | None = None
    encoding: str | None = None
    cleaning: Cleaning = Cleaning()
    rows: str = "nodes"
    skip_columns: int = 0
    sheet: str | int | None = None
    format_given: bool = False


class Source:
    """Is read once, so a pipe works too. ``head`` is the start of its decompressed bytes."""

    def __init__(self, path: Path, chunks: Iterator[bytes], encoding: str | None = None) -> None:
        self.path, self._chunks, self._encoding = path, chunks, encoding
        self.name = _COMPRESSED_SUFFIX.sub("", path.name.lower())
        self.head = next(chunks, b"")
        self.facts: dict[str, str] = {}  # how it was read, for ``slinego info``
        self.samples: dict[Any, Any] = {}  # its first rows, by the way that they were split

    @classmethod
    def open(cls, path: Path, encoding: str | None) -> Source:
        return cls(path, iter(()) if path.is_dir() else _decompressed(path), encoding)

    def close(self) -> None:
        getattr(self._chunks, "close", lambda: None)()

    def fail(self, problem: str, line: int | None = None) -> NoReturn:
        raise ValueError(self._locate(problem, line)) from None

    def read_bytes(self) -> bytes:
        return b"".join([self.head, *self._chunks])

    def text_chunks(self) -> Iterator[bytes]:
        """Yield the text without its mark. Text in an unknown one-byte encoding passes unchanged."""
        return itertools.chain([self._text_head], self._text_rest)

    @functools.cached_property
    def sample(self) -> list[str]:
        """The first lines, without their ends."""
        head = self._text_head[:_SAMPLE_BYTES]
        lines = head.splitlines()
        if len(self._text_head) > _SAMPLE_BYTES and len(lines) > 1:
            lines.pop()
        if b"\0" in head:
            line = len(head[: head.index(b"\0") + 1].splitlines())
            self.fail("a NUL byte, so this is not a text file, or it is damaged; if it is UTF-16, give encoding=", line)
        return list(map(_decode_line, lines[:_SAMPLE_LINES]))

    def first_lines(self, count: int) -> Source:
        """Return a view whose sample is shorter, and so quicker to judge."""
        if count not in self.samples:
            self.samples[count] = view = copy.copy(self)
            view.sample, view.samples = self.sample[:count], {}
        return self.samples[count]

    @property
    def is_all_sampled(self) -> bool:
        return len(self._text_head) <= _SAMPLE_BYTES and len(self.sample) < _SAMPLE_LINES

    @functools.cached_property
    def _text_head(self) -> bytes:
        return next(self._text_rest, b"").removeprefix(codecs.BOM_UTF8)

    @functools.cached_property
    def _text_rest(self) -> Iterator[bytes]:
        chunks = itertools.chain([self.head], self._chunks)
        encoding = self._encoding or _marked_encoding(self.head)
        self.facts["encoding"] = encoding or "utf-8"
        return chunks if encoding is None else self._transcoded(chunks, encoding)

    def _transcoded(self, chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
        decoder, line = codecs.getincrementaldecoder(encoding)(), 1
        try:
            for chunk in chunks:
                text = decoder.decode(chunk)
                line += text.count("\n")
                yield text.encode()
            yield decoder.decode(b"", final=True).encode()
        except UnicodeError as error:
            if isinstance(error, UnicodeDecodeError):
                line += error.object[: error.start].count(b"\n")
            self.fail(f"the text is not valid {encoding}: the file is truncated, or needs another encoding=", line)

    def _locate(self, message: str, line: int | None) -> str:
        return f"{self.path}: {message}" if line is None else f"{self.path}, line {line}: {message}"


def _decode_line(line: bytes) -> str:
    try:
        return line.decode("utf-8-sig")
    except UnicodeDecodeError:
        return line.decode("cp1252", "replace")


def _marked_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    # UTF-16 without a mark: the separators, and most letters, have a zero byte on one side.
    even, odd, size = head[:1000:2].count(0), head[1:1000:2].count(0), len(head[:1000]) // 2
    if max(even, odd) > max(size // 4, 1) and min(even, odd) <= size // 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decompressed(path: Path) -> Iterator[bytes]:
    with open(0 if path == STDIN else path, "rb", closefd=path != STDIN) as file:
        magic = file.peek(10)[:10]
        stream: Any = file
        if magic.startswith(b"\x1f\x8b"):
            stream = gzip.GzipFile(fileobj=file)
        elif re.match(rb"BZh[1-9](1AY&SY|\x17rE8P)", magic):
            stream = bz2.BZ2File(file)
        elif magic.startswith(b"\xfd7zXZ\0"):
            stream = lzma.LZMAFile(file)  # noqa: SIM115 (it only wraps the file)
        elif re.match(rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", magic):
            stream = pa.CompressedInputStream(file, "zstd")
        try:
            while chunk := stream.read(_CHUNK_BYTES):
                yield chunk
        except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
            if stream is file:
                raise
            raise ValueError(f"{path}: the compressed file is truncated or damaged ({error})") from None
