"""500px's numbered image sizes, as variants of our renditions."""

import math
from typing import Annotated

from pydantic import AfterValidator

from safelight.access import PhotoView
from safelight.model.photos import Rendition
from safelight.web import url_for

_SQUARE = {1: 70, 2: 140, 3: 280, 100: 100, 200: 200, 440: 440, 600: 600}
_LONGEST_EDGE = {4: 900, 5: 1170, 30: 256, 1080: 1080, 1600: 1600, 2048: 2048}
_HEIGHT = {6: 1080, 20: 300, 21: 600, 31: 450}
_ALL = sorted({*_SQUARE, *_LONGEST_EDGE, *_HEIGHT})


def _check(size: int) -> int:
    if size not in _ALL:
        raise ValueError(f"this must be one of {', '.join(map(str, _ALL))}")
    return size


Size = Annotated[int, AfterValidator(_check)]


def url_at(seen: PhotoView, size: int) -> str:
    if size in _SQUARE:
        # A watermarked rendition is not square, so it is cut.
        shape = "" if seen.is_clean else "&ratio=1:1"
        return url_for(f"{seen.path(Rendition.SQUARE_MEDIUM)}?w={_SQUARE[size]}{shape}")
    ratio = seen.photo.picture.width / seen.photo.picture.height
    width = _HEIGHT[size] * ratio if size in _HEIGHT else _LONGEST_EDGE[size] * min(ratio, 1)
    return url_for(f"{seen.path(Rendition.LARGE)}?w={min(math.ceil(width), 2048)}")
