"""Which photos a list is of, and the test of whether one belongs."""

from datetime import UTC, datetime
from typing import NamedTuple

from safelight.access import PhotoView
from safelight.access.library import voice_of
from safelight.foundation.immutable import immutable
from safelight.model.photos import Photo
from safelight.stores.search import words
from safelight.stores.shelves import library
from safelight.stores.shelves.model import Entry
from safelight.usecases.library.selection import has_words
from safelight.usecases.library.tags import TagBook
from safelight.usecases.roll.sight import State, Verdict


class Box(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    def holds(self, latitude: float | None, longitude: float | None) -> bool:
        if latitude is None or longitude is None or not self.south <= latitude <= self.north:
            return False
        if self.west <= self.east:
            return self.west <= longitude <= self.east
        return longitude >= self.west or longitude <= self.east  # It spans the date line.


@immutable(kw_only=True)
class Choice:
    photo_ids: frozenset[int] | None = None
    owner_id: int | None = None
    group_id: str | None = None
    album_id: int | None = None
    taken_from: datetime | None = None
    """With a zone, an instant. Without, a reading of the camera's clock."""
    taken_to: datetime | None = None
    is_dated: bool | None = None
    box: Box | None = None
    search: str = ""
    is_favourite: bool | None = None
    state: State | None = None
    """None is any but the trash."""
    external_id: str | None = None
    moderation: Verdict | None = None
    is_tagged: bool | None = None

    @property
    def span_by_date(self) -> tuple[str, str] | None:
        """The positions by date, and the clocks' readings, outside which no photo matches."""
        if not (self.taken_from or self.taken_to):
            return None
        return library.span_by_date(
            _clock(self.taken_from or datetime.min), _clock(self.taken_to or datetime.max)
        )

    def takes_state(self, state: State) -> bool:
        return state is self.state if self.state else state is not State.TRASHED

    def may_take(self, entry: Entry) -> bool:
        """What can be told without reading the photo."""
        span, clock = self.span_by_date, entry.traits.taken_at
        return self.is_dated in (None, bool(clock)) and (span is None or span[0] <= clock <= span[1])

    def takes(self, view: PhotoView, tags: TagBook) -> bool:
        """By what the caller may know of it, and nothing else. Its album is not tested here."""
        photo = view.shown
        return (
            self.takes_state(State.of(photo))
            and (self.photo_ids is None or photo.id in self.photo_ids)
            and (self.owner_id is None or (view.shows_author and photo.owner_id == self.owner_id))
            and (self.group_id is None or (view.shows_group and photo.group_id == self.group_id))
            and self.is_dated in (None, bool(photo.taken_at))
            and (self.taken_from is None or _seconds_after(photo, self.taken_from) >= 0)
            and (self.taken_to is None or _seconds_after(photo, self.taken_to) <= 0)
            and (self.box is None or self.box.holds(photo.latitude, photo.longitude))
            and self.is_favourite in (None, voice_of(view.caller) in photo.flagged_by)
            and self.external_id in (None, photo.external_id)
            and self.moderation in (None, Verdict.of(photo))
            and (self.is_tagged is None or self.is_tagged == bool(tags.existing(photo.tag_ids)))
            and (not self.search or self._is_found(view, tags))
        )

    def _is_found(self, view: PhotoView, tags: TagBook) -> bool:
        sought = words.sought_in(self.search)
        return bool(sought) and has_words(view, sought, tags)


def _clock(moment: datetime) -> str:
    return (moment.astimezone(UTC) if moment.tzinfo else moment).replace(tzinfo=None).isoformat()


def _seconds_after(photo: Photo, bound: datetime) -> float:
    """Not a number for an undated photo, which so lies in no range."""
    if not photo.taken_at:
        return float("nan")
    taken = datetime.fromisoformat(photo.taken_in_utc if bound.tzinfo else photo.taken_at)
    return (taken - datetime.fromisoformat(_clock(bound))).total_seconds()
