"""Lanczos resizing with SIMD, at about a third of the CPU that Pillow's own takes.

The quicker Catmull-Rom filter serves for the squares, the small watermarked picture, and a large picture that
shrinks by a third or more. It costs a rendition up to 0.3 dB, or 0.9 dB for a square that is enlarged.
"""

import threading

from cykooz_resizer import CropBox, FilterType, ResizeAlg, ResizeOptions, Resizer
from PIL import Image

from .model import Box, Size

_LARGE_SIDE = 1500


class _PerThread(threading.local):
    """A resizer keeps its scratch buffer from call to call, so threads can't share one."""

    def __init__(self) -> None:
        self.resizer = Resizer()


_this_thread = _PerThread()


def scaled(size: Size, scale: float) -> Size:
    """Never thinner than a pixel."""
    return max(1, int(size[0] * scale + 0.5)), max(1, int(size[1] * scale + 0.5))


def fitted(size: Size, longest: int) -> Size:
    """`size` shrunk until no side passes `longest`. Never enlarged."""
    return scaled(size, min(1, longest / max(size)))


def resize(image: Image.Image, size: Size, box: Box | None = None, *, quick: bool = False) -> Image.Image:
    """The part of `image` in `box`, at `size`. Returns `image` itself where that changes nothing.

    The `quick` filter takes two thirds of the time, and is a little softer.
    """
    # In binary fractions left + width is exact. Otherwise it may fall just outside the picture.
    left, top, right, bottom = (round(edge * 1024) / 1024 for edge in box or (0, 0, *image.size))
    if size == image.size == (right - left, bottom - top):
        return image
    algorithm = ResizeAlg.convolution(FilterType.catmull_rom if quick else FilterType.lanczos3)
    options = ResizeOptions(algorithm, crop_box=CropBox(left, top, right - left, bottom - top))
    resized = Image.new(image.mode, size, None)
    _this_thread.resizer.resize_pil(image, resized, options)
    return resized


def resize_down(image: Image.Image, size: Size, box: Box | None = None) -> Image.Image:
    """By the quick filter where that saves most and shows least: a large picture that shrinks by a third."""
    is_steep = max(image.size) >= max(1.5 * max(size), _LARGE_SIDE)
    return resize(image, size, box, quick=is_steep)


def shrink(image: Image.Image, longest: int) -> Image.Image:
    return resize(image, fitted(image.size, longest))
