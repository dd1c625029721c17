"""A folder on any of pyarrow's file systems, in which files appear whole or not at all."""

from __future__ import annotations

import contextlib
import json
import os
import re
import uuid
from collections.abc import Iterator
from typing import Any

import pyarrow as pa
from pyarrow import fs

FORMAT, VERSION = "slinego-linegraph", 1
MANIFEST, LABELS = "_slinego.json", "_labels.pq"
# Holds the plan while parts are missing. It is no Parquet, so other tools refuse the folder too.
INCOMPLETE = "incomplete.parquet"

_TEMPORARY = re.compile(r"\.slinego-[0-9a-f]{32}\.tmp")


def part_name(number: int) -> str:
    return f"part-{number:05}.parquet"


class Folder:
    def __init__(self, path: str | os.PathLike[str], filesystem: fs.FileSystem | None) -> None:
        if not isinstance(path, (str, os.PathLike)):
            raise TypeError(f"path must be a path or a URI, not {type(path).__name__}")
        text = os.fspath(path)
        if filesystem is None and "://" in text:
            filesystem, text = fs.FileSystem.from_uri(text)
        elif filesystem is None:
            filesystem, text = fs.LocalFileSystem(), os.path.abspath(os.path.expanduser(text))
        self.filesystem, self.path = filesystem, text.rstrip("/")

    def __str__(self) -> str:
        return self.path

    def file(self, name: str) -> str:
        return f"{self.path}/{name}"

    def is_file(self) -> bool:
        return self.filesystem.get_file_info(self.path).is_file

    def exists(self) -> bool:
        return self.filesystem.get_file_info(self.path).type != fs.FileType.NotFound

    def names(self) -> set[str]:
        """List the folder, without the files that a writer left unfinished."""
        return {name for name in self._all_names() if not _TEMPORARY.fullmatch(name)}

    def remove_unfinished(self) -> None:
        for name in filter(_TEMPORARY.fullmatch, self._all_names()):
            self.remove(name)

    def remove(self, name: str) -> None:
        with contextlib.suppress(FileNotFoundError):
            self.filesystem.delete_file(self.file(name))

    @contextlib.contextmanager
    def create(self, name: str) -> Iterator[pa.NativeFile]:
        temporary = self.file(f".slinego-{uuid.uuid4().hex}.tmp")
        try:
            with self.filesystem.open_output_stream(temporary, compression=None) as stream:
                yield stream
            if isinstance(self.filesystem, fs.LocalFileSystem):
                with open(temporary, "rb") as written:
                    os.fsync(written.fileno())
            self.filesystem.move(temporary, self.file(name))
        except OSError as error:
            message = f"could not write {self.file(name)}: {error.strerror or error}. {_RETRY}"
            raise (OSError(error.errno, message) if error.errno else OSError(message)) from error
        finally:
            with contextlib.suppress(OSError):
                self.filesystem.delete_file(temporary)

    def write_json(self, name: str, content: dict[str, Any]) -> None:
        with self.create(name) as stream:
            stream.write(json.dumps({"format": FORMAT, "version": VERSION, **content}, indent=1).encode() + b"\n")

    def read_json(self, name: str) -> dict[str, Any] | None:
        """Return one of our own descriptions, or None if the file is something else."""
        with self.filesystem.open_input_stream(self.file(name), compression=None) as stream:
            try:
                content = json.loads(stream.read(1 << 26))
            except (ValueError, RecursionError):
                return None
        if not isinstance(content, dict) or content.get("format") != FORMAT or type(content.get("version")) is not int:
            return None
        if content["version"] > VERSION:
            raise ValueError(
                f"{self} has format version {content['version']}, newer than {VERSION}: upgrade slinego to read it"
            )
        return content

    def _all_names(self) -> list[str]:
        return [
            info.base_name for info in self.filesystem.get_file_info(fs.FileSelector(self.path, allow_not_found=True))
        ]


_RETRY = "Finished parts are kept: free some disk space or mend the cause, then make the same call again"
