"""What goes into imaging, and what comes out."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

Size = tuple[int, int]
Box = tuple[float, float, float, float]  # left, top, right, bottom
ExifValue = str | int | float | list[int | float]

PLACEMENTS = ("tiled", "centre", "top-left", "top-right", "bottom-left", "bottom-right")


def clock_of(moment: datetime) -> str:
    return moment.replace(microsecond=0, tzinfo=None).isoformat()


class Point(NamedTuple):
    """A place in the upright original, in pixels."""

    x: int
    y: int


class Edit(NamedTuple):
    """The crop is made first, then the turn, then the flip."""

    rotate: int = 0  # clockwise: 0, 90, 180 or 270
    flip: str | None = None  # "horizontal" or "vertical"
    crop: tuple[int, int, int, int] | None = None  # x, y, width and height in the upright original


class Palette(NamedTuple):
    """A background and three colours that stand out from it, each as `#rrggbb`."""

    background: str
    primary: str
    secondary: str
    detail: str


@dataclass(frozen=True)
class Mark:
    """A brand's watermark: its logo (from `prepare_logo`) if it has one, else its name."""

    text: str
    logo: bytes | None = field(default=None, repr=False)
    opacity: float = 0.5
    placement: str = "tiled"

    def __post_init__(self) -> None:
        if self.placement not in PLACEMENTS:
            raise ValueError(f"The placement must be one of {', '.join(PLACEMENTS)}.")
        if not 0 <= self.opacity <= 1:
            raise ValueError("The opacity must be from 0 to 1.")


class Rights(NamedTuple):
    """What a rendition says of whose it is."""

    creator: str | None = None
    notice: str | None = None


@dataclass(frozen=True)
class Words:
    """What the photographer wrote into the file."""

    caption: str | None = None
    creator: str | None = None
    copyright: str | None = None
    credit: str | None = None
    keywords: tuple[str, ...] = ()
    rating: int | None = None  # 1 to 5 stars
    titles: tuple[str, ...] = ()  # the title and the headline, the one to show first
    keyword_paths: tuple[str, ...] = ()  # keywords with their parents, as "Wildlife|Birds|Kingfisher"

    @property
    def rights(self) -> Rights:
        return Rights(self.creator, self.copyright)


@dataclass(frozen=True)
class Description:
    """What a file says of its picture."""

    moment: datetime | None = None  # by the camera's clock, with its zone if the file names one
    camera: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    words: Words = Words()
    exif_has_date: bool = False
    exif_has_position: bool = False

    @property
    def taken_at(self) -> str | None:
        return clock_of(self.moment) if self.moment else None


@dataclass(frozen=True)
class Facts:
    media_type: str
    width: int
    height: int
    taken_at: str | None
    camera: str | None
    latitude: float | None
    longitude: float | None
    focal_point: Point
    palette: Palette
    thumbhash: str
    sha256: str
    exif: dict[str, ExifValue]
    description: Description = Description()


@dataclass(frozen=True)
class Developed:
    facts: Facts
    renditions: dict[str, bytes] = field(repr=False)


@dataclass(frozen=True)
class Edited:
    """The picture that an edit leaves."""

    width: int
    height: int
    thumbhash: str
    palette: Palette
    renditions: dict[str, bytes] = field(repr=False)
