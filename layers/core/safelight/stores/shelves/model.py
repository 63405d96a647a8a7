from dataclasses import field
from typing import NamedTuple

from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Record
from safelight.model.photos import Audience, Photo


class Traits(NamedTuple):
    """What a listing filters by, but which varies too much to be counted by."""

    taken_at: str = ""
    tag_ids: tuple[int, ...] = ()


NO_TRAITS = Traits()


@immutable
class Shelving:
    """A photo's standing on one shelf."""

    shelf: str
    audience: Audience
    positions: dict[str, str] = field(default_factory=dict)
    """The photo's sort key in each order that the shelf keeps. With none, the shelf only counts."""
    facet: str = ""
    """What a listing filters and counts by, besides the audience. It holds no `#`."""
    traits: Traits = NO_TRAITS
    size: int = 0
    """The bytes that the photo adds to its tally."""
    is_counted: bool = True


@immutable(kw_only=True)
class Entry(Record):
    shelf: str
    order: str
    position: str
    photo_id: int
    audience: Audience
    facet: str = ""
    traits: Traits = NO_TRAITS


@immutable
class Tally:
    """How many photos on a shelf have one audience and facet."""

    audience: Audience
    count: int
    changed_at: int
    facet: str = ""
    size: int = 0


def position(photo: Photo, value: str = "") -> str:
    """Sorts by `value`, then by age. The id settles what is left, so pages never repeat or skip."""
    return f"{value}\x01{photo.created_at:019.6f}\x01{photo.id:016d}"
