"""From a file's bytes to plain pixels: the one place where a bad file can fail."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from PIL import Image

from .allocator import keep_freed_memory, release_freed_memory
from .capture import description_of
from .colour import profile_of
from .errors import UnreadableImage
from .exif import Tags, read_tags
from .formats import Format, format_of
from .formats.jpeg import Jpeg, decode_jpeg
from .formats.own_reader import OwnReader
from .limits import require_file_size, require_picture_size, too_many_pixels
from .memory import peak_bytes, peak_bytes_at_full_size
from .metadata import Metadata
from .model import Box, Description, Size
from .modes import plain

# Pillow remarks on every odd EXIF block, and on sizes that our own limits refuse.
warnings.filterwarnings("ignore", module=r"PIL\.TiffImagePlugin", category=UserWarning)
warnings.filterwarnings("ignore", category=Image.DecompressionBombWarning)
keep_freed_memory()

_HUGE_PIXELS = 60_000_000


@dataclass(frozen=True)
class Decoded:
    """A picture as it is stored: not yet upright, and in its own colour space."""

    pixels: Image.Image  # L, RGB or CMYK; smaller than `size` where the decoder could shrink it
    alpha: Image.Image | None
    box: Box  # the part of `pixels` that the picture fills
    size: Size
    profile: bytes | None
    tags: Tags
    media_type: str
    description: Description = field(default_factory=Description)


def decode(data: bytes, needed: Callable[[Size], Size], *, is_new: bool = False) -> Decoded:
    """`needed` is given the picture's size, and says how far the decoder may shrink it.

    A file that `is_new` is also refused for faults in what these pixels don't need.
    """
    with _reading(data) as format:
        return _decode(data, format, needed, is_new)


def describe(data: bytes) -> Description:
    """What a file says of its picture, without decoding it."""
    with _reading(data) as format:
        return description_of(Metadata.of(data, _header(data, format)))


def memory_to_decode(data: bytes, needed: Callable[[Size], Size]) -> int:
    with header_of(data) as header:
        return peak_bytes(header, len(data), needed(header.size))


def memory_at_full_size(data: bytes) -> int:
    with header_of(data) as header:
        return peak_bytes_at_full_size(header, len(data))


@contextmanager
def header_of(data: bytes) -> Iterator[Image.Image]:
    with _reading(data) as format:
        yield _header(data, format)


@contextmanager
def _reading(data: bytes) -> Iterator[Format]:
    """Whatever goes wrong within becomes a refusal."""
    require_file_size(len(data))
    format = format_of(data)
    try:
        yield format
    except (UnreadableImage, MemoryError):
        raise
    except Image.DecompressionBombError as error:
        raise too_many_pixels(format.name) from error
    except Exception as error:  # Damage comes as OSError, SyntaxError, ValueError, struct.error and more.
        raise UnreadableImage(
            f"This {format.name} file is damaged, incomplete, or of a kind that can't be read."
        ) from error


def _header(data: bytes, format: Format) -> Image.Image:
    header = format.open(data)
    require_picture_size(header.size, format.name)
    return header


def _decode(data: bytes, format: Format, needed: Callable[[Size], Size], is_new: bool) -> Decoded:
    header = _header(data, format)
    metadata = Metadata.of(data, header)
    described = description_of(metadata)
    if header.width * header.height > _HUGE_PIXELS:
        release_freed_memory()
    if isinstance(header, Jpeg):
        image, box = decode_jpeg(header, needed(header.size), is_new)
    elif isinstance(header, OwnReader):
        if is_new:
            header.require_whole(needed(header.size))
        image, box = header.decode(needed(header.size))
    else:
        header.load()
        image, box = header, (0, 0, *header.size)
    tags = metadata.tags if isinstance(header, Jpeg) else read_tags(header)  # Others' may follow the pixels.
    profile = profile_of(header, tags)
    pixels, alpha = plain(image)
    pixels.info = {}  # Pillow would write some of it, such as a comment, into the renditions.
    return Decoded(pixels, alpha, box, header.size, profile, tags, format.media_type, described)
