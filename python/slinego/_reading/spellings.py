"""One label spelt two ways: ``normalize=``, and the check that finds many such labels."""

from __future__ import annotations

import unicodedata

import numpy as np
import pyarrow as pa

from .._incidence.encode import Encoded, encode_objects, renumbered, zipped
from .._incidence.incidence import BRIEF_ELEMENTS, Incidence, relabelled
from .._incidence.labels import Labels
from .._native.arrays import Array, from_strings
from .._native.call import call
from .doubts import current, doubt, give

# A few such labels are as likely to be different things, as the genes mip and MIP are.
_MANY = 1 / 1000


def normalized(rows: Incidence) -> Incidence:
    return relabelled(rows, *(_merged(labels) for labels in (rows.edge_labels, rows.node_labels)))


def respelt(labels: Labels, known: Labels, normalize: bool) -> Encoded:
    """Spell labels as another file does. Each file is read alone, so 12 may be a number in just one of them."""
    codes, texts = encode_objects([str(label) for label in (*known, *labels)], str)
    groups = _groups(texts) if normalize else None
    keys = (codes if groups is None else groups[codes]).tolist()
    spellings = dict(zip(keys, known, strict=False))
    pairs = zip(labels, keys[len(known) :], strict=True)
    return encode_objects([label if label in known else spellings.get(key, label) for label, key in pairs], str)


def doubt_spellings(rows: Incidence) -> None:
    """The names of hyperedges can differ by mistake only in a table, which repeats them."""
    is_table = current().layout == "pairs"
    for labels in (rows.node_labels, rows.edge_labels)[: 1 + is_table]:
        groups = _groups(labels) if is_table or (len(labels) and isinstance(labels[0], str)) else None
        if groups is None or (count := len(groups) - 1 - int(groups.max())) < _MANY * len(groups):
            continue
        second = int(np.argmax(groups != np.arange(len(groups))))
        a, b = labels[int(groups[second])], labels[second]
        if is_table or len(str(a)) > 1:  # a and A are two nodes of a toy
            look_alike = len({unicodedata.normalize("NFKC", str(label)) for label in (a, b)}) == 1
            shown = f"{a!a:.150} and {b!a:.150}" if look_alike else f"{a!r:.150} and {b!r:.150}"
            return doubt(
                f"{shown} are read as different labels, and {count:,} of {len(groups):,} differ from another only in "
                f"such ways. Case tells some names apart, such as genes, so {give(normalize=True)} only if each such "
                "pair is one thing"
            )


def _merged(labels: Labels) -> Encoded | None:
    groups = _groups(labels)
    if groups is None:
        return None
    return Encoded(groups, labels._take(np.unique(groups, return_index=True)[1]))


def _groups(labels: Labels) -> Array | None:
    """Number the labels in order, with one number for all spellings of one. Return None if each has its own."""
    values = labels._values
    if labels._is_plain:
        return None
    if isinstance(values, pa.Array):
        return _string_groups(*from_strings(values)) if values.type in (pa.string(), pa.large_string()) else None
    if isinstance(values, range) or values.dtype != object:
        return None
    listed = values.tolist()
    if set(map(type, listed)) == {tuple} and len(set(map(len, listed))) == 1:
        return _tuple_groups(listed)
    places = np.flatnonzero([isinstance(label, str) for label in listed])
    texts = [label.encode(errors="surrogatepass") for label in values[places]]
    found = _string_groups(np.cumsum([0, *map(len, texts)], dtype=np.int64), np.frombuffer(b"".join(texts), np.uint8))
    if found is None:
        return None
    leaders = np.arange(len(listed))
    leaders[places] = places[np.unique(found, return_index=True)[1][found]]
    return renumbered(leaders, labels).codes


def _tuple_groups(labels: list[tuple[object, ...]]) -> Array | None:
    parts = [
        encode_objects([str(x) if x is None or x != x else x for x in part], str) for part in zip(*labels, strict=True)
    ]
    merged = [_merged(part.labels) for part in parts]
    if not any(merged):
        return None
    codes, distinct = zipped(
        [Encoded(b.codes[a.codes], b.labels) if b else a for a, b in zip(parts, merged, strict=True)]
    )
    return codes if len(distinct) < len(labels) else None


def _string_groups(offsets: Array, letters: Array) -> Array | None:
    found = (
        call("spellings", (offsets, letters), brief=len(letters) <= 4 * BRIEF_ELEMENTS).arrays
        if len(offsets) > 2
        else []
    )
    return found[0] if found else None
