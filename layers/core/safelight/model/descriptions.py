"""What a photo's file says of it, and what its record keeps of that."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

from safelight.foundation.declaration import Queue
from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job

READING = 1
"""Raised when more is read from files, together with a step that has the stored ones read again."""
LEVEL = "|"
"""Between the levels of a keyword's path."""
BETWEEN_PEOPLE = ", "
MOST_PEOPLE = 50
LAST_YEAR = 9997
"""Of a sidecar's date, so that it stays in the calendar in every zone."""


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
    titles: tuple[str, ...] = ()
    keyword_paths: tuple[str, ...] = ()

    def paths_to(self, kept: Iterable[str]) -> tuple[str, ...]:
        return paths_to(kept, self.keyword_paths, self.keywords)


@immutable(kw_only=True)
class Sidecar(Description):
    """What the files beside a photo say of it. Here `stars` may be 0, which takes the file's away."""

    is_instant: bool = False
    """Its date is a true instant, and the zone in which the photo was taken is unknown."""
    people: tuple[str, ...] = ()
    is_favourite: bool = False
    is_trashed: bool = False
    """It lay in the bin of the program that wrote the sidecar. That is for whoever chooses what to send."""
    erased: tuple[str, ...] = ()
    """The fields out of which an erasure took a name while it waited for the photo's file."""

    def over(self, other: "Sidecar | None") -> "Sidecar":
        """With the other's values where this one says nothing."""
        merged, blank = other or self, Sidecar()
        for names in _TOGETHER:
            if getattr(self, names[0]) != getattr(blank, names[0]):
                merged = replace(merged, **{name: getattr(self, name) for name in names})
        return merged


_IN_SETS = (
    ("taken_at", "fraction", "utc_offset", "is_instant"),
    ("latitude", "longitude"),
    ("keywords", "keyword_paths"),
)
_TOGETHER = (*_IN_SETS, *((name,) for name in vars(Sidecar()) if all(name not in each for each in _IN_SETS)))


def paths_to(kept: Iterable[str], paths: Iterable[str], keywords: Iterable[str]) -> tuple[str, ...]:
    """Those of the paths that lead to a kept keyword, without the keywords that were not kept."""
    wanted = {keyword.casefold() for keyword in kept}
    dropped = {keyword.casefold() for keyword in keywords} - wanted
    found = []
    for path in paths:
        levels = [level for level in path.split(LEVEL) if level.casefold() not in dropped]
        while levels and levels[-1].casefold() not in wanted:
            levels.pop()
        found += [LEVEL.join(levels)] if len(levels) > 1 else []
    return tuple(dict.fromkeys(found))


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
    """Reads the original of a photo that an earlier release stored."""

    queue = Queue.RENDER
    photo_id: int


def moved_by(clock: str, seconds: float) -> str:
    """Another reading of a clock, which stops at either end of the calendar."""
    try:
        return (datetime.fromisoformat(clock) + timedelta(seconds=seconds)).isoformat(timespec="microseconds")
    except OverflowError:
        return (datetime.min if seconds < 0 else datetime.max).isoformat(timespec="microseconds")
