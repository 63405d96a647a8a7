"""Linking photos in a collection, and unlinking them."""

from dataclasses import replace

from safelight.access import Caller, Viewer
from safelight.access.collections import require_right
from safelight.foundation import limits, once
from safelight.foundation.errors import NotFound, found
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import retry_when_stale
from safelight.model.collection_refusals import NotLinked, RightRequired
from safelight.model.collections import Collection, Right
from safelight.model.photos import Photo
from safelight.stores import collections as store
from safelight.stores import ordering
from safelight.stores.ordering import Draft, Splice
from safelight.stores.ordering.photos import photos_in
from safelight.usecases.collections import indexing, reading, validity
from safelight.usecases.collections.reading import CollectionView
from safelight.usecases.collections.validity import AclPolicy

# In a longer collection, an edit checks only the photos that it links.
CHECKED_WHOLE = limits.PHOTOS_IN_EDIT


@immutable(kw_only=True)
class LinksEdit:
    index: int | None = None
    """None is the end."""
    cut: int | None = 0
    """None is all from the index on."""
    link: tuple[int, ...] = ()
    unlink: tuple[int, ...] = ()
    strict: bool = False
    """Refuses to unlink what is not linked."""

    def on_list_of(self, count: int) -> Splice:
        return Splice(
            at=count if self.index is None else self.index,
            cut=count if self.cut is None else self.cut,
            insert=self.link,
            remove=self.unlink,
        )


@retry_when_stale
def edit_links(
    caller: Caller, collection_id: int, edit: LinksEdit, policy: AclPolicy, *, skip_index: bool
) -> CollectionView:
    ordering.require_within_edit_limit((*edit.link, *edit.unlink))
    collection = reading.get(caller, collection_id)
    if once.recall(store.collections):  # A second cut at the same index would take other photos.
        return CollectionView(collection, ordering.get(collection.list_id).count)
    policy.require_rights(caller, collection)
    if edit.link:
        require_right(caller, collection, Right.LINK)
    photos = _existing(edit.link)

    listed = found(ordering.find(collection.list_id), "Collection")
    draft = listed.draft(edit.on_list_of(listed.count))
    if draft.removed or edit.unlink:
        require_right(caller, collection, Right.UNLINK)
    if edit.strict and (strangers := set(edit.unlink) - set(draft.removed)):
        raise NotLinked(f"Photo {min(strangers)} is not in the collection")
    _require_readable(caller, [photos[photo_id] for photo_id in draft.added])

    writes = [] if skip_index else indexing.follow(collection.id, draft.added + draft.removed)
    invalid = collection.invalid_acl
    if not policy.in_background:
        invalid = _leaves_acl_invalid(caller, collection, edit, draft, policy)
    may_have_healed = invalid and draft.removed and draft.count > CHECKED_WHOLE
    if policy.in_background or may_have_healed:
        writes.append(validity.check_later(collection))
    if invalid == collection.invalid_acl:
        writes.append(store.collections.unchanged(collection))
    else:
        collection = replace(collection, invalid_acl=invalid)
        writes.append(store.collections.put(collection))
    draft.commit(*writes, *once.receipt(store.collections, collection))
    return CollectionView(collection, draft.count)


def require_linkable(caller: Caller, photo_ids: tuple[int, ...]) -> None:
    ordering.require_within_edit_limit(photo_ids)
    _require_readable(caller, list(_existing(photo_ids).values()))


def _existing(photo_ids: tuple[int, ...]) -> dict[int, Photo]:
    photos = {photo.id: photo for photo in photos_in(photo_ids)}
    for photo_id in photo_ids:
        if photo_id not in photos:
            raise NotFound(f"Photo {photo_id} not found")
    return photos


def _require_readable(caller: Caller, photos: list[Photo]) -> None:
    readable = {seen.photo.id for seen in Viewer(caller).views(photos)}
    for photo in photos:
        if photo.id not in readable:
            raise RightRequired(Right.SEE_PHOTOS, on=f"photo {photo.id}")


def _leaves_acl_invalid(
    caller: Caller, collection: Collection, edit: LinksEdit, draft: Draft, policy: AclPolicy
) -> bool:
    """Asks for consent, unless it was given before or the edit only takes photos away."""
    if offender := validity.first_unshareable(collection, draft.added):
        policy.require_consent(caller, collection, offender)
        return True
    if draft.count > CHECKED_WHOLE:
        return collection.invalid_acl
    added = set(draft.added)
    offender = validity.first_unshareable(collection, (each for each in draft.ids() if each not in added))
    if offender and edit.link and not collection.invalid_acl:
        policy.require_consent(caller, collection, offender)
    return offender is not None
