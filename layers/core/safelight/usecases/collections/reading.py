"""Finding collections, and what a caller sees of them."""

from collections.abc import Iterable

from safelight import access
from safelight.access import Caller, PhotoView, Viewer
from safelight.access.collections import has_right, parties_of, require_right
from safelight.access.lists import sharer
from safelight.foundation.errors import found
from safelight.foundation.immutable import immutable
from safelight.model.collection_refusals import LookupFailed
from safelight.model.collections import Collection, Right
from safelight.stores import collections as store
from safelight.stores import ordering
from safelight.stores.ordering.photos import photos_in


@immutable
class CollectionView:
    collection: Collection
    count: int


@immutable
class Entry:
    photo_id: int
    image: PhotoView | None


@immutable
class EntryPage:
    version: int
    entries: list[Entry]
    total: int


def get(caller: Caller, collection_id: int) -> Collection:
    collection = found(store.find(collection_id), "Collection")
    require_right(caller, collection, Right.OPEN)
    return collection


def readable_ids(caller: Caller, collection_ids: Iterable[int]) -> set[int]:
    """Those of the collections that exist, and that the caller may open."""
    candidates = store.find_many(collection_ids) if parties_of(caller) else []
    return {collection.id for collection in candidates if has_right(caller, collection, Right.OPEN)}


def view(collection: Collection) -> CollectionView:
    listed = ordering.find(collection.list_id)
    return CollectionView(collection, listed.count if listed else 0)


def list_collections(caller: Caller, offset: int, limit: int) -> list[CollectionView]:
    """Oldest first."""
    return _page_of(caller, store.concerning(parties_of(caller)), offset, limit)


def list_children(caller: Caller, parent_id: int, offset: int, limit: int) -> list[CollectionView]:
    """The caller's own id stands for the top."""
    if parent_id in (caller.user_id, caller.organisation_id):
        at_top = [each for each in store.concerning(parties_of(caller)) if each.parent_id is None]
        return _page_of(caller, at_top, offset, limit)
    parent = get(caller, parent_id)
    return _page_of(caller, store.find_many(parent.child_ids), offset, limit, store.lineage(parent))


def id_of_reference(caller: Caller, reference: str) -> int:
    collection_id = store.find_named(access.own_organisation(caller), "reference", reference)
    if collection_id is None:
        raise LookupFailed(f"No collection of the organisation has the reference {reference!r}")
    return collection_id


def _page_of(
    caller: Caller, candidates: list[Collection], offset: int, limit: int, above: Iterable[Collection] = ()
) -> list[CollectionView]:
    at_hand = {each.id: each for each in (*candidates, *above)}
    readable = (each for each in candidates if has_right(caller, each, Right.OPEN, at_hand))
    page = sorted(readable, key=lambda each: (each.created_at, each.id))[offset : offset + limit]
    lists = ordering.find_many(each.list_id for each in page)
    return [CollectionView(each, lists[each.list_id].count) for each in page if each.list_id in lists]


def list_entries(caller: Caller, collection_id: int, offset: int, limit: int) -> EntryPage:
    collection = get(caller, collection_id)
    page = ordering.read_page(collection.list_id, offset, limit)
    photos = list(photos_in(page.ids))
    if not has_right(caller, collection, Right.SEE_PHOTOS):
        return EntryPage(collection.version, [Entry(photo.id, None) for photo in photos], page.total)
    viewer, owner = Viewer(caller), sharer(collection.organisation_id, collection.owner_id)
    viewer.load_places(photo.audience for photo in photos)
    entries = [Entry(photo.id, viewer.view_in_list(photo, owner)) for photo in photos]
    return EntryPage(collection.version, entries, page.total)
