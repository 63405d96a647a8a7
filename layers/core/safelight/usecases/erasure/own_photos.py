"""The photos of an app's user are their own, and go with them. Those of staff are the organisation's."""

from safelight.foundation.storage import retry_when_stale
from safelight.model.erasure import Erasure
from safelight.model.photos import Photo, Status
from safelight.stores import community, incoming, photos
from safelight.usecases.photos import trash


@retry_when_stale
def purge(seen: Photo, erasure: Erasure) -> None:
    if not (erasure.is_of_app_user and (photo := _still_theirs(seen.id, erasure))):
        return
    if photo.status is not Status.READY:
        _discard_uploads(photo.id)  # First, as nothing leads to them once the record has gone.
    elif photo.is_live and photo.group_id:
        trash.put_in_trash(photo, by_admin=True)  # That tells the orders which wait for it.
        photo = _still_theirs(seen.id, erasure)
    if photo:
        photos.erase(photo, community.forget_views(photo.id))


def _still_theirs(photo_id: int, erasure: Erasure) -> Photo | None:
    photo = photos.find(photo_id)
    return photo if photo and photo.author_id == erasure.subject_id else None


def _discard_uploads(photo_id: int) -> None:
    for key in (incoming.queued_key(photo_id), incoming.direct_key(photo_id)):
        for upload in incoming.uploads_to(key):
            incoming.discard(upload)
