"""Finding galleries, and what a caller sees of them."""

from collections.abc import Iterable, Mapping
from itertools import accumulate

from safelight.access import Caller, PhotoView, Viewer
from safelight.access import galleries as rules
from safelight.access.lists import sharer
from safelight.access.shares import as_shared
from safelight.foundation import ids
from safelight.foundation.errors import NotFound, found
from safelight.foundation.immutable import immutable
from safelight.foundation.parallel import map_parallel
from safelight.foundation.storage import retry_when_stale
from safelight.model.galleries import Gallery, galleries_list_id
from safelight.stores import accounts, ordering
from safelight.stores import galleries as store
from safelight.stores import photos as photo_store
from safelight.stores.ordering import OrderedList

PATH_LENGTH = 100
_COVER_CANDIDATES = 20
# To count what a reader sees, each photo must be read. That is done for a gallery of up to this many,
COUNTED_IN_GALLERY = 200
# and for as many such galleries, from the smallest up, as come to this many in one answer.
COUNTED_IN_ANSWER = 1000


@immutable
class GalleryView:
    gallery: Gallery
    count: int
    updated_at: float
    cover: PhotoView | None


@immutable
class GalleryPage:
    galleries: list[GalleryView]
    total: int


@immutable
class PhotoPage:
    photos: list[PhotoView]
    """A long gallery is paged by its places, seen or not, so there a page can be short or empty."""
    total: int
    """There is another page while `offset + limit` is below it."""


def find_shared(token: str) -> Gallery | None:
    """The gallery behind a share link. Whoever holds the link may read it, private or not."""
    return store.find_by_token(token)


def get(caller: Caller, user_id: int, reference: str) -> Gallery:
    gallery = _locate(user_id, reference)
    if not rules.may_read(caller, gallery, reference):
        raise NotFound("Gallery not found")
    return gallery


def get_to_share(caller: Caller, user_id: int, reference: str) -> Gallery:
    """Only for its owner, even while it is public: the token outlives a change to private."""
    gallery = get(caller, user_id, reference)
    rules.require_owner(caller, gallery)
    return gallery


def get_to_change(caller: Caller, user_id: int, reference: str) -> Gallery:
    # A path can be guessed, so it must not give away that a private gallery exists.
    if ids.parse_id(reference) is None:
        return get_to_share(caller, user_id, reference)
    gallery = _locate(user_id, reference)
    rules.require_owner(caller, gallery)
    return gallery


@retry_when_stale
def list_photos(caller: Caller, gallery: Gallery, offset: int, limit: int) -> PhotoPage:
    listed, owner = ordering.find(gallery.list_id), sharer(gallery.organisation_id, gallery.member_id)
    if listed and listed.count > COUNTED_IN_GALLERY:
        return PhotoPage(_seen(caller, gallery, owner, listed.page(offset, limit)), listed.count)
    seen = _seen(caller, gallery, owner, listed.ids() if listed else ())
    return PhotoPage(seen[offset : offset + limit], len(seen))


def seen_in(caller: Caller, gallery: Gallery, photo_ids: Iterable[int]) -> list[PhotoView]:
    return _seen(caller, gallery, sharer(gallery.organisation_id, gallery.member_id), photo_ids)


def find_photos(caller: Caller, gallery: Gallery, photo_ids: Iterable[int]) -> list[PhotoView]:
    """Those of the photos that are in the gallery."""
    listed, owner = ordering.find(gallery.list_id), sharer(gallery.organisation_id, gallery.member_id)
    return _seen(caller, gallery, owner, listed.positions(photo_ids) if listed else ())


def list_galleries(caller: Caller, user_id: int, offset: int, limit: int) -> GalleryPage:
    user = found(accounts.find_user(user_id), "User")
    if rules.sees_galleries_of(caller, user):
        page = ordering.read_page(galleries_list_id(user_id), offset, limit)
        return GalleryPage(views(caller, store.find_many(page.ids)), page.total)
    public = [gallery for gallery in store.find_many(gallery_ids(user_id)) if not gallery.private]
    return GalleryPage(views(caller, public[offset : offset + limit]), len(public))


def view(caller: Caller, gallery: Gallery) -> GalleryView:
    return found(next(iter(views(caller, [gallery])), None), "Gallery")


def _locate(user_id: int, reference: str) -> Gallery:
    """By number, UUID, token or path."""
    gallery = None
    if (gallery_id := ids.parse_id(reference)) is not None:
        gallery = store.find(gallery_id)
    elif 0 < len(reference) <= PATH_LENGTH:
        gallery = store.find_by_token(reference) or store.find_by_path(user_id, reference)
    return found(gallery if gallery and gallery.user_id == user_id else None, "Gallery")


def gallery_ids(user_id: int) -> tuple[int, ...]:
    return ordering.ids_of(galleries_list_id(user_id))


@retry_when_stale
def views(caller: Caller, galleries: list[Gallery]) -> list[GalleryView]:
    """The galleries are all one member's."""
    if not galleries:
        return []
    owner = sharer(galleries[0].organisation_id, galleries[0].member_id)
    lists = ordering.find_many(gallery.list_id for gallery in galleries)
    counted = _cheap_to_count(lists)

    def view_of(gallery: Gallery) -> GalleryView:
        listed = lists[gallery.list_id]
        updated_at = max(gallery.updated_at, listed.changed_at)
        if gallery.list_id not in counted:
            return GalleryView(gallery, listed.count, updated_at, _cover(caller, owner, gallery, listed))
        seen = _seen(caller, gallery, owner, listed.ids())
        chosen = (view for view in seen if view.photo.id == gallery.cover_photo_id)
        return GalleryView(gallery, len(seen), updated_at, next(chosen, seen[0] if seen else None))

    return map_parallel(view_of, (gallery for gallery in galleries if gallery.list_id in lists))


def _cheap_to_count(lists: Mapping[str, OrderedList]) -> set[str]:
    sizes = sorted((each.count, name) for name, each in lists.items() if each.count <= COUNTED_IN_GALLERY)
    totals = accumulate(size for size, _ in sizes)
    return {name for (_, name), total in zip(sizes, totals, strict=True) if total <= COUNTED_IN_ANSWER}


def _cover(caller: Caller, owner: Caller, gallery: Gallery, listed: OrderedList) -> PhotoView | None:
    """The chosen photo while it is in the gallery, else the first that the caller may see."""
    if gallery.cover_photo_id and (
        chosen := _seen(caller, gallery, owner, listed.positions([gallery.cover_photo_id]))
    ):
        return chosen[0]
    first = listed.page(0, _COVER_CANDIDATES)
    return next(
        iter(_seen(caller, gallery, owner, first[:1]) or _seen(caller, gallery, owner, first[1:])), None
    )


def _seen(caller: Caller, gallery: Gallery, owner: Caller, photo_ids: Iterable[int]) -> list[PhotoView]:
    viewer, photos = Viewer(caller), photo_store.find_many(photo_ids)
    viewer.load_places(photo.audience for photo in photos)
    seen = filter(None, (viewer.view_in_list(photo, owner) for photo in photos))
    return [as_shared(viewer, view, gallery.shares) for view in seen]
