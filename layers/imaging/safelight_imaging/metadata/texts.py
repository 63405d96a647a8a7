"""A file's texts, made printable and no longer than what a person may type into the same fields."""

import re
import unicodedata

MAX_CAPTION, MAX_SHORT_TEXT = 2000, 255

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ufeff\ud800-\udfff]")


def clean(text: str) -> str:
    lines = re.sub("\r\n?", "\n", text[: 4 * MAX_CAPTION])
    return unicodedata.normalize("NFC", _UNPRINTABLE.sub("", lines)).strip()


def short(text: str, most: int = MAX_SHORT_TEXT) -> str | None:
    return " ".join(text.split())[:most].rstrip() or None
