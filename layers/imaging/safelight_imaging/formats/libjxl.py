"""libjxl's decoder, by its C interface, which pylibjxl's extension module exports.

pylibjxl's own functions give only 8 bits, can't read EXIF without the pixels, and tell no colour space.
"""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import byref, c_double, c_float, c_size_t, c_uint32, c_void_p
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import UnreadableImage

# libjxl's own numbers: for what the decoder reports, and for types of sample.
_NEEDS_PIXEL_BUFFER = 5
_BASIC_INFO, _COLOURS, _FRAME, _FULL_IMAGE, _BOX = 0x40, 0x100, 0x400, 0x1000, 0x4000
_TYPES: dict[type, int] = {np.float32: 0, np.uint8: 2, np.uint16: 3}
_OF_THE_PIXELS = 1  # As against the colours that they had before they were encoded.
_MOST_BOX_BYTES = 4 * 2**20  # Unpacked
_MOST_BOXES = 10_000


def _numbers(names: str) -> list[tuple[str, Any]]:
    return [(name, c_uint32) for name in names.split()]


class BasicInfo(ctypes.Structure):
    _fields_ = (
        *_numbers("has_container width height bits exponent_bits"),
        ("brightest_nits", c_float),
        ("_tone_mapping", c_uint32 * 3),
        *_numbers("keeps_its_colours has_preview is_animated orientation colours extra_channels alpha_bits"),
        ("_rest", c_uint32 * 35),
    )


class ColourEncoding(ctypes.Structure):
    """`primaries` and `transfer` are H.273's code points, but for those that mean custom ones."""

    _fields_ = (
        *_numbers("is_grey white_point"),
        ("_white", c_double * 2),
        ("primaries", c_uint32),
        ("_primaries", c_double * 6),
        ("transfer", c_uint32),
        ("_gamma", c_double),
        ("_intent", c_uint32),
    )


class _PixelFormat(ctypes.Structure):
    _fields_ = (*_numbers("channels type byte_order"), ("alignment", c_size_t))


class Decoder:
    """Reads a file once, from its start."""

    def __init__(self, handle: c_void_p) -> None:
        self._handle = handle

    def read_header(self) -> BasicInfo:
        self._reach(_BASIC_INFO)
        self._require("GetBasicInfo", byref(info := BasicInfo()))
        self._reach(_COLOURS)
        return info

    def colours(self) -> ColourEncoding | None:
        """None if only a profile describes them."""
        failed = self.call("GetColorAsEncodedProfile", _OF_THE_PIXELS, byref(found := ColourEncoding()))
        return None if failed else found

    def profile(self) -> bytes | None:
        if self.call("GetICCProfileSize", _OF_THE_PIXELS, byref(size := c_size_t())):
            return None
        profile = ctypes.create_string_buffer(size.value)
        return None if self.call("GetColorAsICCProfile", _OF_THE_PIXELS, profile, size) else profile.raw

    def ask_for(self, colours: ColourEncoding) -> None:
        self._require("SetPreferredColorProfile", byref(colours))

    def read_pixels(self, info: BasicInfo, channels: int, kind: type[np.generic]) -> NDArray[Any]:
        """Of the first picture, as it is stored. Integers span their type's range."""
        pixels = np.empty((info.height, info.width, channels), kind)
        self._reach(_NEEDS_PIXEL_BUFFER)
        layout = _PixelFormat(channels, _TYPES[kind])
        self._require(
            "SetImageOutBuffer", byref(layout), c_void_p(pixels.ctypes.data), c_size_t(pixels.nbytes)
        )
        self._reach(_FULL_IMAGE)
        return pixels

    def call(self, name: str, *arguments: object) -> int:
        return int(getattr(_library(), f"JxlDecoder{name}")(self._handle, *arguments))

    def _require(self, name: str, *arguments: object) -> None:
        if self.call(name, *arguments):
            raise ValueError(f"libjxl refused {name}")

    def _reach(self, event: int) -> None:
        if self.call("ProcessInput") != event:
            raise ValueError("The JPEG XL data is damaged or cut short")


@contextmanager
def decoder_of(data: bytes, events: int = _BASIC_INFO | _COLOURS | _FULL_IMAGE) -> Iterator[Decoder]:
    if not (handle := c_void_p(_library().JxlDecoderCreate(None))):
        raise MemoryError
    decoder = Decoder(handle)
    try:
        decoder.call("SubscribeEvents", events)
        for setting in ("KeepOrientation", "UnpremultiplyAlpha", "DecompressBoxes"):
            decoder.call(f"Set{setting}", True)
        decoder.call("SetInput", data, c_size_t(len(data)))
        yield decoder
    finally:
        decoder.call("Destroy")


def has_one_frame(data: bytes) -> bool:
    """It has neither layers nor an animation."""
    with decoder_of(data, _FRAME) as decoder:
        decoder.call("SetCoalescing", False)
        header = (c_uint32 * 32)()  # A duration, a time code, a name's length, and whether it is the last.
        is_read = decoder.call("ProcessInput") == _FRAME and not decoder.call("GetFrameHeader", header)
        return is_read and bool(header[3])


def box_in(data: bytes, wanted: bytes) -> bytes:
    """The first of its kind, unpacked. Of one that is broken or too large, only the start."""
    with decoder_of(data, _BOX) as decoder:
        kind = ctypes.create_string_buffer(4)
        for _ in range(_MOST_BOXES):
            if decoder.call("ProcessInput") != _BOX:
                break
            if not decoder.call("GetBoxType", kind, True) and kind.raw == wanted:
                body = ctypes.create_string_buffer(_MOST_BOX_BYTES)
                decoder.call("SetBoxBuffer", body, c_size_t(len(body)))
                decoder.call("ProcessInput")
                return body[: len(body) - decoder.call("ReleaseBoxBuffer")]  # type: ignore[return-value]
    return b""


@cache
def _library() -> ctypes.CDLL:
    try:
        from pylibjxl import _pylibjxl  # type: ignore[attr-defined]
    except ImportError:
        raise UnreadableImage(
            "JPEG XL can't be read on this machine, for which pylibjxl is not built."
        ) from None
    library = ctypes.CDLL(_pylibjxl.__file__)
    library.JxlDecoderCreate.restype = c_void_p
    library.JxlDecoderReleaseBoxBuffer.restype = c_size_t
    return library
