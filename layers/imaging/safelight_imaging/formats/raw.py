"""A camera's RAW file: its own JPEG where that is large enough, else the sensor's data by LibRaw.

LibRaw makes a black or garbled picture of some files that are cut short, and reports nothing.

So a file is refused, even if its preview is whole, when it ends before its own structure says, when its
decoder reads past its end, or when its last fiftieth is zeros. Its size is that of the camera's full frame.
"""

import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from zlib import crc32

from PIL import Image

from ..colour import profile_of
from ..errors import UnreadableImage
from ..exif import read_tags
from ..model import Box, Size
from ..profiles import adobe_rgb, srgb
from . import raw_files
from .dng_jxl import openable, uncompressed, unpacking_bytes
from .jpeg import Jpeg, decode_jpeg, jpeg_cost, open_jpeg
from .own_reader import OwnReader

os.environ.setdefault("OMP_NUM_THREADS", "1")  # Read as the library loads. More threads only cost more CPU.
import numpy as np
import rawpy

_ORIENTATIONS = (1, 2, 4, 3, 5, 8, 6, 7)  # EXIF's, by LibRaw's `flip`
_TAIL_BYTES = 1 << 16
_CUT_SHORT = "This RAW file is incomplete: it ends before the picture does."
_UNSUPPORTED = "This RAW file is incomplete, or of a camera or a compression that can't be read yet."


class Raw(OwnReader):
    format = "RAW"

    def __init__(self, data: bytes, media_type: str) -> None:
        self._data, self._is_dng = data, media_type == raw_files.DNG
        self._end = raw_files.declared_end(data, media_type)
        # An interrupted copy may have its whole length, and end in zeros.
        zeros = bytes(max(_TAIL_BYTES, len(data) // 50))
        if self._end and (self._end > len(data) or data.endswith(zeros, 0, self._end)):
            raise UnreadableImage(_CUT_SHORT)
        self._jxl_page = raw_files.jxl_page(data) if self._is_dng else None
        with _opened(openable(data, self._jxl_page) if self._jxl_page else data) as raw:
            self._sizes, self._preview = raw.sizes, _preview_in(data, raw)
        tags = raw_files.tags_in(data, media_type)
        self._is_mosaic = not self._is_dng or raw_files.has_mosaic(data)
        tags = (read_tags(self._preview) if self._preview else {}) | tags
        if self._sizes.flip or media_type != raw_files.RAF:  # LibRaw may miss the EXIF of a RAF's preview.
            tags["IFD0.Orientation"] = _ORIENTATIONS[self._sizes.flip & 7]
        left, top, right, bottom = self._frame = _crop(
            self._sizes, raw_files.dng_frame(data) if self._is_dng else ()
        )
        aspect = self._sizes.pixel_aspect  # LibRaw stretches pixels that aren't square.
        size = round((right - left) * max(aspect, 1)), round((bottom - top) / min(aspect, 1))
        super().__init__(size, tags=tags, xmp=raw_files.cr3_xmp(data))
        self.info["described_by"] = self._preview and self._preview.file_bytes

    def cost(self, at_least: Size) -> tuple[int, Size]:
        sensor = self._sizes.raw_width * self._sizes.raw_height
        unpacked = sensor * (3 if self._is_mosaic else 14) + 2 * len(self._data)
        if self._jxl_page:
            unpacked += unpacking_bytes(self._jxl_page)
        if preview := self._serving_preview(at_least):
            needed, size = jpeg_cost(preview, at_least)
            return needed + unpacked * (self._end is None or not self._serving_preview(self.size)), size
        # Four 16-bit channels while it works, then the result as an array and as a picture.
        scale = 2 if self._is_mosaic and self._half_serves(at_least) else 1
        return unpacked + 16 * sensor // scale**2, (self.width // scale, self.height // scale)

    def require_whole(self, at_least: Size) -> None:
        """A photo must not go on sale from its preview if its buyer can have no more than that."""
        if self._end and self._serving_preview(at_least) and not self._serving_preview(self.size):
            with self._unpacked():
                pass

    def decode(self, at_least: Size) -> tuple[Image.Image, Box]:
        if self._end is None and _sensor_sum(self._data, b"\x11") != _sensor_sum(self._data, b"\xa5"):
            raise UnreadableImage(_CUT_SHORT)
        if preview := self._serving_preview(at_least):
            try:
                decoded = decode_jpeg(preview, at_least)
            except (UnreadableImage, OSError):
                pass  # The sensor's data may yet be sound.
            else:
                self.info["icc_profile"] = self._profile_of(preview)
                return decoded
        self.info["icc_profile"] = srgb()
        return self._demosaic(self._half_serves(at_least))

    def _serving_preview(self, at_least: Size) -> Jpeg | None:
        """One of another shape is cropped, padded or already turned."""
        preview = self._preview
        if preview is None or preview.width < at_least[0] or preview.height < at_least[1]:
            return None
        is_alike = math.isclose(preview.width / preview.height, self.width / self.height, rel_tol=0.015)
        return preview if is_alike else None

    def _half_serves(self, at_least: Size) -> bool:
        return self.width >= 2 * at_least[0] and self.height >= 2 * at_least[1]

    def _profile_of(self, preview: Jpeg) -> bytes | None:
        """A converter draws a DNG's preview anew, whatever the camera was set to."""
        tags = self.info["tags"]
        if self._is_dng:
            return profile_of(preview, {}) or (
                adobe_rgb() if tags.get("IFD0.PreviewColorSpace") == 3 else srgb()
            )
        return profile_of(preview, tags)

    @contextmanager
    def _unpacked(self) -> Iterator[rawpy.RawPy]:
        with _opened(uncompressed(self._data, self._jxl_page) if self._jxl_page else self._data) as raw:
            if np.count_nonzero(raw.raw_image) < raw.raw_image.size / 1000:  # Even a dark frame has noise.
                raise UnreadableImage(_CUT_SHORT)
            yield raw

    def _demosaic(self, half: bool) -> tuple[Image.Image, Box]:
        # A DNG says how bright it is meant to be. Of other files, LibRaw judges that by the histogram.
        stops = self.info["tags"].get("IFD0.BaselineExposure")
        with self._unpacked() as raw:
            pixels = raw.postprocess(
                half_size=half,
                use_camera_wb=True,
                no_auto_bright=self._is_dng,
                adjust_maximum_thr=0 if self._is_dng else 0.75,
                bright=2 ** min(max(stops, -4), 4) if isinstance(stops, float) else 1,
                gamma=(2.4, 12.92),
                user_flip=0,
            )
        picture = Image.fromarray(pixels[..., 0] if pixels.shape[2] == 1 else pixels)
        across, down = picture.width / self._sizes.width, picture.height / self._sizes.height
        left, top, right, bottom = self._frame
        return picture, (left * across, top * down, right * across, bottom * down)


@contextmanager
def _opened(data: bytes) -> Iterator[rawpy.RawPy]:
    try:
        with rawpy.RawPy() as raw:
            raw.open_buffer(BytesIO(data))
            yield raw
    except (rawpy.LibRawFileUnsupportedError, rawpy.LibRawNotImplementedError) as error:
        raise UnreadableImage(_UNSUPPORTED) from error


def _preview_in(data: bytes, raw: rawpy.RawPy) -> Jpeg | None:
    try:
        thumbnail = raw_files.raf_preview(data) or raw.extract_thumb().data
        preview = open_jpeg(thumbnail) if isinstance(thumbnail, bytes) else None
    except Exception:
        return None
    return (
        preview
        if preview and preview.width * preview.height <= 2 * raw.sizes.width * raw.sizes.height
        else None
    )


def _crop(sizes: rawpy.ImageSizes, declared: tuple[int, ...]) -> Box:
    """The camera's own frame, within the slightly larger area that LibRaw draws."""
    width, height = sizes.crop_width, sizes.crop_height
    if len(declared) == 2 and math.dist(declared, (width, height)) < 2:
        width, height = declared  # LibRaw drops a row or a column to start on the mosaic's pattern.
    if not (0 < width <= sizes.width and 0 < height <= sizes.height):
        return 0, 0, sizes.width, sizes.height
    left = min(max(sizes.crop_left_margin - sizes.left_margin, 0), sizes.width - width)
    top = min(max(sizes.crop_top_margin - sizes.top_margin, 0), sizes.height - height)
    return left, top, left + width, top + height


def _sensor_sum(data: bytes, filler: bytes) -> int:
    """With other bytes after the file's end. Only a file that is cut short has its decoder read them."""
    with _opened(data + filler * _TAIL_BYTES) as raw:
        sensor = raw.raw_image
        if sensor.min() == sensor.max():
            raise UnreadableImage(_CUT_SHORT)
        return crc32(sensor.data)
