"""Making, changing and deleting galleries."""

from collections.abc import Callable
from dataclasses import replace

from safelight.access import Caller
from safelight.access import galleries as rules
from safelight.foundation import clock, ids, once
from safelight.foundation.errors import Invalid, found
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Write, commit, retry_when_stale
from safelight.model.galleries import Gallery, Kind, galleries_list_id
from safelight.stores import accounts, audit, gallery_changes, ordering
from safelight.stores import galleries as store
from safelight.stores import photos as photo_store
from safelight.stores.ordering import OrderedList, Splice
from safelight.stores.ordering.photos import photos_in
from safelight.usecases.galleries import reading


@immutable(kw_only=True)
class Changes:
    """What is None stays as it is."""

    name: str | None = None
    description: str | None = None
    subtitle: str | None = None
    kind: Kind | None = None
    private: bool | None = None
    custom_path: str | None = None
    cover_photo_id: int | None = None
    clear_cover: bool = False

    def applied_to(self, gallery: Gallery) -> Gallery:
        given = {name: value for name, value in vars(self).items() if value is not None}
        if given.pop("clear_cover"):
            given["cover_photo_id"] = None
        return replace(gallery, **given, updated_at=clock.now())


def create(caller: Caller, user_id: int, changes: Changes) -> Gallery:
    """The new gallery comes last among the member's."""
    user = found(accounts.find_user(user_id), "User")
    rules.require_galleries_of(caller, user)
    return make(user.organisation_id, user.id, changes.applied_to)


@retry_when_stale
def make(organisation_id: int, owner_id: int, change: Callable[[Gallery], Gallery]) -> Gallery:
    if made := once.recall(store.galleries):
        return made
    gallery = change(blank(organisation_id, owner_id))
    return store_new(gallery, *once.receipt(store.galleries, gallery))


def blank(organisation_id: int, owner_id: int) -> Gallery:
    return Gallery(
        id=ids.new_id(),
        organisation_id=organisation_id,
        user_id=owner_id,
        token=store.new_token(),
        created_at=clock.now(),
        updated_at=clock.now(),
    )


def store_new(gallery: Gallery, *also: Write) -> Gallery:
    """Raises `Stale` if its owner's galleries change meanwhile."""
    _require_free_path(gallery)
    put, order = store.galleries.put(gallery), _order_of(gallery.user_id)
    order.draft(Splice(at=order.count, insert=(gallery.id,))).commit(
        put, *gallery_changes.of_new(gallery), *also
    )
    return put.record


@retry_when_stale
def edit(caller: Caller, user_id: int, reference: str, changes: Changes) -> Gallery:
    before = reading.get_to_change(caller, user_id, reference)
    return save(caller, before, changes.applied_to(before))


def save(caller: Caller, before: Gallery, gallery: Gallery) -> Gallery:
    """Raises `Stale` if the gallery has changed since `before` was read."""
    if replace(gallery, updated_at=before.updated_at) == before:
        return before
    _require_free_path(gallery)
    if gallery.cover_photo_id not in (None, before.cover_photo_id):
        _require_in_gallery(gallery, gallery.cover_photo_id or 0)
    narrows = gallery.kind.is_own_work and not before.kind.is_own_work
    checked = _require_own_work(gallery) if narrows else None
    noted = (_noted(caller, gallery, action) for action in _actions(before, gallery))
    return gallery_changes.save(before, gallery, *noted, as_checked=checked)


@retry_when_stale
def renew_token(caller: Caller, user_id: int, reference: str) -> Gallery:
    """The old share link stops working."""
    before = reading.get_to_change(caller, user_id, reference)
    return save(caller, before, replace(before, token=store.new_token(), has_link=True))


@retry_when_stale
def delete(caller: Caller, user_id: int, reference: str) -> None:
    remove(caller, reading.get_to_change(caller, user_id, reference))


def remove(caller: Caller, gallery: Gallery) -> None:
    """Raises `Stale` if the gallery has changed since it was read."""
    _order_of(gallery.user_id).draft(Splice(remove=(gallery.id,))).commit(
        *gallery_changes.deletion_of(gallery), _noted(caller, gallery, "gallery.deleted")
    )


def _actions(before: Gallery, after: Gallery) -> list[str]:
    happened = {
        "gallery.made_private" if after.private else "gallery.made_public": after.private != before.private,
        "gallery.link_replaced": after.token != before.token and after.has_link,
        "gallery.link_ended": before.has_link and not after.has_link,
        "gallery.sharing_changed": (before.guest_ids, before.shares) != (after.guest_ids, after.shares),
    }
    return [action for action, did in happened.items() if did]


def _noted(caller: Caller, gallery: Gallery, action: str) -> Write:
    return audit.record(caller.actor, gallery.organisation_id, action, gallery.id)


def _order_of(user_id: int) -> OrderedList:
    list_id = galleries_list_id(user_id)
    if order := ordering.find(list_id):
        return order
    commit(ordering.create(list_id, holds_photos=False))
    return ordering.get(list_id)


def _require_free_path(gallery: Gallery) -> None:
    holder = store.find_by_path(gallery.user_id, gallery.custom_path) if gallery.custom_path else None
    if holder and holder.id != gallery.id:
        raise Invalid(f"Another of this member's galleries has the path {gallery.custom_path!r}")


def _require_in_gallery(gallery: Gallery, photo_id: int) -> None:
    photo = photo_store.find(photo_id)
    if not (photo and photo.is_live and ordering.get(gallery.list_id).positions([photo_id])):
        raise Invalid("The cover must be a photo in this gallery")


def _require_own_work(gallery: Gallery) -> OrderedList:
    listed = ordering.get(gallery.list_id)
    if stranger := next((photo for photo in photos_in(listed.ids()) if not gallery.admits(photo)), None):
        raise Invalid(f"A portfolio or profile holds only its owner's photos: first remove {stranger.id}")
    return listed
