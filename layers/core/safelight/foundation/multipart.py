"""Reads multipart forms.

Strict parsers don't serve here: S3 keeps a form without the header that names its boundary, and
PicThrive's documented form has no closing boundary.
"""

import re
from collections.abc import Iterator
from email.parser import HeaderParser
from email.utils import collapse_rfc2231_value

from safelight.foundation import limits
from safelight.foundation.errors import Invalid
from safelight.foundation.immutable import immutable

_OPENING = re.compile(rb"(?:\xef\xbb\xbf)?\s{0,8}(--[^\r\n]{1,200}?)[ \t]*(\r?\n)(?=content-)", re.IGNORECASE)
_HEADER_BYTES = 4096
_HEADER_PARAMETERS = 64  # The time to parse a header grows with the square of its semicolons.


@immutable
class FormPart:
    name: str
    filename: str | None
    content: bytes


def is_form(data: bytes) -> bool:
    return _OPENING.match(data) is not None


def parts(data: bytes) -> Iterator[FormPart]:
    opening = _OPENING.match(data)
    if opening is None:
        raise Invalid("The multipart form does not start with a boundary line and a part's headers")
    boundary, newline = opening.groups()
    delimiter = re.compile(re.escape(newline + boundary) + rb"(?:--|[ \t]*" + newline + rb"|\Z)")
    start = opening.end()
    for _ in range(limits.FORM_FIELDS):
        following = delimiter.search(data, start)
        yield _part(data, start, following.start() if following else len(data), newline)
        if following is None or following.end() == len(data) or following[0] == newline + boundary + b"--":
            return
        start = following.end()
    raise Invalid(f"A form holds at most {limits.FORM_FIELDS:,} fields")


def _part(data: bytes, start: int, end: int, newline: bytes) -> FormPart:
    blank_line = data.find(newline * 2, start, min(end + len(newline), start + _HEADER_BYTES))
    if blank_line < 0:
        raise Invalid("A part of the multipart form has no blank line after its headers")
    if data.count(b";", start, blank_line) > _HEADER_PARAMETERS:
        raise Invalid(f"A part's headers hold at most {_HEADER_PARAMETERS} semicolons")
    headers = HeaderParser().parsestr(data[start:blank_line].decode(errors="replace"))
    try:
        name = collapse_rfc2231_value(headers.get_param("name", "", header="content-disposition"))
        filename = headers.get_filename()
    except (TypeError, ValueError) as error:
        raise Invalid("A part of the multipart form has an unreadable Content-Disposition") from error
    # Browsers send a quotation mark in a file name as %22.
    return FormPart(
        name, filename and filename.replace("%22", '"'), data[blank_line + 2 * len(newline) : end]
    )
