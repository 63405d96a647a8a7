"""How much of a JPEG's picture lies past the end of its data. It is read in bands, as it may be huge."""

from PIL import Image, ImageChops

_BAND = 18  # A row of the largest blocks, and the line on each side that their colour spreads to.


def pixels_in_doubt(image: Image.Image, other: Image.Image, is_only_scan: bool) -> int:
    """Of one file, decoded with two endings: the pixels from their first difference on.

    A few bytes may stand for any area of one colour, so that doesn't count. But with no earlier scan,
    what libjpeg invents is of one colour too, so then the area must have begun while there was data.
    """
    height = image.height
    for y in range(0, height, _BAND):
        if found := _difference(image, other, y, _BAND):
            top = y + found[1]
            left = (_difference(image, other, top, 2) or found)[0]
            if is_only_scan and left >= 8 and not _is_in_the_last_colour(image, left, top):
                return image.width * (height - top) - left * min(_BAND, height - top)
            rest = sum(_detail(image, 0, below) for below in range(top + _BAND, height, _BAND))
            return _detail(image, left, top) + rest
    return 0


def _difference(image: Image.Image, other: Image.Image, top: int, rows: int) -> tuple[int, ...] | None:
    band = (0, top, image.width, top + rows)
    return ImageChops.difference(image.crop(band), other.crop(band)).getbbox()


def _is_in_the_last_colour(image: Image.Image, left: int, top: int) -> bool:
    """Whether the pixels just before this place are of one colour, which the last row has too."""
    y = min(top + 4, image.height - 1)  # Clear of what spreads from the blocks above.
    before = image.crop((left - 8, y, left, y + 1)).convert("L")
    last_row = image.crop((0, image.height - 1, image.width, image.height)).convert("L")
    levels = set(before.tobytes())
    return len(levels) == 1 and levels <= set(last_row.tobytes())


def _detail(image: Image.Image, left: int, top: int) -> int:
    """The pixels of a band that differ from their neighbour."""
    band = image.crop((left, top, image.width, min(top + _BAND, image.height))).convert("L")
    return sum(ImageChops.difference(band, ImageChops.offset(band, 1, 0)).histogram()[1:])
