"""JPEG XL files of the kinds that pylibjxl's own functions can't write, and DNGs that hold them."""

import ctypes
import struct
from ctypes import byref, c_float, c_size_t, c_uint32, c_void_p
from io import BytesIO

import numpy as np
import tifffile
from pylibjxl import _pylibjxl

from safelight_imaging.formats.libjxl import BasicInfo, ColourEncoding
from tests.files.makers import dng, retagged

LIBRARY = ctypes.CDLL(_pylibjxl.__file__)
LIBRARY.JxlEncoderCreate.restype = LIBRARY.JxlEncoderFrameSettingsCreate.restype = c_void_p
SRGB, LINEAR, P3, PQ, HLG = (1, 13), (1, 8), (11, 13), (9, 16), (9, 18)


def call(name, *arguments):
    assert getattr(LIBRARY, f"JxlEncoder{name}")(*arguments) == 0, name


def jxl(*frames, lossy=False, colours=SRGB, orientation=1, bits=None, boxes=None, brotli=False):
    """Each frame is an array of rows, columns and channels. `colours` is two code points, or a profile."""
    (height, width, channels), kind = frames[0].shape, frames[0].dtype.name
    encoder, info = c_void_p(LIBRARY.JxlEncoderCreate(None)), BasicInfo()
    LIBRARY.JxlEncoderInitBasicInfo(byref(info))
    info.width, info.height, info.orientation = width, height, orientation
    info.bits, info.exponent_bits = bits or 8 * frames[0].itemsize, 8 * (kind == "float32")
    info.colours, info.keeps_its_colours = 1 if channels < 3 else 3, not lossy
    if channels % 2 == 0:
        info.extra_channels, info.alpha_bits = 1, info.bits
    info.is_animated = len(frames) > 1
    if boxes:
        call("UseBoxes", encoder)
    call("SetBasicInfo", encoder, byref(info))
    if isinstance(colours, bytes):
        call("SetICCProfile", encoder, colours, c_size_t(len(colours)))
    else:
        named = ColourEncoding(channels < 3, 1, primaries=colours[0], transfer=colours[1])
        call("SetColorEncoding", encoder, byref(named))
    settings = c_void_p(LIBRARY.JxlEncoderFrameSettingsCreate(encoder, None))
    call("FrameSettingsSetOption", settings, 0, ctypes.c_int64(2))  # The effort
    call("SetFrameDistance", settings, c_float(0.3))
    call("SetFrameLossless", settings, not lossy)
    call("SetFrameHeader", settings, (c_uint32 * 32)(info.is_animated))  # Its duration
    layout = (c_uint32 * 6)(channels, {"float32": 0, "uint8": 2, "uint16": 3}[kind])
    for frame in frames:
        call("AddImageFrame", settings, layout, frame.tobytes(), c_size_t(frame.nbytes))
    for name, body in (boxes or {}).items():
        call("AddBox", encoder, name, body, c_size_t(len(body)), brotli)
    LIBRARY.JxlEncoderCloseInput(encoder)
    file = ctypes.create_string_buffer(2**20)
    room = c_size_t(len(file))
    call("ProcessOutput", encoder, byref(c_void_p(ctypes.addressof(file))), byref(room))
    LIBRARY.JxlEncoderDestroy(encoder)
    return file[: len(file) - room.value]


def jxl_dng(mosaic=False, stored=lambda sensor: sensor, tags=(), bits=None, byteorder="<"):
    """The quartered DNG, in tiles that overhang it. `stored` gives what is encoded of the sensor's values."""
    with tifffile.TiffFile(BytesIO(dng(mosaic=mosaic))) as plain:
        page = plain.pages[0]
        sensor = stored(page.asarray())
        about = [tag.astuple() for tag in page.tags if tag.code > 33000 or tag.code in (271, 272)]
        about = [(code, kind, count, page.tags[code].value) for code, kind, count, *_ in about]
    padded = np.pad(np.atleast_3d(sensor), ((0, 96), (0, 96), (0, 0)))
    corners = [(top, left) for top in range(0, 128, 96) for left in range(0, 256, 96)]
    tiles = (jxl(padded[top : top + 96, left : left + 96], bits=bits) for top, left in corners)
    file = BytesIO()
    options = {"photometric": 32803} if mosaic else {"photometric": 34892, "planarconfig": "contig"}
    options |= {"shape": sensor.shape, "dtype": sensor.dtype, "tile": (96, 96), "byteorder": byteorder}
    tifffile.imwrite(file, tiles, compression="zlib", extratags=[*about, *tags], metadata=None, **options)
    if byteorder == "<":
        return retagged(file.getvalue(), 259, 8, 52546)
    return file.getvalue().replace(*(struct.pack(">HHIH", 259, 3, 1, code) for code in (8, 52546)), 1)
