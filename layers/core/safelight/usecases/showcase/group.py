from base64 import b64decode, urlsafe_b64encode
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import UTC, date, datetime
from itertools import islice

from safelight.access import PUBLIC, Caller, PhotoView, Viewer, pins
from safelight.model.groups import Group
from safelight.stores import photos as photo_store
from safelight.stores.shelves import groups as group_shelves
from safelight.stores.shelves.model import Entry
from safelight.usecases.accounts import organisations
from safelight.usecases.groups import reading
from safelight.usecases.groups.outline import Outline, entries_in
from safelight.usecases.showcase import parts
from safelight.usecases.showcase.model import BadCursor, Batch, Contents, Front, Showcase, Wanted

_SORT_KEY_BYTES = 1024


class GroupShowcase(Showcase):
    def __init__(self, group: Group) -> None:
        super().__init__(group.organisation_id, group.id)
        self._group = group

    def front(self) -> Front:
        brand = self._brand(self._group.brand_id)
        front = Front.of(self._group.name, brand, None if self._group.pin else self.contents(PUBLIC))
        return replace(front, is_listed=self._group.listed)

    def contents(self, caller: Caller) -> Contents:
        group = self._group
        pins.require_open(caller, group)
        viewer = Viewer(caller).knowing(group)
        outline = Outline(viewer, group)
        cover = reading.cover_of(viewer, group, outline)
        return Contents(
            count=outline.count,
            parts=parts.parts_of(group, outline),
            cover=cover and cover.as_cover_of(group),
            day=self._day(outline),
            changed_at=max(group.updated_at, outline.changed_at),
        )

    def day(self) -> date:
        """The one that its page shows, also behind a Pin."""
        return self._day(Outline(Viewer(PUBLIC).knowing(self._group), self._group))

    def _day(self, outline: Outline) -> date:
        if self._group.has_photos_date:  # The day where it happened, which may be far from the studio.
            return datetime.fromtimestamp(self._group.when + outline.utc_offset, UTC).date()
        return datetime.fromtimestamp(self._group.when, organisations.load(self.organisation_id).zone).date()

    def _named(self, caller: Caller, photo_ids: Sequence[int]) -> list[PhotoView]:
        pins.require_open(caller, self._group)
        return self._views(Viewer(caller).knowing(self._group), photo_ids)

    def _batch(self, caller: Caller, wanted: Wanted) -> Batch:
        pins.require_open(caller, self._group)
        viewer, after = Viewer(caller).knowing(self._group), _position_in(wanted.after)
        if wanted.part:
            return self._page(viewer, self._in_part(viewer, wanted, after), wanted.limit)
        outline = Outline(viewer, self._group)
        spans = (group_shelves.span_of(outline.order, section_id) for section_id in outline.section_ids)
        if after and not any(group_shelves.is_within(after, span) for span in spans):
            raise BadCursor
        is_bought = self._is_bought_by(caller)
        entries = outline.entries(after, expect=wanted.limit + 1)
        batch = self._page(
            viewer, (each for each in entries if is_bought(each) == wanted.bought), wanted.limit
        )
        if wanted.bought and batch.next is None:
            return Batch(batch.photos + reading.bought_elsewhere(caller, self._group), None)
        return batch

    def _is_bought_by(self, caller: Caller) -> Callable[[Entry], bool]:
        purchase = caller.purchase
        return lambda entry: purchase is not None and purchase.covers(self._group.id, entry.photo_id)

    def _in_part(self, viewer: Viewer, wanted: Wanted, after: str | None) -> Iterable[Entry]:
        order, span = parts.place_of(wanted.part)
        if after and not group_shelves.is_within(after, span):
            raise BadCursor
        if wanted.skip < 0:
            from_end = entries_in(viewer, self._group, order, span, descending=True, expect=-wanted.skip)
            return reversed(list(islice(from_end, -wanted.skip)))
        expect = wanted.skip + wanted.limit + 1
        return islice(
            entries_in(viewer, self._group, order, span, after=after, expect=expect), wanted.skip, None
        )

    def _page(self, viewer: Viewer, seen: Iterable[Entry], limit: int) -> Batch:
        """Takes only entries that the viewer sees, so that no cursor spells the name of a hidden photo."""
        ahead = list(islice(seen, limit + 1))
        views = self._views(viewer, (entry.photo_id for entry in ahead[:limit]))
        return Batch(views, _cursor_after(ahead[limit - 1]) if len(ahead) > limit else None)

    def _views(self, viewer: Viewer, photo_ids: Iterable[int]) -> list[PhotoView]:
        photos = (photo for photo in photo_store.find_many(photo_ids) if photo.group_id == self._group.id)
        return [seen for photo in photos if (seen := viewer.view_in_group(photo))]


def _cursor_after(entry: Entry) -> str:
    return urlsafe_b64encode(entry.position.encode()).decode().rstrip("=")


def _position_in(cursor: str) -> str | None:
    try:
        position = b64decode(cursor + "=" * (-len(cursor) % 4), b"-_", validate=True).decode()
    except ValueError:
        raise BadCursor from None
    if len(position.encode()) > _SORT_KEY_BYTES:
        raise BadCursor
    return position or None
