"""All that a file says of its picture, in each of the places where it may say it."""

from dataclasses import dataclass, field
from typing import Self

from PIL import Image

from ..exif import Tags, read_tags
from .blocks import blocks_in
from .iptc import Iptc, read_iptc
from .xmp import Xmp, read_xmp


@dataclass(frozen=True)
class Metadata:
    tags: Tags = field(default_factory=dict)
    xmp: Xmp = field(default_factory=dict)
    iptc: Iptc = field(default_factory=dict)
    iptc_is_newer: bool = False
    """Software that knows no XMP has changed the IPTC since the two were last written together."""
    texts: dict[str, str] = field(default_factory=dict)
    """A PNG's own, by their keywords in lower case."""

    @classmethod
    def of(cls, data: bytes, header: Image.Image) -> Self:
        """Broken metadata yields less, never an error. No pixel is read."""
        blocks = blocks_in(data, header)
        xmp = {name: values for packet in reversed(blocks.xmp) for name, values in read_xmp(packet).items()}
        return cls(read_tags(header), xmp, read_iptc(blocks.iptc), blocks.iptc_is_newer, blocks.texts)

    def tag(self, name: str) -> str:
        value = self.tags.get(f"IFD0.{name}", "")
        return "" if isinstance(value, list) else str(value)

    def edited(self, xmp_name: str, iptc_values: list[str]) -> list[list[str]]:
        """A property's values in XMP and in IPTC, the one that counts first."""
        in_xmp = self.xmp.get(xmp_name, [])
        if not self.iptc_is_newer:
            return [in_xmp, iptc_values]
        return [[_uncut(value, in_xmp) for value in iptc_values], in_xmp]


def _uncut(value: str, whole_values: list[str]) -> str:
    """IPTC cuts a text at 32 bytes or more, which is no edit."""
    could_be_cut = len(value.encode()) >= 30
    return next((whole for whole in whole_values if could_be_cut and whole.startswith(value)), value)
