"""The part that runs on Dask workers."""

from __future__ import annotations

from typing import Any

import distributed

from .parts import PartWriter


class WriterPlugin(distributed.WorkerPlugin):  # type: ignore[misc]
    """Carries the hypergraph. Unlike scattered data, a plugin also reaches workers that join or restart later."""

    def __init__(self, writer: PartWriter) -> None:
        self.writer = writer

    def teardown(self, worker: Any) -> None:
        self.writer.close()


def run_method(plugin: str, method: str, *arguments: Any) -> Any:
    return getattr(distributed.get_worker().plugins[plugin].writer, method)(*arguments)
