"""JPEG: decoded at the smallest scale that serves, and only if all of the picture is there.

A missing end marker is harmless and a missing half is not, but libjpeg takes both alike: it waits for
more data or, given the marker, paints the rest grey. So a doubtful file is decoded with another ending.

A file is accepted if it lacks only its end marker or at most a 200th of its picture, or has data after its
end. Both Huffman and arithmetic coding are read. These are not detected:

- damage in the middle of the data, where the renditions show what a viewer would
- a progressive file that was given an end marker after a cut between two scans, or within its last one
- a few cuts in arithmetic-coded files, which show only in the pixels
"""

import re
from collections.abc import Iterator
from hashlib import shake_128
from io import BytesIO
from itertools import islice, takewhile
from typing import NamedTuple

from PIL import Image
from PIL.JpegImagePlugin import JpegImageFile

from ..errors import ImageTooLarge, UnreadableImage
from ..model import Box, Size
from .jpeg_doubt import pixels_in_doubt

MAX_SCANS = 100  # Each is a pass over the whole picture. Encoders write about ten.

_END = b"\xff\xd9"
_SCAN = 0xDA
_MARKER = re.compile(rb"\xff[^\x00\x01\xd0-\xd8\xff]")
_ARITHMETIC_FRAMES = (0xC9, 0xCA)
_READ_AHEAD = 8  # libjpeg fills a 64-bit buffer beyond the last bit that it uses.
# With every restart marker, so that it is read wherever the data stopped.
_NOISE = b"".join(
    shake_128(bytes(number)).digest(512).replace(b"\xff", b"") + bytes([0xFF, 0xD0 + number % 8])
    for number in range(9)
)
_MAY_LACK = 1 / 200  # Of the picture, at its very end.
_MOST_BLOCKS_LACKING = 96
_NEEDED_METADATA = (b"JFIF\0", b"Exif\0", b"Adobe")
_CUT_SHORT = "This JPEG file is incomplete: it ends before the picture does."


class _Segment(NamedTuple):
    marker: int
    start: int
    end: int


class Jpeg(JpegImageFile):
    """The first picture of a JPEG file, also of one that holds several."""

    def __init__(self, data: bytes) -> None:
        super().__init__(BytesIO(data))
        self.file_bytes = data

    def _read_dpi_from_exif(self) -> None:
        """Pillow parses the EXIF here, and may refuse the file if that is broken."""


def open_jpeg(data: bytes) -> Jpeg:
    try:
        return Jpeg(data)
    except (OSError, SyntaxError, ValueError):
        return Jpeg(_without_optional_metadata(data))


def decode_jpeg(header: Jpeg, at_least: Size, is_new: bool = False) -> tuple[Image.Image, Box]:
    """The pixels at 1/1, 1/2, 1/4 or 1/8 scale, and the box that the picture fills: it may end mid-pixel.

    A file that `is_new` is held to more, as one that was once accepted must still be drawn.
    """
    data = header.file_bytes
    if data.endswith(bytes(64)):  # An interrupted copy ends in zeros, and those would decode as stripes.
        data = data.rstrip(b"\0")
    if header.info.get("progressive") or _is_arithmetic(data):
        return _decode_to_the_marker(header, data, at_least, is_new)
    try:
        image, box = _decode(data, at_least)
    except OSError as error:
        if "truncated" not in str(error):
            raise
        return _decode_unterminated(header, data, at_least)
    if _ends_in_grey(image):
        end = next((segment.start for segment in _segments(data) if segment.marker == _END[1]), len(data))
        return _decode_unterminated(header, data[:end], at_least)
    return image, box


def jpeg_cost(header: Jpeg, at_least: Size) -> tuple[int, Size]:
    """The bytes that `decode_jpeg` takes, and the size of what it gives."""
    data, (width, height) = header.file_bytes, header.size
    room = min(width // at_least[0], height // at_least[1])
    scale = next((scale for scale in (8, 4, 2) if room >= scale), 1)
    size = -(-width // scale), -(-height // scale)
    is_plain = data.endswith(_END) and not header.info.get("progressive") and not _is_arithmetic(data)
    copies = 1 if is_plain else 2
    cost = copies * (len(data) + 4 * size[0] * size[1])
    first_scan = next((segment for segment in _segments(data) if segment.marker == _SCAN), None)
    if header.info.get("progressive") or (first_scan and data[first_scan.start + 4] < header.layers):
        # With several scans, libjpeg holds two bytes for each sample until the last.
        samples = [across * down for _, across, down, _ in header.layer]
        cost += 2 * width * height * sum(samples) // max(samples)
    return cost, size


def application_segments(data: bytes) -> Iterator[bytes]:
    """The bodies of those that may hold XMP or IPTC."""
    for marker, start, end in takewhile(lambda segment: segment.marker != _SCAN, _segments(data)):
        if marker in (0xE1, 0xED):
            yield data[start + 4 : end]


def _decode(data: bytes, at_least: Size) -> tuple[Image.Image, Box]:
    image = Jpeg(data)
    # Near the end of each block libjpeg leaves its fast path, and its arithmetic decoder can't wait for more.
    image.decodermaxblock = len(data) if _is_arithmetic(data) else 1 << 22
    drafted = image.draft(None, at_least)
    # The second setting picks libjpeg's quick chroma upsampling, which only shows at full scale.
    scale = image.decoderconfig[0]
    image.decoderconfig = (scale, scale > 1)
    image.load()
    return image, drafted[1] if drafted else (0, 0, *image.size)


def _decode_unterminated(header: Jpeg, data: bytes, at_least: Size) -> tuple[Image.Image, Box]:
    """Ones are no Huffman code. For each 34 of them, libjpeg paints a block in the colour of the last."""
    samples = [across * down for _, across, down, _ in header.layer]
    blocks = header.width * header.height / 64 * sum(samples) / max(samples)
    excused = min(max(blocks * _MAY_LACK, 2), _MOST_BLOCKS_LACKING)
    ones = b"\xff\x00" * (_READ_AHEAD + round(excused * 34 / 8))
    try:
        return _decode(data.rstrip(b"\xff") + ones, at_least)
    except OSError as error:
        raise UnreadableImage(_CUT_SHORT) from error


def _decode_to_the_marker(header: Jpeg, data: bytes, at_least: Size, is_new: bool) -> tuple[Image.Image, Box]:
    """Progressive and arithmetic files give no picture until their end marker, and then always give one."""
    segments = list(_segments(data))
    scans = [data[start + 4 : end] for marker, start, end in segments if marker == _SCAN]
    if len(scans) > MAX_SCANS:
        raise ImageTooLarge(f"This progressive JPEG is over the limit of {MAX_SCANS} scans.")
    # A scan's header: its number of components, these, a range of coefficients, and their precision.
    finished = sum(scan[0] * (scan[-2] - scan[-3] + 1) for scan in scans if scan and scan[-1] & 0x0F == 0)
    has_every_scan, has_end = finished >= 64 * header.layers, segments[-1].marker == _END[1]
    if has_end and (not is_new or (has_every_scan and not _is_arithmetic(data))):
        return _decode(data, at_least)
    if not (has_end or has_every_scan):
        raise UnreadableImage(_CUT_SHORT)
    data = data[: segments[-1].start] if has_end else data.rstrip(b"\xff")
    image, box = _decode(data + _END, at_least)
    # An arithmetic encoder leaves out the zeros at its end. Its decoder, given too many, gives up in grey.
    zeros = bytes(64 if has_end and has_every_scan and not _ends_in_grey(image) else 0)
    # A last scan that is whole never reads what follows it.
    other, _ = _decode(data + zeros + _NOISE + _END, at_least)
    in_doubt = pixels_in_doubt(image, other, is_only_scan=len(scans) == 1)
    excused = max(header.width * header.height * _MAY_LACK, 2 * 16 * 16)
    if in_doubt * (header.width / image.width) ** 2 > excused * (1 if is_new else 8):
        raise UnreadableImage(_CUT_SHORT)
    return image, box


def _is_arithmetic(data: bytes) -> bool:
    markers = (segment.marker for segment in _segments(data))
    return next((marker for marker in markers if marker in (*_ARITHMETIC_FRAMES, _SCAN)), _SCAN) != _SCAN


def _ends_in_grey(image: Image.Image) -> bool:
    last_row = image.crop((0, image.height - 1, image.width, image.height))
    return set(last_row.tobytes()) <= {127, 128}


def _segments(data: bytes) -> Iterator[_Segment]:
    """The marked segments up to the end marker, if there is one. No real file has 10,000."""

    def walk(position: int) -> Iterator[_Segment]:
        while found := _MARKER.search(data, position):
            start = found.start()
            position = start + 2 + int.from_bytes(data[start + 2 : start + 4])
            yield _Segment(data[start + 1], start, position)
            if found[0] == _END:
                return

    return islice(walk(2), 10_000)


def _without_optional_metadata(data: bytes) -> bytes:
    """Pillow refuses a file over a broken profile or Photoshop block, though its pixels are sound."""
    kept = [data[:2]]
    for marker, start, end in _segments(data):
        if marker == _SCAN:
            return b"".join([*kept, data[start:]])
        is_needed = end - start >= 16 and data.startswith(_NEEDED_METADATA, start + 4)
        if is_needed or not 0xE0 <= marker <= 0xEF:
            kept.append(data[start:end])
    raise UnreadableImage(_CUT_SHORT)
