"""Moving and copying a photo to a group."""

from dataclasses import replace

from safelight import access
from safelight.access import Caller, Viewer, ownership
from safelight.foundation import jobs, limits
from safelight.foundation.declaration import deployed
from safelight.foundation.errors import Conflict, Forbidden, Invalid
from safelight.foundation.storage import commit, commit_each, retry_when_stale
from safelight.model.arrangement import NO_SECTION
from safelight.model.groups import Group
from safelight.model.orders import ReviewOrders
from safelight.model.photo_jobs import CopyClip, RedrawPhoto
from safelight.model.photos import Photo
from safelight.stores import audit, departures, incoming
from safelight.stores import groups as store
from safelight.stores import photos as photo_store
from safelight.usecases.groups import arranging, reading, slots
from safelight.usecases.photos import changes, intake, seats


@retry_when_stale
def move(caller: Caller, photo_id: int, group_id: str, *, is_misfiled: bool = False) -> Photo:
    """Its buyers keep it. If it `is_misfiled`, only those do who picked it by name."""
    photo, group = _photo_and_target(caller, photo_id, group_id)
    if photo.group_id != group.id:
        seats.require_free(group.id)
    if is_misfiled:  # It may have been through more groups than a transaction holds.
        commit_each(departures.mark_misfiled(photo.id, photo.group_id))
        review = jobs.schedule(ReviewOrders(photo.organisation_id, group.id, photo.id))
        commit(review, audit.record(caller.actor, photo.organisation_id, "photo.misfiled", photo.id))
    if photo.group_id == group.id:
        return photo
    moved = arranging.with_shift_of(photo, replace(photo, group_id=group.id), group)
    moved = arranging.fitted(moved, group, NO_SECTION)
    writes = [store.hold(group), jobs.schedule(RedrawPhoto(photo.id))]
    writes += departures.record(photo.id, ownership.departure_of(photo, is_misfiled=is_misfiled), group.id)
    if group.pin:
        writes.append(photo_store.renewal_of(photo))
    moved = changes.save(caller, photo, moved, *writes)
    arranging.catch_up(moved)
    return moved


def copy(caller: Caller, photo_id: int, group_id: str) -> Photo:
    """The copy has files of its own, so either photo outlives the other."""
    source, group = _photo_and_target(caller, photo_id, group_id)
    if not ownership.is_on_sale(source):
        raise Conflict("The photo is private, hidden or in a closed album, so a copy would not be on sale")
    # It leaves its album or category, where anyone could see it.
    draft = replace(source, place_id=None).copied_onto(intake.draft(caller))
    draft = arranging.with_shift_of(source, draft, group)
    if source.is_clip and not deployed().has("video"):
        raise Invalid(intake.NO_VIDEO)
    if source.file.size > limits.UPLOAD_BYTES:  # The copy waits, as an upload does.
        return slots.reserve(caller, group.id, [draft], jobs.schedule(CopyClip(draft.id)))[0]
    (photo,) = slots.reserve(caller, group.id, [draft])
    return intake.develop_now(photo.id, lambda key: incoming.copy_original(source.file.key, key))


def _photo_and_target(caller: Caller, photo_id: int, group_id: str) -> tuple[Photo, Group]:
    photo = Viewer(caller).require_view(photo_store.find(photo_id)).photo
    access.require_edit(caller, photo)
    group = reading.get_to_change(caller, group_id)
    if group.organisation_id != photo.organisation_id:
        raise Forbidden("A photo can't leave its organisation")
    return photo, group
