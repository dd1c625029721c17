"""Zip and tar archives of one file, within limits on what they unpack to. Nothing is written to disk."""

from __future__ import annotations

import io
import tarfile
import zipfile
from collections.abc import Iterator

from .signatures import refuse_binary
from .source import Source, is_data, plain_name
from .streams import as_stream, decompressed

# An archive may unpack to so many times its own size, but always to the first of these and never past the second.
_MOST_RATIO, _ALWAYS_ALLOWED, _LARGEST = 200, 64 << 20, 16 << 30
_MOST_ENTRIES = 1000


def unpacked(source: Source, is_inside: bool = False) -> Source:
    """Return the file inside, or the source itself if it is no archive. A workbook is none, but has the same limits."""
    refuse_binary(source)
    is_zip = source.head.startswith((b"PK\x03\x04", b"PK\x05\x06"))
    if not is_zip and not (source.head[257:262] == b"ustar" and b"\0" in source.head[:265]):
        return source
    names: list[str] = []  # of the files inside, as the unpacking finds them
    chunks = _from_zip(source, names) if is_zip else _from_tar(source, names)
    member = source.followed_by(_within_limit(source, _blamed(source, chunks)))
    if not names:
        return source
    if is_inside:
        source.fail("this is an archive inside an archive, and one level is the most: unpack it")
    source.facts["member"], member.name = repr(names[0]), plain_name(names[0].rpartition("/")[2])
    return unpacked(member, is_inside=True)


def _from_zip(source: Source, names: list[str]) -> Iterator[bytes]:
    if not source.is_plain_file:
        source.head = b"".join(_within_limit(source, source.chunks()))
        source.stored_size = source.stored_size or len(source.head)
    with zipfile.ZipFile(source.path if source.is_plain_file else io.BytesIO(source.head)) as archive:
        _check_size(source, sum(entry.file_size for entry in archive.infolist()))
        if "[Content_Types].xml" not in archive.namelist():
            names += (name for name in archive.namelist() if is_data(name) and not name.endswith("/"))
            _require_one(source, names)
            with archive.open(names[0]) as member:
                yield from decompressed(member, source.path)


def _from_tar(source: Source, names: list[str]) -> Iterator[bytes]:
    """A tar file has no index, so a second file shows only after the first. The last chunk waits until none has."""
    last = b""
    with tarfile.open(fileobj=as_stream(_within_limit(source, source.chunks())), mode="r|") as archive:
        for count, entry in enumerate(archive):
            _check_size(source, entry.size)
            if count >= _MOST_ENTRIES:
                source.fail(f"the archive has more than {_MOST_ENTRIES:,} entries, the most allowed: unpack it")
            if entry.isfile() and is_data(entry.name):
                names.append(entry.name)
                _require_one(source, names)
                for chunk in decompressed(archive.extractfile(entry), source.path):
                    yield from filter(None, [last])
                    last = chunk
    _require_one(source, names)
    yield last


def _require_one(source: Source, names: list[str]) -> None:
    if len(names) != 1:
        found = f"several files, such as {names[:5]!r:.300}" if names else "no file"
        source.fail(f"the archive holds {found}, and one is needed: unpack it, and give a file or the folder")


def _check_size(source: Source, size: int) -> None:
    most = min(_LARGEST, max(_ALWAYS_ALLOWED, _MOST_RATIO * (source.stored_size or _LARGEST)))
    if size > most:
        source.fail(f"the archive unpacks to more than {most >> 20:,} MiB, the most for one of its size: unpack it")


def _within_limit(source: Source, chunks: Iterator[bytes]) -> Iterator[bytes]:
    size = 0
    for chunk in chunks:
        _check_size(source, size := size + len(chunk))
        yield chunk


def _blamed(source: Source, chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Damage, a password and a rare method each raise errors of their own, in several modules."""
    try:
        yield from chunks
    except Exception as error:
        if isinstance(error, MemoryError) or str(error).startswith(str(source.path)):
            raise
        kind = "xlsx file" if source.name.endswith((".xlsx", ".xlsm")) else "archive"
        source.fail(f"not a valid {kind}; it may be truncated or encrypted ({error!s:.200})")
