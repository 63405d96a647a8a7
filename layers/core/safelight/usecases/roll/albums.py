"""Albums: galleries that are private until their owner shares them, with members or by link."""

import heapq
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from safelight.access import Permission, PhotoView
from safelight.access import galleries as rules
from safelight.access.lists import sharer
from safelight.access.photos import keeps
from safelight.foundation import clock
from safelight.foundation.errors import Conflict, Invalid, NotFound, found
from safelight.foundation.immutable import immutable
from safelight.foundation.paging import Page
from safelight.foundation.parallel import map_parallel
from safelight.foundation.storage import retry_when_stale
from safelight.model.galleries import Gallery, Shares
from safelight.model.visibility import Reach
from safelight.stores import accounts, ordering, photos
from safelight.stores import galleries as store
from safelight.stores.ordering import OrderedList
from safelight.usecases.galleries import editing
from safelight.usecases.roll import versions
from safelight.usecases.roll.sight import Sight
from safelight.usecases.roll.versions import Expected

_COVER_CANDIDATES = 3


@immutable
class Album:
    gallery: Gallery
    listed: OrderedList
    is_own: bool
    cover: PhotoView | None

    @property
    def revision(self) -> str:
        return revision_of(self.gallery, self.listed)


@immutable(kw_only=True)
class Changes:
    """What is None stays as it is."""

    name: str | None = None
    description: str | None = None
    external_id: str | None = None
    private: bool | None = None
    has_link: bool | None = None
    guest_ids: tuple[int, ...] | None = None
    shares: Shares | None = None
    cover_photo_id: int | None = None
    clear_cover: bool = False


def revision_of(gallery: Gallery, listed: OrderedList) -> str:
    return gallery.revision + listed.head.revision


def sees(sight: Sight, gallery: Gallery) -> bool:
    return rules.oversees(sight.caller, gallery) or sight.caller.user_id in gallery.guest_ids


def find(sight: Sight, album_id: int) -> Gallery:
    gallery = store.find(album_id)
    return found(gallery if gallery and sees(sight, gallery) else None, "Album")


def find_own(sight: Sight, album_id: int) -> Gallery:
    gallery = find(sight, album_id)
    if not rules.owns(sight.caller, gallery):
        raise sight.caller.refusal("Only the album's owner may change it")
    return gallery


def get(sight: Sight, album_id: int) -> Album:
    return found(next(iter(describe(sight, [find(sight, album_id)])), None), "Album")


def page(sight: Sight, after: str | None, limit: int) -> Page[Album]:
    """The caller's own and those shared with them, oldest first."""
    listings = (store.owned_by(sight.owner_id), store.shared_with(sight.owner_id))
    rows = list(islice(heapq.merge(*(store.listed(each, after, limit + 1) for each in listings)), limit + 1))
    galleries = store.find_many(gallery_id for _, gallery_id in rows[:limit])
    return Page(describe(sight, galleries), rows[limit - 1][0] if len(rows) > limit else None)


@retry_when_stale
def describe(sight: Sight, galleries: Sequence[Gallery]) -> list[Album]:
    """Those that the caller sees."""
    lists = ordering.find_many(gallery.list_id for gallery in galleries if sees(sight, gallery))
    seen = [(gallery, lists[gallery.list_id]) for gallery in galleries if gallery.list_id in lists]
    candidates = map_parallel(lambda each: _cover_candidates(*each), seen)
    views = sight.views(photos.find_many({photo_id for each in candidates for photo_id in each}))
    live = {view.photo.id: view for view in views if view.photo.is_live}

    def album_of(gallery: Gallery, listed: OrderedList, photo_ids: list[int]) -> Album:
        covers = (view for view in map(live.get, photo_ids) if view and _may_cover(sight, gallery, view))
        return Album(gallery, listed, rules.owns(sight.caller, gallery), next(covers, None))

    return [album_of(*each, photo_ids) for each, photo_ids in zip(seen, candidates, strict=True)]


def create(sight: Sight, changes: Changes) -> Gallery:
    if sight.caller.user is None:  # A key's lists pass on any photo.
        sight.caller.require(Permission.CONTENT_EDIT_ANY)
    return editing.make(sight.organisation_id, sight.owner_id, lambda blank: _changed(closed(blank), changes))


def closed(gallery: Gallery) -> Gallery:
    return replace(gallery, private=True, has_link=False, shares=Shares.RENDITIONS)


@retry_when_stale
def edit(sight: Sight, album_id: int, changes: Changes, expected: Expected = None) -> None:
    before = _to_change(sight, album_id, expected)
    editing.save(sight.caller, before, _changed(before, changes))


@retry_when_stale
def delete(sight: Sight, album_id: int, expected: Expected = None) -> None:
    editing.remove(sight.caller, _to_change(sight, album_id, expected))


@retry_when_stale
def leave(sight: Sight, album_id: int) -> None:
    before = find(sight, album_id)
    if sight.owner_id not in before.guest_ids:
        raise Conflict("Only a member with whom the album is shared can leave it")
    others = tuple(each for each in before.guest_ids if each != sight.owner_id)
    editing.save(sight.caller, before, replace(before, guest_ids=others, updated_at=clock.now()))


def _to_change(sight: Sight, album_id: int, expected: Expected) -> Gallery:
    gallery = find_own(sight, album_id)
    if expected is not None:
        listed = ordering.find(gallery.list_id)
        if listed is None:
            raise NotFound("Album not found")
        versions.require(expected, revision_of(gallery, listed))
    return gallery


def _changed(before: Gallery, changes: Changes) -> Gallery:
    given = {name: value for name, value in vars(changes).items() if value is not None}
    if given.pop("clear_cover"):
        given["cover_photo_id"] = None
    gallery = replace(before, **given, updated_at=clock.now())
    gallery = replace(gallery, guest_ids=tuple(each for each in gallery.guest_ids if each != gallery.user_id))
    if gallery.has_link > before.has_link:  # A link that was ended stays so.
        gallery = replace(gallery, token=store.new_token())
    if new_guests := [each for each in gallery.guest_ids if each not in before.guest_ids]:
        _require_members(gallery, new_guests)
        is_admin = sharer(gallery.organisation_id, gallery.member_id).may(
            Permission.PHOTO_SEE_ANY, gallery.organisation_id
        )
        gallery = replace(gallery, passes_on_any=gallery.passes_on_any or is_admin)
    is_opened = new_guests or gallery.has_link > before.has_link or gallery.private < before.private
    return replace(gallery, shares=gallery.shares or Shares.RENDITIONS) if is_opened else gallery


def _require_members(gallery: Gallery, user_ids: Sequence[int]) -> None:
    users = accounts.find_users(user_ids)
    for user_id in user_ids:
        if user_id not in users or users[user_id].organisation_id != gallery.organisation_id:
            raise Invalid(f"members: the organisation has no member with the id {user_id}")


def _cover_candidates(gallery: Gallery, listed: OrderedList) -> list[int]:
    chosen = listed.positions([gallery.cover_photo_id]) if gallery.cover_photo_id else ()
    return [*chosen, *listed.page(0, _COVER_CANDIDATES)]


def _may_cover(sight: Sight, gallery: Gallery, view: PhotoView) -> bool:
    """Not one that is seen through some other album, whose changes this one's readers would not hear of."""
    photo = view.photo
    is_open = sight.is_staff and photo.audience.reach in (Reach.ORGANISATION, Reach.PUBLIC)
    return (
        is_open
        or keeps(sight.caller, photo)
        or any(share.gallery.id == gallery.id and share.shows(photo) for share in sight.shares)
    )
