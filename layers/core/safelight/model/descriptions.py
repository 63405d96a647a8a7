"""What a photo's file says of it, and what its record keeps of that."""

from datetime import datetime, timedelta
from typing import NamedTuple

from safelight.foundation.declaration import Queue
from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job


@immutable(kw_only=True)
class Description:
    """Each field is named as in the photo."""

    taken_at: str | None = None
    fraction: float = 0
    utc_offset: int | None = None
    """None if the file names no zone."""
    camera: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    caption: str | None = None
    photographer: str | None = None
    copyright: str | None = None
    credit: str | None = None
    keywords: tuple[str, ...] = ()
    stars: int | None = None


class Timing(NamedTuple):
    """What turns a camera's clock into an instant."""

    fraction: float = 0
    """Of a second."""
    utc_offset: int = 0
    """In seconds east of UTC."""
    is_own_zone: bool = False
    """The file named the zone. Otherwise it is the organisation's."""


class Rights(NamedTuple):
    creator: str | None = None
    notice: str | None = None


NO_RIGHTS = Rights()


@immutable
class DescribePhoto(Job):
    """Reads the original of a photo that the first release stored."""

    queue = Queue.RENDER
    photo_id: int


def moved_by(clock: str, seconds: float) -> str:
    """Another reading of a clock, which stops at either end of the calendar."""
    try:
        return (datetime.fromisoformat(clock) + timedelta(seconds=seconds)).isoformat(timespec="microseconds")
    except OverflowError:
        return (datetime.min if seconds < 0 else datetime.max).isoformat(timespec="microseconds")
