"""Making, changing and deleting categories and albums."""

from dataclasses import replace

from safelight.access import Caller, Permission
from safelight.access import community as rules
from safelight.foundation import clock, ids, jobs, once
from safelight.foundation.errors import Invalid, NotFound
from safelight.foundation.immutable import immutable
from safelight.foundation.markup import rich_html
from safelight.foundation.storage import Write, retry_when_stale
from safelight.model.community import Place, Privacy
from safelight.model.orders import ReviewOrders
from safelight.model.photo_jobs import RenewShelfPaths
from safelight.model.post_refusals import NoSuchPlace
from safelight.stores import accounts, audit, place_changes
from safelight.stores import community as store
from safelight.stores.shelves import community as community_shelves
from safelight.stores.shelves.community import Order
from safelight.usecases.community import emptying


@immutable(kw_only=True)
class AlbumEdit:
    """None leaves a field as it is."""

    name: str | None = None
    description: str | None = None
    category_id: int | None = None
    privacy: Privacy | None = None
    approved_ids: tuple[int, ...] | None = None
    owner_id: int | None = None
    """Only admins choose. 0 is no one."""


def get_category(category_id: int) -> Place:
    category = store.find_place(category_id)
    if category is None or category.is_album:
        raise NotFound("Category not found")
    return category


def get_album(caller: Caller, album_id: int) -> Place:
    album = store.find_place(album_id)
    if album is None or not album.is_album:
        raise NotFound("Album not found")
    rules.require_see(caller, album)
    return album


def get_to_post_in(caller: Caller, place_id: int | None, *, is_album: bool) -> Place:
    place = store.find_place(place_id) if place_id else None
    if place is None or place.is_album != is_album:
        raise NoSuchPlace
    rules.require_post(caller, place)
    return place


def create_category(caller: Caller, name: str) -> Place:
    caller.require(Permission.CONTENT_EDIT_ANY)
    if made := once.recall(store.places):
        return made
    category = _new_place(caller, name)
    return place_changes.save_place(category, *once.receipt(store.places, category))


@retry_when_stale
def rename_category(caller: Caller, category_id: int, name: str | None) -> Place:
    category = get_category(category_id)
    rules.require_manage(caller, category)
    return place_changes.save_place(replace(category, name=name or category.name))


@retry_when_stale
def create_album(caller: Caller, fields: AlbumEdit) -> Place:
    if made := once.recall(store.places):
        return made
    album = replace(_new_place(caller, ""), owner_id=caller.user_id)
    return _save_album(caller, album, fields, *once.receipt(store.places, album))


@retry_when_stale
def edit_album(caller: Caller, album_id: int, changes: AlbumEdit) -> Place:
    album = get_album(caller, album_id)
    rules.require_manage(caller, album)
    return _save_album(caller, album, changes)


def delete_category(caller: Caller, category_id: int) -> None:
    rules.require_manage(caller, get_category(category_id))
    emptying.delete_place(category_id, caller.actor)


def delete_album(caller: Caller, album_id: int) -> None:
    rules.require_manage(caller, get_album(caller, album_id))
    emptying.delete_place(album_id, caller.actor)


def _new_place(caller: Caller, name: str) -> Place:
    organisation_id = caller.require(Permission.CONTENT_CREATE)
    return Place(id=ids.new_id(), organisation_id=organisation_id, name=name, created_at=clock.now())


def _save_album(caller: Caller, before: Place, changes: AlbumEdit, *also: Write) -> Place:
    category = get_to_post_in(caller, changes.category_id or before.category_id, is_album=False)
    album = replace(
        before,
        name=changes.name or before.name,
        category_id=category.id,
        privacy=changes.privacy or before.privacy,
    )
    if changes.description is not None and changes.description != before.description:
        html = changes.description if rules.is_trusted(caller) else rich_html(changes.description)
        album = replace(album, description=html)
    # An answer lists approved members only while the album is restricted, so sending it back clears none.
    repeats_answer = not changes.approved_ids and Privacy.RESTRICTED not in (before.privacy, album.privacy)
    if changes.approved_ids is not None and not repeats_answer:
        _require_members(album, "approvedMembers", changes.approved_ids)
        album = replace(album, approved_ids=tuple(dict.fromkeys(changes.approved_ids)))
    if changes.owner_id is not None and rules.moderates(caller):
        _require_members(album, "owner", (changes.owner_id,) if changes.owner_id else ())
        album = replace(album, owner_id=changes.owner_id or None)
    following = _after_new_audience(caller, before, album) if before.revision else []
    return place_changes.save_place(album, store.places.unchanged(category), *following, *also)


def _after_new_audience(caller: Caller, before: Place, album: Place) -> list[Write]:
    old, new = before.admitted_ids, album.admitted_ids
    if old == new:
        return []
    writes = [audit.record(caller.actor, album.organisation_id, "album.audience_changed", album.id)]
    if new is not None and (old is None or old - new):
        writes.append(jobs.schedule(RenewShelfPaths(community_shelves.of_place(album.id), Order.DATE)))
        writes.append(jobs.schedule(ReviewOrders(album.organisation_id)))  # Some may have been on sale.
    return writes


def _require_members(album: Place, field: str, user_ids: tuple[int, ...]) -> None:
    users = accounts.find_users(user_ids)
    for user_id in user_ids:
        if user_id not in users or users[user_id].organisation_id != album.organisation_id:
            raise Invalid(f"{field}: the organisation has no member with the id {user_id}")
