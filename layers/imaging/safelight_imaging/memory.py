"""How much memory a file will take, told from its header. Each figure errs on the high side.

`python -m bench.imaging_memory` holds them against real peaks.
"""

from PIL import Image
from PIL.ExifTags import Base
from PIL.TiffImagePlugin import TiffImageFile

from .formats.jpeg import Jpeg, jpeg_cost
from .formats.own_reader import OwnReader
from .model import Size

# The renditions, the watermark, the face detector and the decoders' own code.
_FIXED_BYTES = 32 * 2**20
_MASTER_COPIES = 3  # resized, in sRGB, and upright
_FULL_SIZE_BYTES_A_PIXEL = 13  # The decoded picture, which its reader may keep, two copies and the JPEG.


def peak_bytes(header: Image.Image, file_size: int, master: Size, decoded: Size | None = None) -> int:
    """The most that is held at once on the way to a master of this size, the file included.

    Where the master is only a part of the picture, `decoded` is the size at which the whole is needed.
    """
    decoding, (_, rows) = _decoding(header, file_size, decoded or master)
    # The resizer narrows or shortens the picture first, into a buffer of its own.
    resizing = 4 * master[0] * (rows + _MASTER_COPIES * master[1])
    return _FIXED_BYTES + file_size + decoding + resizing


def peak_bytes_at_full_size(header: Image.Image, file_size: int) -> int:
    """On the way to a full-size JPEG. The decoder's own memory is free before the picture is copied."""
    decoding, _ = _decoding(header, file_size, header.size)
    return _FIXED_BYTES + file_size + max(decoding, _FULL_SIZE_BYTES_A_PIXEL * header.width * header.height)


def _decoding(header: Image.Image, file_size: int, at_least: Size) -> tuple[int, Size]:
    """The bytes that it takes, and the size of what it gives."""
    if isinstance(header, Jpeg):
        return jpeg_cost(header, at_least)
    if isinstance(header, OwnReader):
        return header.cost(at_least)
    return _whole_decoding(header, file_size), header.size


def _whole_decoding(header: Image.Image, file_size: int) -> int:
    # Their readers copy the file, as does that of a big-endian BigTIFF.
    copies = header.format in ("PNG", "WEBP", "AVIF", "HEIF") or "tags" in header.info
    per_pixel = _stored(header.mode) + max(_in_the_decoder(header), _made_plain(header))
    return int(copies * file_size + (per_pixel + 0.5) * header.width * header.height)


def _stored(mode: str) -> int:
    return 1 if mode in ("1", "L", "P") else 2 if mode.startswith("I;16") else 4


def _in_the_decoder(header: Image.Image) -> float:
    """Bytes for each pixel, beside the picture that comes out."""
    if isinstance(header, TiffImageFile):
        tags = header.tag_v2
        rows = tags.get(Base.TileLength) or tags.get(Base.RowsPerStrip) or header.height
        strip = max(4, sum(tags.get(Base.BitsPerSample, ())) / 8) * min(1, int(rows) / min(header.size))
        turned = _stored(header.mode) * (tags.get(Base.Orientation, 1) != 1)
        return float(strip * (header.info["compression"] != "raw") + turned)
    if header.format in ("HEIF", "AVIF"):
        planes = 2 if header.info.get("bit_depth", 10) > 8 else 1
        return planes * 2 + 5 + 4 * header.has_transparency_data
    return 13 if header.format == "WEBP" else 0


def _made_plain(header: Image.Image) -> int:
    """Bytes for each pixel that `modes.plain` and `onto_white` take."""
    if header.mode.startswith(("I", "F")):
        return 6
    if header.has_transparency_data:
        return 5 if header.mode in ("RGBA", "LA") else 9
    return 0 if header.mode in ("L", "RGB", "CMYK") else 4
