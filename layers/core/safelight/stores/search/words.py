"""Text as the words that a search can match by prefix, whatever the case, accents or script."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from itertools import groupby

from safelight.foundation.text import fold

# Letters that people read as accented, though Unicode does not decompose them.
_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
)
_APOSTROPHE = re.compile("['’ʼʻ]")
_INVISIBLE = re.compile("[\u00ad\u0640\u200c\u200d\u2060\ufe00-\ufe0f]")
_LONGEST_WORD = 64
_INDEXED_LETTERS = 24
_INDEXED_UNSPACED = 3


def sought_in(query: str) -> list[str]:
    """The words of a query. Each must begin one of the words `found_in` a text."""
    return list(dict.fromkeys(run[:_LONGEST_WORD] for run in _runs(query, apostrophe="")))


def found_in(text: str) -> list[str]:
    """The words of a text. Where a script has no spaces, a word may begin at any character."""
    runs = list(_runs(text, apostrophe=""))
    if _APOSTROPHE.search(text):
        runs += _runs(text, apostrophe=" ")  # Both `dart` and `artagnan` find d'Artagnan.
    words = (
        run[start : start + _LONGEST_WORD]
        for run in runs
        for start in range(len(run) if _unspaced().match(run) else 1)
    )
    return list(dict.fromkeys(words))


def in_order(text: str) -> list[str]:
    """Each word as it comes. Where a script has no spaces, each character is one."""
    runs = (run for run in _runs(text, apostrophe=" ") if _kind_of(run[0]) != "symbol")
    return [word for run in runs for word in (run if _unspaced().match(run) else [run])]


def is_part_of(text: str, part: str) -> bool:
    """For a search that takes any part of a name, whatever its case, accents or apostrophes."""
    return (_plain(part, apostrophe="") or part) in _plain(text, apostrophe="")


def as_term(word: str) -> str:
    """As much of a word as the index keeps."""
    return word[: _INDEXED_UNSPACED if _unspaced().match(word) else _INDEXED_LETTERS]


def _plain(text: str, apostrophe: str) -> str:
    return fold(_INVISIBLE.sub("", _APOSTROPHE.sub(apostrophe, text))).translate(_PLAIN_LETTERS)


def _runs(text: str, apostrophe: str) -> Iterator[str]:
    for kind, characters in groupby(_plain(text, apostrophe), _kind_of):
        if kind == "symbol":
            yield from characters
        elif kind:
            yield "".join(characters)


def _kind_of(character: str) -> str | None:
    category = unicodedata.category(character)
    if category[0] in "LMN":  # `\w` would break Indic words at each vowel sign.
        return "unspaced" if _unspaced().match(character) else "spaced"
    return "symbol" if category == "So" else None


@cache
def _unspaced() -> re.Pattern[str]:
    """Thai, Lao, Myanmar, Khmer, kana and Han put no space between words. This is slow to compile."""
    return re.compile(
        "[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3005-\u3007\u3040-\u30ff\u31f0-\u31ff"
        "\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]"
    )
