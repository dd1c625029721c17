"""Reads text that is not UTF-8 as Windows-1252, and doubts that unless every letter stands where a Western word has it.

A statistical detector needs running text, and a file of labels has little. But the bytes that other code pages use
for consonants, such as the Czech č and ř, are vowels here, so their neighbours give them away.
"""

from __future__ import annotations

import re

from .._reading.doubts import doubt
from .source import Source

_CONSONANT, _VOWEL = "[b-df-hj-np-tv-xzç]", "[aeiouyáéíóú]"
_WESTERN = re.compile(
    "|".join(
        [
            r"[áäéíóöúüßô]|µ(?=[glm]\b)|[ªº](?!\w)",  # the same in Central Europe
            rf"[âî](?={_CONSONANT})|ç(?=[aouãõ])|(?<=[aeou])[ëï]",
            rf"è(?={_CONSONANT}{{1,3}}(?:e|\b))(?<={_CONSONANT}è)|ê(?=[tmlcnv])|œ(?=[ui])|(?<=[oqr])û",  # French
            rf"(?:(?<={_CONSONANT})|(?<={_CONSONANT}i)|(?<=\bo)|\b)[àèòù]\b",  # Italian, and French
            rf"(?<={_VOWEL})ñ(?={_VOWEL})|ã(?=[oe])|õ(?=e)",  # Spanish and Portuguese
            rf"(?<={_CONSONANT})([åæø](?={_CONSONANT})|[åø]\b)",  # Nordic
            r"[\u2019\u2013\u2014\u00a0]|(?<!\w)[\u2018“«§€£©¿¡](?![a-z])|[”»…®™°€](?!\w)",
        ]
    )
)
_NOT_A_WORD = re.compile(r"[^\x00-\x7f]{3}|[a-z][À-Þ]")


def decoded(source: Source, labels: list[bytes], line: int) -> list[str]:
    try:
        texts = [label.decode("cp1252") for label in labels]
    except UnicodeDecodeError:
        source.fail("the text is neither UTF-8 nor Windows-1252: give encoding=", line)
    source.facts["encoding"] = "cp1252"
    odd = next((text for text in texts if not text.isascii() and not _is_western(text)), None)
    if odd is not None:
        doubt(
            f"is not UTF-8, and is read as Windows-1252, which gives {odd!r:.40}: give encoding='cp1252' if that is "
            "right, or another encoding=, such as 'cp1250' for Central Europe or 'cp1251' for Cyrillic"
        )
    return texts


def _is_western(text: str) -> bool:
    return _WESTERN.sub("", text.lower()).isascii() and not _NOT_A_WORD.search(text)
