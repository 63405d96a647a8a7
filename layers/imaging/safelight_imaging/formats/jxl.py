"""JPEG XL, bare or in its container. Its own orientation overrules that of its EXIF.

It may be lossy, lossless or a recompressed JPEG, grey or RGB, with transparency and at any depth. EXIF and
XMP are read from plain and from Brotli boxes. HDR in PQ or HLG is eased into range, and linear floats in a
lossless file are clipped at white.
"""

import numpy as np
from PIL import Image

from ..errors import UnreadableImage
from ..exif import Tags, tags_of
from ..linear import recoding_for
from ..model import Box, Size
from ..profiles import profile_for_code_points, srgb
from .directories import Directories
from .libjxl import BasicInfo, ColourEncoding, Decoder, box_in, decoder_of, has_one_frame
from .own_reader import OwnReader

_MODES = {1: "L", 2: "LA", 3: "RGB", 4: "RGBA"}
_D65, _SRGB_PRIMARIES, _BT_2020, _P3 = 1, 1, 9, 11
_SRGB_CURVE, _PQ, _HLG = 13, 16, 18
_ORDINARY_NITS = 255


class Jxl(OwnReader):
    format = "JPEG XL"

    def __init__(self, data: bytes) -> None:
        with decoder_of(data) as decoder:
            self._basics = basics = decoder.read_header()
            profile = _settle_colours(decoder, basics)
        self._data, self._channels = data, basics.colours + bool(basics.alpha_bits)
        self._recoding = recoding_for(profile) if basics.bits > 8 else None
        super().__init__(
            (basics.width, basics.height),
            tags=_tags_in(box_in(data, b"Exif")) | {"IFD0.Orientation": basics.orientation},
            xmp=box_in(data, b"xml "),
            icc_profile=self._recoding.profile if self._recoding else profile or srgb(),
        )

    def cost(self, at_least: Size) -> tuple[int, Size]:
        """No header tells whether a frame is of the kind that is decoded whole, so that is allowed for."""
        working = (3 + self._basics.extra_channels) * (9 if has_one_frame(self._data) else 22)
        samples = self._channels * (2 if self._recoding else 1)
        return len(self._data) + self.width * self.height * (working + samples), self.size

    def decode(self, at_least: Size) -> tuple[Image.Image, Box]:
        with decoder_of(self._data) as decoder:
            _settle_colours(decoder, decoder.read_header())
            pixels = decoder.read_pixels(
                self._basics, self._channels, np.uint16 if self._recoding else np.uint8
            )
        if self._recoding:
            levels, colours = np.array(self._recoding.levels(), np.uint8), self._basics.colours
            deep, pixels = pixels, np.empty(pixels.shape, np.uint8)
            for row, deep_row in zip(pixels, deep, strict=True):
                row[:, :colours], row[:, colours:] = levels[deep_row[:, :colours]], deep_row[:, colours:] >> 8
        return Image.frombytes(_MODES[self._channels], self.size, pixels.data), (0, 0, *self.size)


def _settle_colours(decoder: Decoder, basics: BasicInfo) -> bytes | None:
    """Gives the profile that the pixels will have."""
    is_grey = basics.colours == 1
    if not basics.keeps_its_colours:  # It holds light itself, which can be had in any colour space.
        is_hdr = basics.brightest_nits > _ORDINARY_NITS
        primaries, transfer = (_BT_2020, _PQ) if is_hdr else (_SRGB_PRIMARIES, _SRGB_CURVE)
        decoder.ask_for(ColourEncoding(is_grey, _D65, primaries=primaries, transfer=transfer))
    named = decoder.colours()
    if named and named.transfer in (_SRGB_CURVE, _PQ, _HLG):
        primaries = _SRGB_PRIMARIES if is_grey else named.primaries
        if primaries in (_SRGB_PRIMARIES, _BT_2020, _P3):
            return profile_for_code_points(primaries, named.transfer, is_grey)
    profile = decoder.profile()
    if profile and profile[16:20] == b"CMYK":
        raise UnreadableImage("This JPEG XL file is in CMYK, which can't be read. Save it as RGB.")
    return profile


def _tags_in(box: bytes) -> Tags:
    """The box starts with how far on its TIFF does."""
    try:
        return tags_of(Directories(box[4 + int.from_bytes(box[:4]) :].removeprefix(b"Exif\0\0")).sections())
    except Exception:
        return {}
