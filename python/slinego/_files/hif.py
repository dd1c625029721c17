"""The Hypergraph Interchange Format, and the older JSON of XGI. Neither needs the network to be checked."""

from __future__ import annotations

from typing import Any

from .._incidence.encode import encode_objects
from .._incidence.incidence import Incidence, from_codes
from .._objects.collections import from_keyed
from .._reading.doubts import doubt
from .source import Source

_IDS = {"edges": ("edge",), "nodes": ("node",), "incidences": ("edge", "node")}
TOP_LEVEL = {*_IDS, "network-type", "metadata"}
_IGNORED = {"weight", "attrs", "direction"}


def from_hif(source: Source, content: Any) -> Incidence:
    if isinstance(content, dict) and "edge-dict" in content and "incidences" not in content:
        source.facts["format"] = "xgi"
        return _from_xgi(source, content)
    if not isinstance(content, dict) or "incidences" not in content:
        source.fail('a HIF file is a JSON object with a list of "incidences", and XGI\'s older one has an "edge-dict"')
    source.facts["format"] = "hif"
    for name in sorted(content.keys() - TOP_LEVEL)[:1]:
        doubt(f"{name!r:.40} is not a field of HIF, and is ignored: the fields are {sorted(TOP_LEVEL)}")
    ids = {section: _read_ids(source, section, content.get(section, [])) for section in _IDS}
    edges, nodes = (encode_objects(ids["incidences"][key], str, ids[f"{key}s"][key]) for key in ("edge", "node"))
    return from_codes(edges.codes, nodes.codes, edges.labels, nodes.labels)


def _from_xgi(source: Source, content: dict[str, Any]) -> Incidence:
    sets, declared = content["edge-dict"], content.get("node-data", {})
    if not isinstance(sets, dict) or not isinstance(declared, dict):
        source.fail('"edge-dict" and "node-data" must be objects')
    for name, members in sets.items():
        if not isinstance(members, list) or not set(map(type, members)) <= {str, int}:
            source.fail(f'"edge-dict" needs a list of strings or integers for {name!r:.40}')
    # JSON turns keys into text, but leaves members as they are.
    numbers = {str(node): node for members in sets.values() for node in members if type(node) is int}
    return from_keyed(list(sets), sets.values(), [numbers.get(node, node) for node in declared])


def _read_ids(source: Source, section: str, records: Any) -> dict[str, list[Any]]:
    if not isinstance(records, list):
        source.fail(f'"{section}" must be a list')
    if not set(map(type, records)) <= {dict}:
        source.fail(f"{section}[{[type(record) is dict for record in records].index(False)}] must be an object")
    for name in sorted(set().union(*records) - _IGNORED - set(_IDS[section]))[:1]:
        doubt(f'{name!r:.40} is not a field of HIF\'s {section}, and is ignored: put it in "attrs"')
    return {key: _read_field(source, section, records, key) for key in _IDS[section]}


def _read_field(source: Source, section: str, records: list[dict[str, Any]], key: str) -> list[Any]:
    ids = [record.get(key) for record in records]
    for k, value in enumerate(() if set(map(type, ids)) <= {int, str} else ids):
        if type(value) is float and value.is_integer():  # JSON Schema counts 2.0 as an integer
            ids[k] = int(value)
        elif type(value) not in (int, str):
            found = f", not {value!r:.40}" * (key in records[k])
            source.fail(f'{section}[{k}] needs a string or an integer as its "{key}"{found}')
    return ids
