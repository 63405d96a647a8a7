"""TIFF: the first page. Pillow reads the plain kinds, and `tiff_deep` those that it would misread.

Samples are integers of 8, 16 or 32 bits, floats of 16, 32 or 64, or the smaller depths of grey and palette.
They may lie in strips or tiles, pixel by pixel or channel by channel, in either byte order. YCbCr is read in
JPEG. Extra channels other than transparency, such as a saved selection, don't show.

Floats with a linear profile are light, with white at 1, and brighter highlights are eased into range. Without
such a profile, white is 1, 255 or 65,535, whichever holds the picture.
"""

from io import BytesIO

from PIL import Image
from PIL.ExifTags import IFD, Base
from PIL.TiffImagePlugin import TiffImageFile

from ..errors import UnreadableImage
from ..exif import tags_of
from .directories import Directories, Directory, small_tiff
from .tiff_layout import LOSSLESS, Colours, Layout

_UNREAD_COMPRESSIONS = {
    **dict.fromkeys((33003, 33004, 33005, 34712), "JPEG 2000"),
    **dict.fromkeys((50002, 52546), "JPEG XL"),
    **dict.fromkeys((50001, 34927), "WebP"),
    **dict.fromkeys((34676, 34677), "LogLuv"),
    34887: "LERC",
}
_READ_COMPRESSIONS = {*LOSSLESS, 2, 3, 4, 6, 7, 32771, 32809}  # also fax, JPEG and ThunderScan
_UNREAD_COLOURS = {4: "a transparency mask", 10: "ITU Lab colours", 32844: "LogL", 32845: "LogLuv colours"}
_LAYOUT_TAGS = (256, 257, 258, 259, 262, 266, 277, 278, 284, 292, 293, 317, 320, 322, 323, 338, 339, 530)


def open_tiff(data: bytes) -> Image.Image:
    file = Directories(data)
    layout = Layout.of(file.first)
    if kind := _unread_kind(layout, file.first):
        raise UnreadableImage(f"This TIFF file has {kind}, which can't be read. Save it as 8 or 16-bit RGB.")
    if not layout.suits_pillow:
        from .tiff_deep import DeepTiff  # It brings numpy.

        return DeepTiff(file, layout)
    image = _as_classic(file) if file.is_big and file.order == ">" else _with_sound_exif(data)
    image.info.pop("xmp", None)
    image.info["bits"] = layout.bits
    image.info["white_is_zero"] = layout.colours == Colours.WHITE_IS_ZERO
    return image


def _unread_kind(layout: Layout, page: Directory) -> str | None:
    depths = set(page.numbers(Base.BitsPerSample)[: layout.samples])
    whole_bytes = layout.bits in ((16, 32, 64) if layout.is_float else (8, 16, 32))
    is_subsampled = layout.colours == Colours.YCBCR and page.numbers(Base.YCbCrSubSampling, (2, 2)) != (1, 1)
    compression = _UNREAD_COMPRESSIONS.get(layout.compression, f"an unusual ({layout.compression})")
    colours = _UNREAD_COLOURS.get(layout.colours, f"colours of an unusual kind ({layout.colours})")
    kinds = {
        f"{compression} compression": layout.compression not in _READ_COMPRESSIONS,
        colours: layout.colours not in list(Colours),
        "inks other than CMYK": layout.colours == Colours.CMYK
        and (page.number(Base.InkSet, 1) != 1 or layout.samples < 4),
        "channels of different depths": len(depths) > 1,
        "complex numbers": layout.sample_format in (5, 6),
        "subsampled YCbCr colours without compression": is_subsampled and layout.compression == 1,
        f"{layout.samples} channels of {layout.bits} bits in this arrangement": not layout.suits_pillow
        and not (whole_bytes and layout.compression in LOSSLESS and layout.has_plain_channels),
    }
    return next((kind for kind, applies in kinds.items() if applies), None)


def _with_sound_exif(data: bytes) -> Image.Image:
    """Pillow follows these pointers while it decodes, and gives up the picture if one leads nowhere."""
    image = TiffImageFile(BytesIO(data))
    image.info.pop("xmp", None)
    exif = image.getexif()
    for pointer in {IFD.Exif, IFD.GPSInfo, IFD.Interop} & exif.keys():
        try:
            exif.get_ifd(pointer)
        except Exception:
            del exif[pointer]
    return image


def _as_classic(file: Directories) -> Image.Image:
    """Pillow can't open a big-endian BigTIFF, but no file that we take needs its 64-bit offsets."""
    page = file.first
    kept = (*_LAYOUT_TAGS, Base.StripOffsets, Base.StripByteCounts, Base.TileOffsets, Base.TileByteCounts)
    tags: dict[int, tuple[int, ...] | bytes] = {tag: page.numbers(tag) for tag in kept if tag in page}
    if Base.JPEGTables in page:
        tags[Base.JPEGTables] = page.bytes_of(Base.JPEGTables)
    image = TiffImageFile(BytesIO(small_tiff(">", memoryview(file.data)[8:], tags)))
    image.info.update(tags=tags_of(file.sections()), icc_profile=page.bytes_of(Base.InterColorProfile))
    return image
