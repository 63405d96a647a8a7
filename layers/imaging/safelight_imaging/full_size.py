"""A file as a JPEG of its full size, for those whose programs can't open HEIC, AVIF, TIFF or RAW.

It is at quality 92, with full chroma.
"""

from io import BytesIO

from PIL import Image

from .colour import to_srgb
from .decoding import decode
from .errors import ImageTooLarge
from .modes import onto_white
from .orientation import upright
from .resizing import resize

_LONGEST_SIDE = 65_500
# For printing. Optimised Huffman tables would hold the whole picture's coefficients in memory.
_QUALITY, _FULL_CHROMA = 92, 0


def full_size_jpeg(data: bytes) -> bytes:
    """Upright and in sRGB. Each step's picture is dropped as the next is made."""
    decoded = decode(data, lambda size: size)
    picture, size, box = onto_white(decoded.pixels, decoded.alpha), decoded.size, decoded.box
    profile, tags = decoded.profile, decoded.tags
    del decoded
    if max(size) > _LONGEST_SIDE:
        raise ImageTooLarge(f"A JPEG has at most {_LONGEST_SIDE:,} pixels on a side.")
    picture = resize(picture, size, box)  # A RAW file's frame lies within its sensor's.
    picture = to_srgb(picture, profile)
    picture = upright(picture, tags)
    return _encoded(picture)


def _encoded(picture: Image.Image) -> bytes:
    file = BytesIO()
    picture.save(file, "JPEG", quality=_QUALITY, subsampling=_FULL_CHROMA)
    return file.getvalue()
