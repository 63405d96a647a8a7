"""Sets a long base64 `image` aside while the rest of its body is read, as each step would copy it.

A stand-in takes its place. That holds its hash, so two bodies are still alike only if their images are.
"""

import hashlib
import json
import re
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote_to_bytes

from safelight.foundation import limits
from safelight.foundation.errors import Invalid

_IN_JSON = rb'(?i)"image"\s*:\s*"([^"]*)"'
_IN_A_FORM = rb"(?i)(?:^|&)image=([^&]*)"
_PIECE_BYTES = limits.MB


class LongImage(NamedTuple):
    stand_in: str
    text: str

    @classmethod
    def of(cls, text: str, sent: bytes | memoryview) -> "LongImage":
        return cls(f"image-{hashlib.sha256(sent).hexdigest()}", text)


def set_aside(body: bytes) -> tuple[bytes, LongImage | None]:
    """From JSON or a plain form."""
    is_json = re.match(rb"(\xef\xbb\xbf)?\s*\{", body) is not None
    spans = (found.span(1) for found in re.finditer(_IN_JSON if is_json else _IN_A_FORM, body))
    start, end = next((span for span in spans if span[1] - span[0] > limits.BODY_BYTES), (0, 0))
    if not end:
        return body, None
    sent = memoryview(body)[start:end]
    text = _from_json(body, start, end) if is_json else "".join(_from_form(body, start, end))
    image = LongImage.of(text, sent)
    return body[:start] + image.stand_in.encode() + body[end:], image


def _from_json(body: bytes, start: int, end: int) -> str:
    try:
        text: str = json.loads(str(memoryview(body)[start - 1 : end + 1], "latin-1"), strict=False)
    except ValueError:
        raise Invalid("The body is not valid JSON: `image` has a faulty escape") from None
    return text


def _from_form(body: bytes, start: int, end: int) -> Iterator[str]:
    """In pieces, as unquoting takes twenty times the memory of what it is given."""
    while start < end:
        cut = min(start + _PIECE_BYTES, end)
        if cut < end and (escape := body.rfind(b"%", cut - 2, cut)) >= 0:
            cut = escape
        piece = body[start:cut].replace(b"+", b" ").replace(b"%2B", b"+").replace(b"%2F", b"/")
        yield unquote_to_bytes(piece).decode("latin-1")
        start = cut
