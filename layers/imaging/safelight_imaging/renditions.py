"""The eight renditions. Each is cut from the smallest picture above it that has the pixels."""

from collections.abc import Collection
from functools import cache
from io import BytesIO

from PIL import Image

from .model import Mark, Point, Size
from .photo import LARGEST_SQUARE, LONGEST_SIDE, Photo
from .resizing import fitted, resize, resize_down, scaled
from .watermark import watermarked

_WHOLE = {"2000": LONGEST_SIDE, "1000": 1000, "500": 500}
_SQUARE = {"1000_square": LARGEST_SQUARE, "500_square": 500, "150_square": 150}
_MARKED = ("watermark", "watermark_small")
NAMES = (*_WHOLE, *_SQUARE, *_MARKED)

# A panorama's preview is longer than others, so that there is enough of it to judge it by.
_MARKED_SHORT_SIDE, _MARKED_LONGEST = 300, 6000

_QUALITY = 81
_MARKED_QUALITY = 76  # The mark's edges are costly to code, and these are only samples.


def marked_size(size: Size) -> Size:
    """Of the larger watermarked rendition."""
    scale = min(max(1000 / max(size), _MARKED_SHORT_SIDE / min(size)), _MARKED_LONGEST / max(size))
    return scaled(size, min(scale, 1))


class Cascade:
    """One photo at each of its sizes, made when first needed."""

    def __init__(self, photo: Photo) -> None:
        self._photo = photo
        self._made: dict[int, Image.Image] = {}

    def whole(self, longest: int) -> Image.Image:
        if longest not in self._made:
            above = self._photo.master if longest >= LONGEST_SIDE else self.whole(2 * longest)
            self._made[longest] = resize_down(above, fitted(self._photo.size, longest))
        return self._made[longest]

    def to_be_marked(self) -> Image.Image:
        size = marked_size(self._photo.size)
        enough = [longest for longest in _WHOLE.values() if longest >= max(max(size), 1000)]
        return resize(self.whole(min(enough)) if enough else self._photo.master, size)

    def square(self, side: int, centre: Point) -> Image.Image:
        """The largest square of the photo, as near to `centre` as the edges allow."""
        width, height = size = self._photo.size
        span = min(size)
        side = min(side, span)
        enough = [longest for longest in _WHOLE.values() if min(fitted(size, longest)) >= side]
        source = self.whole(min(enough)) if enough else self._photo.master
        left = min(max(centre.x - span // 2, 0), width - span)
        top = min(max(centre.y - span // 2, 0), height - span)
        across, down = source.width / width, source.height / height
        box = (left * across, top * down, (left + span) * across, (top + span) * down)
        return resize(source, (side, side), box, quick=True)


def render(cascade: Cascade, names: Collection[str], mark: Mark, focal_point: Point) -> dict[str, bytes]:
    # One marking serves both sizes: it is costly, and two would show the same pixels under different marks.
    marked = cache(lambda: watermarked(cascade.to_be_marked(), mark))

    def picture(name: str) -> Image.Image:
        if name in _WHOLE:
            return cascade.whole(_WHOLE[name])
        if name in _SQUARE:
            return cascade.square(_SQUARE[name], focal_point)
        return marked() if name == "watermark" else resize(marked(), cascade.whole(500).size, quick=True)

    return {name: encode(picture(name), _MARKED_QUALITY if name in _MARKED else _QUALITY) for name in names}


def encode(image: Image.Image, quality: int = _QUALITY) -> bytes:
    # Optimised Huffman tables would double the time, to save about one byte in a hundred.
    file = BytesIO()
    image.save(file, "JPEG", quality=quality)
    return file.getvalue()
