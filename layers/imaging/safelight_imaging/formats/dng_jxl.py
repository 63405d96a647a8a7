"""A DNG whose sensor data is in JPEG XL, which LibRaw can't unpack. It is given an uncompressed copy."""

import struct
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL.ExifTags import Base

from ..errors import UnreadableImage
from .directories import Directories, Directory
from .libjxl import decoder_of

_ROW_INTERLEAVE, _COLUMN_INTERLEAVE, _OPCODES_ON_LINEAR_VALUES = 50975, 52547, 51009
_MAP_POLYNOMIAL = 8
_FLOATS = 3
_LAYOUT = {
    *(Base.SubIFDs, Base.TileWidth, Base.TileLength, Base.TileOffsets, Base.TileByteCounts, Base.Predictor),
    *(_ROW_INTERLEAVE, _COLUMN_INTERLEAVE),
}
_CAMERA = (Base.Make, Base.Model)
_LEVELS = {Base.LinearizationTable, Base.BlackLevel, Base.BlackLevelRepeatDim, _OPCODES_ON_LINEAR_VALUES}

Samples = NDArray[Any]


def unpacking_bytes(page: Directory) -> int:
    """The samples, their copy in the new file, and libjxl's work on one tile."""
    height, width, planes = _shape(page)
    across, down = _tile(page)
    return planes * (2 * _kind(page)().itemsize * width * height + 24 * across * down)


def openable(data: bytes, page: Directory) -> bytes:
    """For reading its header. LibRaw opens a file of floats only if it knows their compression."""
    if _kind(page) is not np.float32:
        return data
    file = Directories(data)
    at = data.index(dict(_entries(file, page))[Base.Compression], page.start)
    deflated = struct.pack(f"{file.order}HHIH2x", Base.Compression, 3, 1, 8)
    return b"".join([memoryview(data)[:at], deflated, memoryview(data)[at + 12 :]])


def uncompressed(data: bytes, page: Directory) -> bytes:
    """The file, then the samples, then a new first directory. So all that the old ones point to stays put."""
    file = Directories(data)
    samples = _in_order(_samples(data, page), page)
    height, _, planes = samples.shape
    start = len(data) + -len(data) % 4
    changed = {
        Base.NewSubfileType: [0],
        Base.Compression: [1],
        Base.BitsPerSample: [8 * samples.itemsize] * planes,
        Base.StripOffsets: [start],
        Base.StripByteCounts: [samples.nbytes],
        Base.RowsPerStrip: [height],
    }
    dropped = _LAYOUT
    if _apply_curves(samples, page):
        dropped = dropped | _LEVELS
        changed[Base.WhiteLevel] = [1 if _kind(page) is np.float32 else 65535] * planes
    elif Base.WhiteLevel not in page:
        changed[Base.WhiteLevel] = [_white(page)] * planes
    # The preview's own layout must not show through.
    entries = {
        tag: each for tag, each in _entries(file, file.first) if tag >= Base.ExifOffset or tag in _CAMERA
    }
    entries = {tag: each for tag, each in (*entries.items(), *_entries(file, page)) if tag not in dropped}
    values = b""
    for tag, numbers in changed.items():
        packed = struct.pack(f"{file.order}{len(numbers)}I", *numbers)
        if len(packed) > 4:
            packed, values = (
                struct.pack(f"{file.order}I", start + samples.nbytes + len(values)),
                values + packed,
            )
        entries[tag] = struct.pack(f"{file.order}HHI4s", tag, 4, len(numbers), packed)
    stored = samples.astype(samples.dtype.newbyteorder("<" if file.order == "<" else ">"), copy=False)
    return b"".join(
        [
            data[:4] + struct.pack(f"{file.order}I", start + samples.nbytes + len(values)),
            memoryview(data)[8:],
            bytes(start - len(data)),
            stored.data,
            values + struct.pack(f"{file.order}H", len(entries)),
            *(entries[tag] for tag in sorted(entries)),
            bytes(4),
        ]
    )


def _entries(file: Directories, page: Directory) -> Iterator[tuple[int, bytes]]:
    (count,) = struct.unpack_from(f"{file.order}H", file.data, page.start)
    for at in range(page.start + 2, page.start + 2 + 12 * count, 12):
        yield struct.unpack_from(f"{file.order}H", file.data, at)[0], file.data[at : at + 12]


def _samples(data: bytes, page: Directory) -> Samples:
    height, width, planes = shape = _shape(page)
    across, down = _tile(page)
    tops, lefts = range(0, height, down), range(0, width, across)
    if len(page.pieces) != len(tops) * len(lefts):
        raise UnreadableImage("This DNG file's JPEG XL data is laid out in a way that can't be read.")
    samples = np.empty(shape, _kind(page))
    highest = (
        len(page.numbers(Base.LinearizationTable)) - 1 if Base.LinearizationTable in page else _white(page)
    )
    for number, (start, length) in enumerate(page.pieces):
        top, left = tops[number // len(lefts)], lefts[number % len(lefts)]
        with decoder_of(data[start : start + length]) as decoder:
            tile = decoder.read_header()
            if tile.width > across or tile.height > down or tile.colours != planes or tile.extra_channels:
                raise ValueError("A tile is not as its directory says")
            pixels = decoder.read_pixels(tile, planes, _kind(page))
        if (
            _kind(page) is np.uint16 and highest < 2**tile.bits < 65536
        ):  # libjxl has stretched them to 16 bits.
            pixels = np.rint(pixels * np.float32((2**tile.bits - 1) / 65535))
        place = samples[top : top + down, left : left + across]
        place[...] = pixels[: place.shape[0], : place.shape[1]]
    return samples


def _in_order(samples: Samples, page: Directory) -> Samples:
    """A mosaic may be stored with each of its colours together, as that compresses better."""
    for axis, tag in enumerate((_ROW_INTERLEAVE, _COLUMN_INTERLEAVE)):
        if (fields := page.number(tag, 1)) > 1:
            stored_order = np.argsort(np.arange(samples.shape[axis]) % fields, kind="stable")
            samples = samples.take(np.argsort(stored_order), axis)
    return samples


def _apply_curves(samples: Samples, page: Directory) -> bool:
    """Lossy data is stored on a curve, which a polynomial for each plane undoes. LibRaw would not."""
    curves = dict(_polynomials(page.bytes_of(_OPCODES_ON_LINEAR_VALUES)))
    if not curves:
        return False
    table = np.array(page.numbers(Base.LinearizationTable), np.uint16)
    blacks = np.atleast_1d(np.array(page.get(Base.BlackLevel, 0), np.float32))
    for plane in range(samples.shape[2]):
        black, curve = blacks[plane % len(blacks)], curves.get(plane, (0, 1))
        for row in samples[..., plane]:
            stored = table.take(row, mode="clip") if table.size and row.dtype == np.uint16 else row
            light = np.polyval(curve[::-1], (stored - black) / (_white(page) - black))
            row[:] = light if row.dtype == np.float32 else np.rint(light.clip(0, 1) * 65535)
    return True


def _polynomials(opcodes: bytes) -> Iterator[tuple[int, tuple[float, ...]]]:
    """Each plane that has one, and its coefficients from the constant upwards."""
    at = 4
    while at + 16 <= len(opcodes):
        kind, size = struct.unpack_from(">I8xI", opcodes, at)
        if kind == _MAP_POLYNOMIAL:
            first, count, degree = struct.unpack_from(">16x2I8xI", opcodes, at + 16)
            curve = struct.unpack_from(f">{min(degree, 8) + 1}d", opcodes, at + 52)
            yield from ((plane, curve) for plane in range(first, first + min(count, 4)))
        at += 16 + size


def _shape(page: Directory) -> tuple[int, int, int]:
    return page.number(Base.ImageLength), page.number(Base.ImageWidth), page.number(Base.SamplesPerPixel, 1)


def _tile(page: Directory) -> tuple[int, int]:
    height, width, _ = _shape(page)
    rows = min(page.number(Base.RowsPerStrip, height), height)
    return page.number(Base.TileWidth, width), page.number(Base.TileLength, rows)


def _kind(page: Directory) -> type[np.float32] | type[np.uint16]:
    return np.float32 if page.number(Base.SampleFormat) == _FLOATS else np.uint16


def _white(page: Directory) -> int:
    whole = 1 if _kind(page) is np.float32 else 2 ** min(page.number(Base.BitsPerSample, 16), 16) - 1
    return page.number(Base.WhiteLevel, whole)
