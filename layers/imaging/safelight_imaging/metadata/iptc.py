"""IPTC's application record (IIM), as texts by dataset number. A broken block yields what came before."""

from collections.abc import Iterator
from itertools import islice

from ..code_pages import likeliest_encoding

Iptc = dict[int, list[str]]

OBJECT_NAME, KEYWORDS, BY_LINE, HEADLINE, CREDIT, COPYRIGHT, CAPTION = 5, 25, 80, 105, 110, 116, 120
DATE_CREATED, TIME_CREATED, DATE_DIGITISED, TIME_DIGITISED = 55, 60, 62, 63

_WANTED = {OBJECT_NAME, KEYWORDS, BY_LINE, HEADLINE, CREDIT, COPYRIGHT, CAPTION}
_WANTED |= {DATE_CREATED, TIME_CREATED, DATE_DIGITISED, TIME_DIGITISED}
_MAX_DATASETS, _MAX_TEXT_BYTES = 2000, 8000
_CHARACTER_SET = (1, 90)
# The last letter of ISO 2022's escape for a set of 96 characters.
_ISO_8859 = {b"A": "cp1252", b"B": "iso8859-2", b"F": "iso8859-7", b"L": "iso8859-5", b"M": "iso8859-9"}


def read_iptc(block: bytes) -> Iptc:
    datasets = list(islice(_datasets(block), _MAX_DATASETS))
    texts = [(number, body) for (record, number), body in datasets if record == 2 and number in _WANTED]
    escape = next((body for name, body in datasets if name == _CHARACTER_SET), b"")
    # A block that claims UTF-8 and is not is common, so that claim decides nothing.
    named = _ISO_8859.get(escape[-1:]) if escape[-2:-1] in (b"-", b".", b"/") else None
    encoding = named or likeliest_encoding([body for _, body in texts])
    found: Iptc = {}
    for number, body in texts:
        if text := body.decode(encoding, "ignore").strip("\0 "):
            found.setdefault(number, []).append(text)
    return found


def _datasets(block: bytes) -> Iterator[tuple[tuple[int, int], bytes]]:
    start = 0
    while block.startswith(b"\x1c", start) and start + 5 <= len(block):
        name = block[start + 1], block[start + 2]
        size, start = int.from_bytes(block[start + 3 : start + 5]), start + 5
        if size & 0x8000:  # The size of the size.
            width = size & 0x7FFF
            size, start = int.from_bytes(block[start : start + min(width, 8)]), start + width
        if start + size > len(block):
            return
        yield name, block[start : start + min(size, _MAX_TEXT_BYTES)]
        start += size
