"""Turn a picture the way its EXIF orientation says."""

from PIL import Image
from PIL.Image import Transpose

from .exif import Tags
from .model import Box, Size

_TURNS = {
    "2": Transpose.FLIP_LEFT_RIGHT,
    "3": Transpose.ROTATE_180,
    "4": Transpose.FLIP_TOP_BOTTOM,
    "5": Transpose.TRANSPOSE,
    "6": Transpose.ROTATE_270,
    "7": Transpose.TRANSVERSE,
    "8": Transpose.ROTATE_90,
}
_ON_ITS_SIDE = ("5", "6", "7", "8")


def upright(image: Image.Image, tags: Tags) -> Image.Image:
    turn = _TURNS.get(_orientation(tags))
    return image if turn is None else image.transpose(turn)


def upright_size(size: Size, tags: Tags) -> Size:
    return (size[1], size[0]) if _orientation(tags) in _ON_ITS_SIDE else size


def stored_box(box: Box, upright: Size, tags: Tags) -> Box:
    """Where a part of the upright picture lies in the picture as it is stored."""
    orientation, (left, top, right, bottom) = _orientation(tags), box
    if orientation in ("2", "3", "6", "7"):
        left, right = upright[0] - right, upright[0] - left
    if orientation in ("3", "4", "7", "8"):
        top, bottom = upright[1] - bottom, upright[1] - top
    return (top, left, bottom, right) if orientation in _ON_ITS_SIDE else (left, top, right, bottom)


def _orientation(tags: Tags) -> str:
    """As text, since a broken tag may hold any type."""
    return str(tags.get("IFD0.Orientation"))
