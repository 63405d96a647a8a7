"""An album's photos, in its own order."""

from collections.abc import Sequence
from itertools import islice

from safelight.access import PhotoView
from safelight.foundation.errors import Gone, Invalid, found
from safelight.foundation.immutable import immutable
from safelight.foundation.paging import Page
from safelight.foundation.storage import retry_when_stale
from safelight.model.galleries import Gallery
from safelight.stores import galleries, ordering, photos
from safelight.stores.ordering import Splice
from safelight.stores.ordering.upkeep import linking_at_once
from safelight.usecases.galleries.arranging import Anchor, Side
from safelight.usecases.library.batching import batches
from safelight.usecases.roll import albums, versions
from safelight.usecases.roll.sight import Sight
from safelight.usecases.roll.versions import Expected

# A cursor names this many photos on each side of it, as some may be removed or moved before it is used.
_LANDMARKS = 5


@immutable(kw_only=True)
class Arrangement:
    add: tuple[int, ...] = ()
    remove: tuple[int, ...] = ()
    anchor: Anchor | None = None
    """With none, new photos go last, and those that are there stay where they are."""


def page(sight: Sight, album_id: int, after: str | None, limit: int) -> Page[PhotoView]:
    photo_ids = ordering.ids_of(albums.find(sight, album_id).list_id)
    start = _start_of(after, photo_ids) if after else 0
    seen = (
        view
        for batch in batches(photo_ids[start:], limit + _LANDMARKS)
        for view in sight.views(photos.find_many(batch))
        if view.photo.deleted_at is None and sight.is_in_roll(view.photo)
    )
    views = list(islice(seen, limit + _LANDMARKS))
    sides = (views[:limit][-_LANDMARKS:], views[limit:])
    landmarks = "/".join(",".join(str(view.photo.id) for view in side) for side in sides)
    return Page(views[:limit], landmarks if len(views) > limit else None)


def require_addable(sight: Sight, photo_ids: Sequence[int], gallery: Gallery | None = None) -> None:
    seen = {view.photo.id: view for view in sight.views(photos.find_many(photo_ids))}
    for photo_id in photo_ids:
        view = seen.get(photo_id)
        if view is None or not view.photo.may_be_listed:
            raise Invalid(f"There is no photo {photo_id} to add, or it is in the trash. Nothing was changed")
        if gallery and not gallery.admits(view.photo):
            raise Invalid(f"A portfolio or profile holds only its owner's photos, and not {photo_id}")


@retry_when_stale
def arrange(sight: Sight, album_id: int, wanted: Arrangement, expected: Expected = None) -> None:
    ordering.require_within_edit_limit((*wanted.add, *wanted.remove))
    if both := set(wanted.add) & set(wanted.remove):
        raise Invalid(f"add, remove: {min(both)} is in both")
    gallery = albums.find_own(sight, album_id)
    require_addable(sight, wanted.add, gallery)
    listed = found(ordering.find(gallery.list_id), "Album")
    versions.require(expected, albums.revision_of(gallery, listed))
    staying = listed.positions(wanted.add) if wanted.anchor is None else {}
    at = (wanted.anchor or Anchor(Side.BEFORE)).position_in(listed, wanted.add, "the album")
    splice = Splice(
        at=at, insert=tuple(each for each in wanted.add if each not in staying), remove=wanted.remove
    )
    listed.draft(splice).commit(galleries.galleries.unchanged(gallery), linker=linking_at_once)


def _start_of(cursor: str, photo_ids: Sequence[int]) -> int:
    """By the most landmarks that still stand in their old order. The others have been moved."""
    behind, ahead = ([int(each) for each in side.split(",")] for side in cursor.split("/"))
    places = {photo_id: place for place, photo_id in enumerate(photo_ids)}
    runs: list[list[int]] = []
    for landmark in (each for each in (*behind, *ahead) if each in places):
        earlier = (run for run in runs if places[run[-1]] < places[landmark])
        runs.append([*max(earlier, key=len, default=[]), landmark])
    if not runs:
        raise Gone("The photos around this cursor have all left the album. Start again without a cursor")
    steady = max(runs, key=len)
    passed = [each for each in steady if each in behind]
    return places[passed[-1]] + 1 if passed else places[steady[0]]
