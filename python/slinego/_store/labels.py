"""Labels as a Parquet table, with their types and without pickle."""

from __future__ import annotations

import datetime
import decimal
import json
import sys
import uuid
import zoneinfo
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
import pyarrow as pa

from .._incidence.labels import Labels
from .._native.options import require

_PLAIN = (str, int, bool, float, type(None))
_DECODERS: dict[str, Callable[..., Any]] = {
    "tuple": lambda *items: tuple(map(_decode, items)),
    "frozenset": lambda *items: frozenset(map(_decode, items)),
    "bytes": bytes.fromhex,
    "complex": complex,
    "decimal": decimal.Decimal,
    "uuid": uuid.UUID,
    "date": datetime.date.fromisoformat,
    "time": datetime.time.fromisoformat,
    "fraction": Fraction,
    "datetime": lambda text, zone: _in_zone(datetime.datetime.fromisoformat(text), zone),
    "timedelta": datetime.timedelta,
    "timestamp": lambda text, zone: _in_zone(_pandas().Timestamp(text), zone),
    "duration": lambda length: _pandas().Timedelta(_decode(length)),
    "period": lambda number, unit, fields: _pandas().Period(
        ordinal=number, freq=getattr(_pandas().offsets, unit)(**fields)
    ),
    "interval": lambda left, right, closed: _pandas().Interval(_decode(left), _decode(right), closed),
    "numpy": lambda dtype, raw: np.frombuffer(bytes.fromhex(raw), np.dtype(dtype))[0],
}


def to_table(labels: Labels) -> pa.Table | None:
    """Return one row for each position, or None if the labels are the positions."""
    values = labels._values
    if isinstance(values, range) and values == range(len(values)):
        return None
    positions = pa.array(np.arange(len(labels), dtype=np.int32))
    boxed = isinstance(values, np.ndarray) and values.dtype == object
    column = None if boxed and not set(map(type, values)) <= {*_PLAIN, bytes} else labels._to_arrow()
    if column is not None and not pa.types.is_temporal(column.type) and not isinstance(column, pa.ExtensionArray):
        return pa.table({"position": positions, "label": column})
    texts = [json.dumps(_encode(label)) for label in labels]
    return pa.table({"position": positions, "json": pa.array(texts, pa.large_string())})


def from_table(table: pa.Table) -> Labels:
    if "label" in table.column_names:
        return Labels(table["label"].combine_chunks())
    return Labels([_decode(json.loads(text)) for text in table["json"].to_pylist()])


def _encode(label: Any) -> Any:
    """Give a JSON value for a plain label, and ``[type, arguments...]`` for any other."""
    kind, pandas = type(label), sys.modules.get("pandas")
    if kind in _PLAIN:
        return label
    if kind is tuple:
        return ["tuple", *map(_encode, label)]
    if kind is frozenset:
        return ["frozenset", *sorted(map(_encode, label), key=json.dumps)]
    if kind is bytes:
        return ["bytes", label.hex()]
    if kind in (complex, decimal.Decimal, Fraction, uuid.UUID, datetime.date, datetime.time):
        return [kind.__name__.lower(), str(label)]
    if kind in (datetime.datetime, getattr(pandas, "Timestamp", None)):
        zone = getattr(label.tzinfo, "key", None) or getattr(label.tzinfo, "zone", None)
        return [kind.__name__.lower(), label.isoformat(), zone]
    if kind is datetime.timedelta:
        return ["timedelta", label.days, label.seconds, label.microseconds]
    if pandas and kind is pandas.Timedelta:
        return ["duration", _encode(label.to_timedelta64())]
    if pandas and kind is pandas.Period:
        # Not by freqstr, whose letters differ between versions of pandas.
        fields = {name: value for name, value in label.freq.kwds.items() if type(value) is int}
        return ["period", label.ordinal, type(label.freq).__name__, {"n": label.freq.n, **fields}]
    if pandas and kind is pandas.Interval:
        return ["interval", _encode(label.left), _encode(label.right), label.closed]
    if isinstance(label, np.generic) and label.dtype.kind in "biufcSUmM":
        boxed = np.array([label])
        return ["numpy", boxed.dtype.str, boxed.tobytes().hex()]
    raise TypeError(
        f"the label {label!r:.60} is a {kind.__name__}, which cannot be stored without pickle: "
        "use numbers, strings, bytes, dates and times, or tuples of them"
    )


def _decode(value: Any) -> Any:
    return _DECODERS[value[0]](*value[1:]) if isinstance(value, list) else value


def _in_zone(moment: Any, zone: str | None) -> Any:
    if zone is None:
        return moment
    rules = zoneinfo.ZoneInfo(zone)
    if type(moment) is datetime.datetime:  # astimezone would move a time that the clocks skipped
        for fold in (0, 1):
            if (local := moment.replace(tzinfo=rules, fold=fold)).utcoffset() == moment.utcoffset():
                return local
    return moment.astimezone(rules)


def _pandas() -> Any:
    return require("pandas", "reading these labels")
