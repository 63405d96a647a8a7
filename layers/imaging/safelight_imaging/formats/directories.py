"""TIFF's directories of tags, which most RAW files and all EXIF are made of too."""

import struct
from collections.abc import Iterator, Mapping, Sequence
from io import BytesIO
from itertools import islice

from PIL.ExifTags import IFD, Base
from PIL.TiffImagePlugin import ImageFileDirectory_v2

# Olympus and Panasonic put letters of their own in place of the version.
_STARTS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+", b"IIRO", b"IIRS", b"MMOR", b"IIU\0")
_MAX_DIRECTORIES = 16


def is_tiff_like(data: bytes) -> bool:
    return data.startswith(_STARTS)


class Directory(ImageFileDirectory_v2):
    start = 0  # in the file

    def bytes_of(self, tag: int) -> bytes:
        """As stored, whatever type the tag claims: IPTC is often written as 32-bit numbers."""
        return self._tagdata.get(tag, b"")

    def numbers(self, tag: int, default: tuple[int, ...] = ()) -> tuple[int, ...]:
        value = self.get(tag, default)
        values = value if isinstance(value, tuple | bytes) else (value,)
        return tuple(values) if all(isinstance(each, int) for each in values) else default

    def number(self, tag: int, default: int = 0) -> int:
        return (*self.numbers(tag), default)[0]

    @property
    def pieces(self) -> list[tuple[int, int]]:
        """Where each strip or tile starts in the file, and its length."""
        starts = self.numbers(Base.TileOffsets) or self.numbers(Base.StripOffsets)
        lengths = self.numbers(Base.TileByteCounts) or self.numbers(Base.StripByteCounts)
        return list(zip(starts, lengths, strict=False))


class Directories:
    def __init__(self, data: bytes, group: int | None = None) -> None:
        """`group` is the pointer that would lead to the first directory, if that is no page."""
        self.data = data
        self.is_big = b"+" in data[2:4]
        self.order = "<" if data.startswith(b"II") else ">"
        self.first = self.at(
            struct.unpack_from(self.order + ("8xQ" if self.is_big else "4xI"), data)[0], group
        )

    def at(self, offset: int, group: int | None = None) -> Directory:
        """Empty if it lies past the end. Pillow only knows BigTIFF by its little-endian header."""
        header = b"II+\0" + bytes(12) if self.is_big else b"II*\0" + bytes(4)
        directory, file = Directory(header, prefix=self.data[:2], group=group), BytesIO(self.data)
        file.seek(min(offset, len(self.data)))
        directory.load(file)
        directory.start = offset
        return directory

    def pages(self) -> list[Directory]:
        """The first few pictures, and those that hang below them."""
        return list(islice(self._from(self.first, 0), _MAX_DIRECTORIES))

    def _from(self, page: Directory, depth: int) -> Iterator[Directory]:
        yield page
        for offset in (*page.numbers(Base.SubIFDs), page.next or 0):
            if offset and depth < _MAX_DIRECTORIES:
                yield from self._from(self.at(offset), depth + 1)

    def sections(self) -> dict[str, Mapping[int, object]]:
        """As `exif.tags_of` takes them."""
        sections = {"IFD0": self.first}
        for name, parent, pointer in (
            ("EXIF", "IFD0", IFD.Exif),
            ("GPS", "IFD0", IFD.GPSInfo),
            ("INTEROP", "EXIF", IFD.Interop),
        ):
            if parent in sections and (offset := sections[parent].number(pointer)):
                sections[name] = self.at(offset, pointer)
        return dict(sections)


def small_tiff(order: str, body: bytes | memoryview, tags: Mapping[int, Sequence[int]]) -> bytes:
    """A classic TIFF with `body` at offset 8. Values that are `bytes` stay so, and others take 32 bits."""
    start = 8 + len(body)
    entries, values = [], b""
    for tag, value in sorted(tags.items()):
        kind, packed = (
            (7, value) if isinstance(value, bytes) else (4, struct.pack(f"{order}{len(value)}I", *value))
        )
        if len(packed) > 4:
            place = struct.pack(f"{order}I", start + 6 + 12 * len(tags) + len(values))
            packed, values = place, values + packed
        entries.append(struct.pack(f"{order}HHI4s", tag, kind, len(value), packed))
    header = struct.pack(f"{order}2sHI", b"II" if order == "<" else b"MM", 42, start)
    return b"".join([header, body, struct.pack(f"{order}H", len(tags)), *entries, bytes(4), values])
