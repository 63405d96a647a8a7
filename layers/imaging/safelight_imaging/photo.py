"""The steps from a file to its master: the upright sRGB picture that every rendition is cut from."""

from dataclasses import dataclass, field

from PIL import Image

from .colour import to_srgb
from .decoding import decode, memory_to_decode
from .exif import Tags
from .model import Description, Size
from .modes import onto_white
from .orientation import upright, upright_size
from .resizing import resize_down, scaled

LONGEST_SIDE = 2000
LARGEST_SQUARE = 1000
# A wide JPEG is decoded at half scale even if that leaves its square a few pixels short.
SQUARE_AT_LEAST = 950


@dataclass(frozen=True)
class Photo:
    master: Image.Image
    size: Size  # of the upright original
    tags: Tags
    media_type: str
    description: Description = field(default_factory=Description)


def load(data: bytes, *, is_new: bool = False) -> Photo:
    """Shrinking comes as early as it can, so that the later steps have few pixels to work on."""
    decoded = decode(data, _needed, is_new=is_new)
    image = onto_white(decoded.pixels, decoded.alpha)
    image = resize_down(image, min(_serving(decoded.size, LARGEST_SQUARE), image.size), decoded.box)
    image = to_srgb(image, decoded.profile)
    image = upright(image, decoded.tags)
    size = upright_size(decoded.size, decoded.tags)
    return Photo(image, size, decoded.tags, decoded.media_type, decoded.description)


def peak_memory(data: bytes) -> int:
    """The most bytes that drawing this file will hold, itself included. Only its header is read."""
    return memory_to_decode(data, _needed)


def _needed(size: Size) -> Size:
    return _serving(size, SQUARE_AT_LEAST)


def _serving(size: Size, square: int) -> Size:
    return scaled(size, serving_scale(size, square))


def serving_scale(size: Size, square: int) -> float:
    """The smallest scale that holds both the longest rendition and a square of this side."""
    return min(1, max(LONGEST_SIDE / max(size), square / min(size)))
