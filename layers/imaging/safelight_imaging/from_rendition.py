"""Marks and squares drawn from the largest rendition, which is far smaller than an original."""

from collections.abc import Collection
from io import BytesIO

from PIL.JpegImagePlugin import JpegImageFile

from .model import Mark, Point, Size
from .photo import LARGEST_SQUARE, LONGEST_SIDE, Photo
from .renditions import Cascade, marked_size, render
from .resizing import fitted


def largest_has_the_pixels(size: Size, names: Collection[str]) -> bool:
    """It lacks them only for a panorama's large square and preview. `size` is the upright original's."""
    if "1000_square" in names and min(fitted(size, LONGEST_SIDE)) < min(*size, LARGEST_SQUARE):
        return False
    return "watermark" not in names or max(marked_size(size)) <= LONGEST_SIDE


def redraw_from_largest(
    largest: bytes, size: Size, names: Collection[str], mark: Mark, focal_point: Point
) -> dict[str, bytes]:
    master = JpegImageFile(BytesIO(largest)).convert("RGB")
    master.info = {}  # Pillow would write some of it into the renditions.
    return render(Cascade(Photo(master, size, {}, "image/jpeg")), names, mark, focal_point)
