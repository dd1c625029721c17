"""A file as a stream of bytes or of UTF-8, whatever compression and encoding it was saved with."""

from __future__ import annotations

import codecs
import copy
import functools
import itertools
import re
from collections.abc import Iterator
from pathlib import Path, PurePath
from typing import Any, NoReturn

from .._reading.doubts import current, doubt
from .streams import CHUNK_BYTES, STDIN, as_stream, decompressed, from_path

# The parser takes one byte between cells, so this one stands in for a longer delimiter.
STAND_IN = "\x1f"
_SAMPLE_BYTES, _SAMPLE_LINES = 1 << 17, 1000
_COMPRESSED_SUFFIX = re.compile(r"\.(gz|gzip|bz2|zst|zstd|xz)$")
_NOTES = re.compile(r"(readme|licen[cs]e)(\.\w+)?", re.IGNORECASE)
NAMELESS = "the open file"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark starts the same way
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class Source:
    """Is read once, so a pipe works too. ``head`` is the start of its decompressed bytes."""

    def __init__(self, path: Path, chunks: Iterator[bytes], encoding: str | None = None, mark: str = "") -> None:
        self.path, self._chunks, self._encoding = path, chunks, encoding
        self.mark = mark  # starts the comments, if the user chose one
        self.name, self.head, self.facts = plain_name(path.name), next(chunks, b""), current().facts
        self.stored_size: int | None = None  # of the regular file that it comes from
        self.is_plain_file = False  # that file holds just these bytes
        self.samples: dict[Any, Any] = {}  # its first rows, by the way that they were split

    @classmethod
    def open(cls, given: Any, encoding: str | None, mark: str = "") -> Source:
        """Take a path, or an open file, which is left open."""
        if not isinstance(given, Path):
            path, first = Path(title_of(given)), given.read(CHUNK_BYTES)
            chunks = itertools.chain([first], iter(lambda: given.read(CHUNK_BYTES), first[:0]))
            if isinstance(first, str):
                return cls(path, (text.encode(errors="surrogateescape") for text in chunks), None, mark)
            return cls(path, decompressed(as_stream(chunks), path), encoding, mark)
        source = cls(given, iter(()) if given.is_dir() else from_path(given), encoding, mark)
        if given != STDIN and given.is_file():
            with open(given, "rb") as file:
                source.stored_size, source.is_plain_file = given.stat().st_size, file.read(16) == source.head[:16]
        return source

    def followed_by(self, chunks: Iterator[bytes], is_text: bool = False) -> Source:
        """Make a source of what is worked out from this one. Text is UTF-8 by then."""
        source = Source(self.path, chunks, None if is_text else self._encoding, self.mark)
        source.name, source.stored_size = self.name, self.stored_size
        return source

    def close(self) -> None:
        getattr(self._chunks, "close", lambda: None)()

    def fail(self, problem: str, line: int | None = None) -> NoReturn:
        raise ValueError(f"{self.path}{'' if line is None else f', line {line}'}: {problem}") from None

    def chunks(self) -> Iterator[bytes]:
        return itertools.chain([self.head], self._chunks)

    def read_bytes(self) -> bytes:
        return b"".join(self.chunks())

    def text_chunks(self) -> Iterator[bytes]:
        """Yield the text without its mark. Text in an unknown one-byte encoding passes unchanged."""
        return itertools.chain([self._text_head], self._text_rest)

    def with_stand_in(self, delimiter: str) -> Source:
        def replaced(mark: bytes, held: bytes = b"") -> Iterator[bytes]:
            for chunk in self.text_chunks():
                if STAND_IN.encode() in chunk:
                    self.fail("it holds the control character 1F: give a delimiter= of one character")
                chunk = (held + chunk).replace(mark, STAND_IN.encode())
                held = next(mark[:k] for k in reversed(range(len(mark))) if chunk.endswith(mark[:k]))
                yield chunk.removesuffix(held)  # a delimiter may go on in the next chunk
            yield held

        self.facts["delimiter"] = repr(delimiter)
        return self.followed_by(replaced(delimiter.encode()), is_text=True)

    def decoded(self, texts: list[bytes], line: int) -> list[str]:
        """Read what is not UTF-8 as Windows-1252. Labels are too little text to tell one code page from another."""
        try:
            found = [text.decode("cp1252") for text in texts]
        except UnicodeDecodeError:
            self.fail("the text is neither UTF-8 nor Windows-1252: give encoding=", line)
        word = re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", next((x for x in found if not x.isascii()), ""))
        if word and self.facts.get("encoding") != "cp1252":
            self.facts["encoding"] = "cp1252"
            doubt(
                f"is not UTF-8, and is read as Windows-1252, which gives {word[0]!r}: give encoding='cp1252' if that "
                "is right, or another, such as encoding='cp1250' for Central Europe or encoding='cp1251' for Cyrillic"
            )
        return found

    @functools.cached_property
    def sample(self) -> list[str]:
        """The first lines, without their ends. Those that have the user's mark are blank, and are not counted."""
        mark = self.mark.encode()
        opening = mark and re.match(rb"(?:%s.*\n)*" % re.escape(mark), self._text_head)
        head = self._text_head[: _SAMPLE_BYTES + (opening.end() if opening else 0)]
        lines = head.splitlines()
        if len(self._text_head) > len(head) and len(lines) > 1:
            lines.pop()
        if b"\0" in head:
            is_wide = head.count(b"\n") in (head.count(b"\n\0"), head.count(b"\0\n")) and b"\n" in head
            problem = (
                "a NUL byte, so this is not text, or it is damaged" + "; if it is UTF-16, give encoding=" * is_wide
            )
            self.fail(problem, len(head[: head.index(b"\0") + 1].splitlines()))
        lines = lines[: _SAMPLE_LINES + (opening[0].count(b"\n") if opening else 0)]
        return ["" if mark and line.lstrip(b" \t").startswith(mark) else _decode_line(line) for line in lines]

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
        encoding = self._encoding or _marked_encoding(self.head)
        self.facts.setdefault("encoding", encoding or "utf-8")
        return self.chunks() if encoding is None else self._transcoded(self.chunks(), encoding)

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


def title_of(given: Any) -> str:
    name = given if isinstance(given, Path) else getattr(given, "name", None)
    return str(Path(name)) if isinstance(name, (str, Path)) and name else NAMELESS


def plain_name(name: str) -> str:
    return _COMPRESSED_SUFFIX.sub("", name.lower())


def is_data(name: str | PurePath) -> bool:
    """Pass over what systems and tools leave in a folder or an archive, and its notes."""
    parts = PurePath(name).parts
    return not any(part.startswith((".", "_")) for part in parts) and not _NOTES.fullmatch("".join(parts[-1:]))


def data_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file() and is_data(path.relative_to(folder)))


def _decode_line(line: bytes) -> str:
    try:
        return line.decode().removeprefix("\ufeff")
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
