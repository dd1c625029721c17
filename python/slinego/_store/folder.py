"""A folder on any of pyarrow's file systems, in which files appear whole or not at all."""

from __future__ import annotations

import contextlib
import json
import os
import re
import shutil
import tempfile
import uuid
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import IO, Any, NamedTuple

import pyarrow as pa
from pyarrow import fs

from .._native.options import is_instance

FORMAT, VERSION = "slinego-linegraph", 2
MANIFEST = "_slinego.json"
COUNTS = "num_nodes", "num_incidences"  # optional entries of the manifest
# By version. Dask takes any file that ends in .pq for data.
LABELS = {1: "_labels.pq", 2: "_slinego.labels"}
# Holds the plan while parts are missing. It is no Parquet, so other tools refuse the folder too.
INCOMPLETE = "incomplete.parquet"

_TEMPORARY = re.compile(r"\.slinego-[0-9a-f]{32}\.tmp")
_OBJECT_STORES = re.compile(r"(py::fsspec\+\W*)?(s3|gcs|gs|abfs|az)\b")
_SPOOLED_BYTES, _COPIED_BYTES = 16 << 20, 4 << 20


def part_name(number: int) -> str:
    return f"part-{number:05}.parquet"


@contextlib.contextmanager
def _requests() -> Iterator[None]:
    """Make every failed request an OSError. Arrow has other types for some of GCS's, and so have fsspec's clients."""
    try:
        yield
    except (OSError, MemoryError):
        raise
    except Exception as error:
        raise OSError(f"a request to the file system failed: {type(error).__name__}: {error}") from error


class Listing(NamedTuple):
    sizes: dict[str, int]
    unfinished: set[str]  # what a writer left when it was killed


class Folder:
    def __init__(self, path: str | os.PathLike[str], filesystem: Any) -> None:
        if not isinstance(path, (str, os.PathLike)):
            raise TypeError(f"path must be a path or a URI, not {type(path).__name__}")
        text = os.fspath(path)
        if filesystem is None and "://" in text:
            filesystem, text = fs.FileSystem.from_uri(text)
        elif filesystem is None:
            filesystem, text = fs.LocalFileSystem(), os.path.abspath(os.path.expanduser(text))
        elif is_instance(filesystem, "fsspec", "AbstractFileSystem"):
            is_local = is_instance(filesystem, "fsspec.implementations.local", "LocalFileSystem")
            text = filesystem._strip_protocol(text)
            filesystem = fs.LocalFileSystem() if is_local else fs.PyFileSystem(fs.FSSpecHandler(filesystem))
        elif not isinstance(filesystem, fs.FileSystem):
            raise TypeError(
                f"filesystem must be one of pyarrow's or fsspec's, not {type(filesystem).__name__}: give a URI as path"
            )
        self.filesystem, self.path = filesystem, text.rstrip("/")

    def __str__(self) -> str:
        return self.path

    def file(self, name: str) -> str:
        return f"{self.path}/{name}"

    @property
    def is_object_store(self) -> bool:
        """There a put is atomic, a move is a copy, and a folder is only a prefix."""
        return bool(_OBJECT_STORES.match(self._base.type_name))

    @property
    def _base(self) -> fs.FileSystem:
        filesystem = self.filesystem
        while isinstance(filesystem, fs.SubTreeFileSystem):
            filesystem = filesystem.base_fs
        return filesystem

    @_requests()
    def is_file(self) -> bool:
        return not self.is_object_store and self.filesystem.get_file_info(self.path).is_file

    @_requests()
    def exists(self) -> bool:
        return not self.is_object_store and self.filesystem.get_file_info(self.path).type != fs.FileType.NotFound

    @_requests()
    def make(self) -> None:
        if not self.is_object_store:
            self.filesystem.create_dir(self.path)

    @_requests()
    def listing(self) -> Listing:
        # fsspec remembers listings, and so misses what other processes wrote. Its file systems can wrap each other.
        layer: Any = getattr(self._base, "handler", None)
        while is_instance(layer := getattr(layer, "fs", None), "fsspec", "AbstractFileSystem"):
            layer.invalidate_cache()
        found = self.filesystem.get_file_info(fs.FileSelector(self.path, allow_not_found=True))
        # Azure shows an empty file until its put is committed.
        begun = {info.base_name for info in found if info.base_name == INCOMPLETE and info.size == 0}
        unfinished = {info.base_name for info in found if _TEMPORARY.fullmatch(info.base_name)} | begun
        return Listing({info.base_name: info.size for info in found if info.base_name not in unfinished}, unfinished)

    @_requests()
    def remove(self, name: str) -> None:
        with contextlib.suppress(FileNotFoundError):
            self.filesystem.delete_file(self.file(name))

    @_requests()
    def fetch(self, name: str, last: int | None = None) -> pa.Buffer:
        """Return a file, or its last bytes. Parsing comes after, so a failed request is never taken for bad content."""
        with self.filesystem.open_input_file(self.file(name)) as file:
            if last is not None:
                file.seek(max(0, file.size() - last))
            return file.read_buffer()

    @contextlib.contextmanager
    def create(self, name: str) -> Iterator[Any]:
        try:
            with (self._putting if self.is_object_store else self._moving)(self.file(name)) as stream:
                yield stream
        except OSError as error:
            remedy = "mend the cause" if self.is_object_store else "free some disk space or mend the cause"
            message = (
                f"could not write {self.file(name)}: {error.strerror or error}. "
                f"Finished parts are kept: {remedy}, then make the same call again"
            )
            raise (OSError(error.errno, message) if error.errno else OSError(message)) from error

    @contextlib.contextmanager
    def _moving(self, path: str) -> Iterator[Any]:
        temporary = self.file(f".slinego-{uuid.uuid4().hex}.tmp")
        try:
            with self.filesystem.open_output_stream(temporary, compression=None) as stream:
                yield stream
            if isinstance(self.filesystem, fs.LocalFileSystem):
                with open(temporary, "r+b") as written:  # Windows flushes only what is open for writing
                    os.fsync(written.fileno())
            with _requests():
                self.filesystem.move(temporary, path)
        except BaseException:
            with contextlib.suppress(OSError), _requests():
                self.filesystem.delete_file(temporary)
            raise

    @contextlib.contextmanager
    def _putting(self, path: str) -> Iterator[Any]:
        """pyarrow cannot abandon an upload: dropping the stream commits it. So the file is whole before one starts."""
        with tempfile.SpooledTemporaryFile(_SPOOLED_BYTES) as spool:
            yield spool
            with ThreadPoolExecutor(1) as beyond_interrupts:
                beyond_interrupts.submit(self._put, spool, path).result()

    def _put(self, spool: IO[bytes], path: str) -> None:
        size = spool.tell()
        spool.seek(0)
        try:
            with _requests(), self.filesystem.open_output_stream(path, compression=None) as stream:
                shutil.copyfileobj(spool, stream, _COPIED_BYTES)
        except OSError:
            with contextlib.suppress(OSError), _requests():
                if size > _COPIED_BYTES and self.filesystem.get_file_info(path).size not in (None, size):
                    self.filesystem.delete_file(path)
            raise

    @staticmethod
    def described(content: dict[str, Any]) -> dict[str, Any]:
        return {"format": FORMAT, "version": VERSION, **content}

    def write_json(self, name: str, content: dict[str, Any]) -> None:
        with self.create(name) as stream:
            stream.write(json.dumps(self.described(content), indent=1).encode() + b"\n")

    def read_json(self, name: str) -> dict[str, Any] | None:
        """Return one of our own descriptions, or None if the file is something else."""
        text = self.fetch(name, 1 << 26).to_pybytes()
        try:
            content = json.loads(text)
        except (ValueError, RecursionError):
            return None
        if not isinstance(content, dict) or content.get("format") != FORMAT or type(content.get("version")) is not int:
            return None
        if content["version"] > VERSION:
            raise ValueError(
                f"{self} has format version {content['version']}, newer than {VERSION}: upgrade slinego to read it"
            )
        return content
