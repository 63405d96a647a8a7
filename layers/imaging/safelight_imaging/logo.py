"""Make an uploaded logo small and plain enough to store with its brand."""

from io import BytesIO

from PIL import Image

from .colour import to_srgb
from .decoding import decode
from .errors import UnreadableImage
from .orientation import upright
from .resizing import fitted, shrink

MAX_BYTES = 250_000
# Longest sides, tried in turn. The last fits MAX_BYTES even as pure noise.
_SIDES = (600, 480, 360, 240)


def prepare_logo(data: bytes) -> bytes:
    """An upright sRGB PNG with its transparency and no empty margin, for `Mark.logo`."""
    decoded = decode(data, needed=lambda size: fitted(size, _SIDES[0]), is_new=True)
    logo = to_srgb(decoded.pixels, decoded.profile)
    if decoded.alpha:
        if not (drawn := decoded.alpha.getbbox()):
            raise UnreadableImage("The logo is wholly transparent, so it would mark nothing.")
        logo.putalpha(decoded.alpha)
        logo = logo.crop(drawn)
    logo = upright(shrink(logo, _SIDES[0]), decoded.tags)
    return next(png for side in _SIDES if len(png := _png(shrink(logo, side))) <= MAX_BYTES)


def _png(image: Image.Image) -> bytes:
    file = BytesIO()
    image.save(file, "PNG", icc_profile=None)
    return file.getvalue()
