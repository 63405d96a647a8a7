"""Cameras' RAW files as containers: which kind one is, where its EXIF lies, and where it should end."""

import re
import struct
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from itertools import islice

from PIL.ExifTags import IFD, Base

from ..exif import Tags, tags_of
from .directories import Directories, Directory, is_tiff_like

DNG = "image/x-adobe-dng"
_CR3, _CRW, RAF, _MRW = "image/x-canon-cr3", "image/x-canon-crw", "image/x-fuji-raf", "image/x-minolta-mrw"
_RW2 = "image/x-panasonic-rw2"
_BY_SIGNATURE = {
    rb"....ftypcrx ": _CR3,
    rb"II\*\0....CR\x02": "image/x-canon-cr2",
    rb"II....HEAPCCDR": _CRW,
    rb"FUJIFILMCCD-RAW": RAF,
    rb"\0MRM": _MRW,
    rb"IIR[OS]|MMOR": "image/x-olympus-orf",
    rb"IIU\0": _RW2,
    rb"(II\*\0|MM\0\*)....(IIII|MMMM)": "image/x-phaseone-iiq",
    rb"FOVb": "image/x-sigma-x3f",
}
_BY_MAKE = {
    "nikon": "image/x-nikon-nef",
    "sony": "image/x-sony-arw",
    "pentax|ricoh|asahi": "image/x-pentax-pef",
    "samsung": "image/x-samsung-srw",
    "hasselblad": "image/x-hasselblad-3fr",
    "kodak": "image/x-kodak-dcr",
    "epson": "image/x-epson-erf",
}
_MOSAIC, _LINEAR_RAW = 32803, 34892
_JPEG_XL = 52546
_MAKERS_COMPRESSIONS = {32767, 32769, 32770, 32772, 32867, 34713, 65000, 65535}
_CANON_BOX = bytes.fromhex("85c0b687820f11e08111f4ce462b6a48")
_XMP_BOX = bytes.fromhex("be7acfcb97a942e89c71999491e3afac")


def raw_media_type(data: bytes) -> str | None:
    """None for a file that is no camera's RAW. Many are TIFFs, whose first page is only a preview."""
    for signature, media_type in _BY_SIGNATURE.items():
        if re.match(signature, data[:32], re.DOTALL):
            return media_type
    try:
        return _tiff_raw_type(Directories(data)) if is_tiff_like(data) else None
    except Exception:
        return None  # The TIFF reader will refuse it.


def _tiff_raw_type(file: Directories) -> str | None:
    first = file.first
    if Base.DNGVersion in first:
        return DNG
    make = first.bytes_of(Base.Make).decode("latin-1").lower()
    is_preview = Base.ImageWidth not in first or (first.number(Base.NewSubfileType) and Base.SubIFDs in first)
    has_sensor_data = any(
        page.number(Base.PhotometricInterpretation) in (_MOSAIC, _LINEAR_RAW)
        or page.number(Base.Compression) in _MAKERS_COMPRESSIONS
        for page in file.pages()
    )
    if not make or not (is_preview or has_sensor_data):
        return None
    return next((kind for maker, kind in _BY_MAKE.items() if re.search(maker, make)), "image/x-dcraw")


def has_mosaic(dng: bytes) -> bool:
    """A phone's or an editor's DNG may have every colour in each pixel already."""
    return any(page.number(Base.PhotometricInterpretation) == _MOSAIC for page in Directories(dng).pages())


def jxl_page(dng: bytes) -> Directory | None:
    """The sensor's data, if that is in JPEG XL. Previews and enhanced copies are of another kind of page."""
    pages = (page for page in Directories(dng).pages() if not page.number(Base.NewSubfileType))
    main = next(
        (page for page in pages if page.number(Base.PhotometricInterpretation) in (_MOSAIC, _LINEAR_RAW)),
        None,
    )
    return main if main and main.number(Base.Compression) == _JPEG_XL else None


def dng_frame(dng: bytes) -> tuple[int, ...]:
    """The width and height that it is meant to be cropped to, if it says."""
    sizes = (page.get(Base.DefaultCropSize) for page in Directories(dng).pages())
    return next((tuple(map(round, size)) for size in sizes if isinstance(size, tuple)), ())


def tags_in(data: bytes, media_type: str) -> Tags:
    """Those that the container holds itself. RAF and X3F have them only in their previews."""
    try:
        if media_type == _CRW:
            return _crw_tags(data)
        if media_type == _CR3:
            return tags_of(_cr3_sections(data))
        tiff = _mrw_tiff(data) if media_type == _MRW else data
        tags = tags_of(Directories(tiff).sections()) if is_tiff_like(tiff) else {}
    except Exception:
        return {}
    # Panasonic numbers its sensor's data as it likes.
    return {key: value for key, value in tags.items() if media_type != _RW2 or "IFD0.0x" not in key}


def cr3_xmp(data: bytes) -> bytes:
    boxes = _boxes(data, 0, len(data)) if data.startswith(b"ftypcrx ", 4) else ()
    return next((data[start + 16 : end] for _, start, end in boxes if data.startswith(_XMP_BOX, start)), b"")


def raf_preview(data: bytes) -> bytes:
    """It holds all of the file's EXIF. LibRaw may hand over the thumbnail within it instead."""
    start, size = struct.unpack_from(">2I", data, 84) if data.startswith(b"FUJIFILM") else (0, 0)
    return data[start : start + size]


def declared_end(data: bytes, media_type: str) -> int | None:
    """Where the file's own structure says that its pictures end. None if it doesn't say."""
    if media_type == _CR3:
        ends = [end for kind, _, end in _boxes(data, 0, len(data)) if kind == b"mdat"]
        return max(ends, default=len(data) + 1)
    if media_type == RAF:
        return sum(struct.unpack_from(">2I", data, 100))
    if media_type == _CRW:
        return len(data)  # Its directory comes last, and LibRaw opens no file without.
    if media_type == _RW2 or not is_tiff_like(data):
        return None
    pages = Directories(data).pages()
    if any(offset >= len(data) for page in pages for offset in page.numbers(Base.SubIFDs)):
        return len(data) + 1
    pieces = [piece for page in pages for piece in page.pieces]
    # Where the pieces are only a preview, the sensor's data lies elsewhere.
    is_most = 2 * sum(length for _, length in pieces) > len(data)
    return max(map(sum, pieces)) if is_most or (media_type == DNG and pieces) else None


def _boxes(data: bytes, start: int, end: int) -> Iterator[tuple[bytes, int, int]]:
    """Each box's kind, and where its body starts and ends."""
    for _ in range(100):
        if start + 8 > min(end, len(data)):
            return
        size, kind = struct.unpack_from(">I4s", data, start)
        header = 16 if size == 1 else 8
        size = int.from_bytes(data[start + 8 : start + 16]) if size == 1 else size or end - start
        yield kind, start + header, start + size
        start += max(size, header)


def _cr3_sections(data: bytes) -> dict[str, Mapping[int, object]]:
    """Each directory is a TIFF of its own, in a box."""
    movie = next(box for kind, *box in _boxes(data, 0, len(data)) if kind == b"moov")
    start, end = next(box for _, *box in _boxes(data, *movie) if data.startswith(_CANON_BOX, box[0]))
    names = {b"CMT1": ("IFD0", None), b"CMT2": ("EXIF", IFD.Exif), b"CMT4": ("GPS", IFD.GPSInfo)}
    return {
        names[kind][0]: Directories(data[first:last], names[kind][1]).first
        for kind, first, last in _boxes(data, start + 16, end)
        if kind in names
    }


def _mrw_tiff(data: bytes) -> bytes:
    start = data.index(b"\0TTW", 0, 1 << 16) + 8
    return data[start : start + int.from_bytes(data[start - 4 : start])]


def _crw_tags(data: bytes) -> Tags:
    records = dict(islice(_crw_records(memoryview(data)[int.from_bytes(data[2:6], "little") :], 0), 500))
    make, model, *_ = bytes(records[0x080A][:64]).decode("latin-1").split("\0")
    # The seconds since 1970 by the camera's clock, whatever its zone.
    taken = datetime.fromtimestamp(int.from_bytes(records.get(0x180E, b"")[:4], "little"), UTC)
    return {"IFD0.Make": make, "IFD0.Model": model, "EXIF.DateTimeOriginal": f"{taken:%Y:%m:%d %H:%M:%S}"}


def _crw_records(heap: memoryview, depth: int) -> Iterator[tuple[int, memoryview]]:
    table = int.from_bytes(heap[-4:], "little")
    count = int.from_bytes(heap[table : table + 2], "little")
    for kind, size, start in struct.iter_unpack("<HII", heap[table + 2 : table + 2 + 10 * count]):
        yield kind, heap[start : start + size]
        if kind >> 8 in (0x28, 0x30) and depth < 4:
            yield from _crw_records(heap[start : start + size], depth + 1)
