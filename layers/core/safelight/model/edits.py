"""A turn, a flip and a crop, which the renditions show and the original knows nothing of."""

from enum import StrEnum, auto
from typing import NamedTuple


class Flip(StrEnum):
    HORIZONTAL = auto()
    VERTICAL = auto()


class Crop(NamedTuple):
    """In pixels of the upright original."""

    x: int
    y: int
    width: int
    height: int


class Edit(NamedTuple):
    """The crop is made first, then the turn, then the flip."""

    rotate: int = 0
    """Clockwise, by 0, 90, 180 or 270 degrees."""
    flip: Flip | None = None
    crop: Crop | None = None


class Picture(NamedTuple):
    """What a photo's renditions show."""

    width: int
    height: int
    thumbhash: str
    palette: tuple[str, str, str, str]
    edit: Edit | None = None
