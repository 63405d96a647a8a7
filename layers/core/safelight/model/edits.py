"""A turn, a flip and a crop, which the renditions show and the original knows nothing of."""

from enum import StrEnum, auto
from typing import NamedTuple

TURNS = (0, 90, 180, 270)
Size = tuple[int, int]


class Flip(StrEnum):
    HORIZONTAL = auto()
    VERTICAL = auto()


class Crop(NamedTuple):
    """In pixels of the upright original."""

    x: int
    y: int
    width: int
    height: int

    def within(self, original: Size) -> "Crop | None":
        """The part of it that lies in the picture, if any does."""
        left, top = max(self.x, 0), max(self.y, 0)
        right, bottom = min(self.x + self.width, original[0]), min(self.y + self.height, original[1])
        return Crop(left, top, right - left, bottom - top) if left < right and top < bottom else None


class Edit(NamedTuple):
    """The crop is made first, then the turn, then the flip."""

    rotate: int = 0
    """Clockwise, by 0, 90, 180 or 270 degrees."""
    flip: Flip | None = None
    crop: Crop | None = None

    def within(self, original: Size) -> "Edit | None":
        """With its crop clamped to the picture. None if it then changes nothing."""
        crop = self.crop and self.crop.within(original)
        edit = self._replace(crop=None if crop == (0, 0, *original) else crop)
        return None if edit == Edit() else edit

    def to_picture(self, point: tuple[int, int], original: Size) -> tuple[int, int]:
        """Where a point of the original is after the edit. The centre stands in for one that is cut off."""
        left, top, width, height = self.crop or (0, 0, *original)
        x, y = point[0] - left, point[1] - top
        is_kept = 0 <= x <= width and 0 <= y <= height
        for _ in range(self.rotate // 90):
            x, y, width, height = height - y, x, height, width
        return self._flipped(x, y, width, height) if is_kept else (width // 2, height // 2)

    def to_original(self, point: tuple[int, int], original: Size) -> tuple[int, int]:
        """Where a point of the edited picture is in the original."""
        left, top, width, height = self.crop or (0, 0, *original)
        if self.rotate % 180:
            width, height = height, width
        x, y = self._flipped(*point, width, height)
        for _ in range(self.rotate // 90):
            x, y, width, height = y, width - x, height, width
        return left + x, top + y

    def _flipped(self, x: int, y: int, width: int, height: int) -> tuple[int, int]:
        return (
            width - x if self.flip == Flip.HORIZONTAL else x,
            height - y if self.flip == Flip.VERTICAL else y,
        )


class Picture(NamedTuple):
    """What a photo's renditions show."""

    width: int
    height: int
    thumbhash: str
    palette: tuple[str, str, str, str]
    edit: Edit | None = None
