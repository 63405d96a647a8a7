"""The formats that are read, told by content.

Readers are called directly and never through `Image.open`, so no file can reach another decoder.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from io import BytesIO

from PIL import GifImagePlugin, Image, WebPImagePlugin

from ..errors import UnreadableImage
from .heif import open_avif, open_heif
from .jpeg import open_jpeg
from .png import open_png
from .raw_files import raw_media_type
from .tiff import open_tiff


@dataclass(frozen=True)
class Format:
    name: str
    media_type: str
    signature: bytes
    open: Callable[[bytes], Image.Image]  # Reads the header of the first picture, and no pixel.


def _open_jxl(data: bytes) -> Image.Image:
    from .jxl import Jxl  # It brings libjxl and numpy.

    return Jxl(data)


_FORMATS = (
    Format("JPEG", "image/jpeg", rb"\xff\xd8\xff", open_jpeg),
    Format("PNG", "image/png", rb"\x89PNG\r\n\x1a\n", open_png),
    Format("WebP", "image/webp", rb"RIFF....WEBP", lambda data: WebPImagePlugin.WebPImageFile(BytesIO(data))),
    Format("HEIC", "image/heic", rb"....ftyphe[iv][cxms]", open_heif),
    Format("AVIF", "image/avif", rb"....ftyp(....){0,8}avi[fs]", open_avif),
    Format("HEIF", "image/heif", rb"....ftypm[is]f1", open_heif),
    Format("TIFF", "image/tiff", rb"II[*+]\x00|MM\x00[*+]", open_tiff),
    Format("GIF", "image/gif", rb"GIF8[79]a", lambda data: GifImagePlugin.GifImageFile(BytesIO(data))),
    Format("JPEG XL", "image/jxl", rb"\xff\x0a|\0\0\0\x0cJXL \r\n\x87\n", _open_jxl),
)
_ACCEPTED = "a JPEG, PNG, WebP, HEIC, AVIF, JPEG XL, TIFF or GIF picture, or a camera's RAW file"

# What people send by mistake, so that the refusal can say what it was.
_MISTAKES = {
    rb"....ftyp|....moov|RIFF....AVI |\x1aE\xdf\xa3": "a video",
    rb"%PDF": "a PDF document",
    rb"8BPS": "a Photoshop document",
    rb"PK\x03\x04": "a zip archive",
    rb"BM....\x00{4}": "a BMP picture",
    rb"(\xef\xbb\xbf)?\s*(<[?!].{0,500})?<svg": "an SVG drawing",
}


def format_of(data: bytes) -> Format:
    if not data:
        raise UnreadableImage("The file is empty.")
    if media_type := raw_media_type(data):
        return Format("RAW", media_type, b"", partial(_open_raw, media_type))
    start = data[:1024]
    for format in _FORMATS:
        if re.match(format.signature, start, re.DOTALL):
            return format
    for signature, kind in _MISTAKES.items():
        if re.match(signature, start, re.DOTALL):
            raise UnreadableImage(f"The file is {kind}, not {_ACCEPTED}.")
    raise UnreadableImage(f"The file is not {_ACCEPTED}.")


def _open_raw(media_type: str, data: bytes) -> Image.Image:
    from .raw import Raw  # It brings LibRaw and numpy.

    return Raw(data, media_type)
