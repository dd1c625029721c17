"""A threshold on the similarity of two hyperedges."""

from __future__ import annotations

import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from .._native.arrays import Array
from .._native.call import call
from .._native.options import Resources, check_choice

MEASURES = ("jaccard", "overlap", "cosine", "dice")
# Every float has fewer, and a request to the library has room for these.
_MOST_DIGITS = 400
_BRIEF_EDGES = 1 << 21


class Threshold(NamedTuple):
    """The fields are arguments for the library. ``at_least`` is a fraction in lowest terms, such as ``"3/10"``."""

    similarity: str
    at_least: str

    def __str__(self) -> str:
        return f"{self.similarity} >= {repr(float(Fraction(self.at_least))).removesuffix('.0')}"

    def measure(
        self, src: Array, dst: Array, weight: Array, src_sizes: Array, dst_sizes: Array, threads: int = 1
    ) -> Array:
        return measure_pairs(self.similarity, src, dst, weight, src_sizes, dst_sizes, Resources(threads))


def measure_pairs(
    measure: str, src: Array, dst: Array, weight: Array, src_sizes: Array, dst_sizes: Array, resources: Resources
) -> Array:
    inputs, brief = (src, dst, weight, src_sizes, dst_sizes), len(src) <= _BRIEF_EDGES
    return call("similarity", inputs, resources, brief=brief, similarity=measure).arrays[0]


def as_request(threshold: Threshold | None) -> dict[str, Any]:
    return {} if threshold is None else threshold._asdict()


def check_threshold(similarity: Any, at_least: Any) -> Threshold | None:
    if similarity is None and type(at_least) is int and at_least == 0:
        return None
    check_choice("similarity", similarity, (None, *MEASURES))
    if isinstance(at_least, bool) or not isinstance(at_least, (numbers.Real, Decimal)):
        raise TypeError(f"at_least must be a number from 0 to 1, not {type(at_least).__name__} {at_least!r:.40}")
    number: Any = at_least if isinstance(at_least, numbers.Rational) else Decimal(str(at_least))
    if (isinstance(number, Decimal) and not number.is_finite()) or not 0 <= number <= 1:
        raise ValueError(f"at_least must be from 0 to 1, such as 0.5 for a half, not {at_least!s:.40}")
    digits = (
        -int(number.as_tuple().exponent) if isinstance(number, Decimal) else int(number.denominator).bit_length() // 3
    )
    if digits > _MOST_DIGITS:
        raise ValueError(f"at_least has more than {_MOST_DIGITS} digits: round it")
    if similarity is None and number:
        raise ValueError(f"at_least needs a measure: add similarity='jaccard', or one of {', '.join(MEASURES[1:])}")
    return None if similarity is None else Threshold(similarity, str(Fraction(number)))
