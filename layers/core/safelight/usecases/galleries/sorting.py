"""A member's galleries and a gallery's photos, picked out and in another order than their own."""

from collections.abc import Callable, Iterable
from enum import StrEnum, auto

from safelight.access import Caller, PhotoView
from safelight.access import galleries as rules
from safelight.foundation.errors import Invalid, found
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import retry_when_stale
from safelight.model.galleries import Gallery, Kind
from safelight.model.photos import Photo
from safelight.stores import accounts, ordering
from safelight.stores import galleries as store
from safelight.stores.shelves.library import date_key
from safelight.usecases.galleries import reading
from safelight.usecases.galleries.reading import GalleryPage, PhotoPage

MOST_SORTED = 5000


class Order(StrEnum):
    POSITION = auto()
    CREATED_AT = auto()
    UPDATED_AT = auto()
    TAKEN_AT = auto()
    RATING = auto()
    VOTES_COUNT = auto()


_PHOTO_KEYS: dict[Order, Callable[[Photo], float | str]] = {
    Order.CREATED_AT: lambda photo: photo.created_at,
    Order.TAKEN_AT: date_key,
    Order.RATING: lambda photo: photo.average_rating,
    Order.VOTES_COUNT: lambda photo: photo.rating_count,
}


@immutable(kw_only=True)
class Choice:
    private: bool | None = None
    kinds: frozenset[Kind] = frozenset(Kind)
    order: Order = Order.POSITION
    descending: bool = False


@retry_when_stale
def list_galleries(caller: Caller, user_id: int, choice: Choice, offset: int, limit: int) -> GalleryPage:
    if choice == Choice():
        return reading.list_galleries(caller, user_id, offset, limit)
    chosen = [
        gallery
        for gallery in _readable(caller, user_id)
        if choice.private in (None, gallery.private) and gallery.kind in choice.kinds
    ]
    if choice.order is Order.CREATED_AT:
        chosen.sort(key=lambda gallery: gallery.created_at)
    elif choice.order is Order.UPDATED_AT:
        lists = ordering.find_many(gallery.list_id for gallery in chosen)
        changed = {list_id: listed.changed_at for list_id, listed in lists.items()}
        chosen.sort(key=lambda gallery: max(gallery.updated_at, changed.get(gallery.list_id, 0)))
    if choice.descending:
        chosen.reverse()
    return GalleryPage(reading.views(caller, chosen[offset : offset + limit]), len(chosen))


@retry_when_stale
def list_photos(
    caller: Caller, gallery: Gallery, order: Order, descending: bool, offset: int, limit: int
) -> PhotoPage:
    if order is Order.POSITION and not descending:
        return reading.list_photos(caller, gallery, offset, limit)
    listed = found(ordering.find(gallery.list_id), "Gallery")
    if order is Order.POSITION and listed.count > reading.COUNTED_IN_GALLERY:
        end = max(listed.count - offset, 0)
        photo_ids = listed.page(max(end - limit, 0), min(limit, end))
        return PhotoPage(reading.seen_in(caller, gallery, reversed(photo_ids)), listed.count)
    if listed.count > MOST_SORTED:
        raise Invalid(f"sort: a gallery of over {MOST_SORTED:,} photos is sorted only by position")
    seen = in_order(reading.seen_in(caller, gallery, listed.ids()), order, descending)
    return PhotoPage(seen[offset : offset + limit], len(seen))


def in_order(views: Iterable[PhotoView], order: Order, descending: bool) -> list[PhotoView]:
    if order is Order.POSITION:
        return list(views)[:: -1 if descending else 1]
    return sorted(views, key=lambda view: _PHOTO_KEYS[order](view.shown), reverse=descending)


def count_galleries(caller: Caller, user_id: int) -> int:
    return len(_readable(caller, user_id))


def _readable(caller: Caller, user_id: int) -> list[Gallery]:
    sees_all = rules.sees_galleries_of(caller, found(accounts.find_user(user_id), "User"))
    return [each for each in store.find_many(reading.gallery_ids(user_id)) if sees_all or not each.private]
