"""Creating an image, and changing what is said of it."""

from collections.abc import Callable
from dataclasses import replace

from safelight import access
from safelight.access import Caller, Permission, Viewer
from safelight.access.library import require_moderate
from safelight.foundation import clock, jobs
from safelight.foundation.errors import Invalid
from safelight.foundation.storage import Write, commit, retry_when_stale
from safelight.model.photo_jobs import RedrawPhoto
from safelight.model.photos import Photo, Point
from safelight.model.visibility import Moderation
from safelight.stores import photos as store
from safelight.usecases.photos import changes, intake
from safelight.usecases.uploads import claiming

Change = Callable[[Photo], Photo]


def create_from_bytes(
    caller: Caller, organisation_id: int, change: Change, filename: str, content: bytes
) -> Photo:
    return intake.create_from_bytes(_draft(caller, organisation_id, change, filename), content)


def create_from_upload(caller: Caller, organisation_id: int, change: Change, upload_id: str) -> Photo:
    return claiming.create_from_upload(caller, upload_id, _draft(caller, organisation_id, change))


def get_to_change(caller: Caller, photo_id: int) -> Photo:
    photo = Viewer(caller).require_view(store.find(photo_id)).photo
    access.require_edit(caller, photo)
    return photo


@retry_when_stale
def edit(caller: Caller, photo_id: int, change: Change, *also: Write) -> Photo:
    photo = get_to_change(caller, photo_id)
    edited = _changed(caller, photo, change)
    return (
        photo
        if edited == photo
        else changes.save(caller, photo, replace(edited, edited_at=clock.now()), *also)
    )


def set_focal_point(caller: Caller, photo_id: int, point: Point | None) -> Photo:
    """`point` is in the picture that the renditions show. None returns to the detected face, else the centre.

    Answers once the squares have been cut again.
    """

    def move(photo: Photo) -> Photo:
        width, height = photo.picture.width, photo.picture.height
        if point and not (0 <= point.x <= width and 0 <= point.y <= height):
            raise Invalid(f"x, y: this must lie within the image, of {width} by {height} pixels")
        if point and (drawn := photo.drawn_edit):
            in_original = drawn.to_original(point, (photo.file.width, photo.file.height))
            return replace(photo, chosen_focal_point=Point(*in_original))
        return replace(photo, chosen_focal_point=point)

    # Stored with the change, so the squares follow it even if this request dies.
    fallback = jobs.schedule(RedrawPhoto(photo_id), after=clock.MINUTE)
    photo = edit(caller, photo_id, move, fallback)
    if photo.drawn_focal_point != photo.focal_point:
        jobs.run_now(RedrawPhoto(photo_id))
        photo = get_to_change(caller, photo_id)
    commit(fallback.cancellation)
    return photo


def _draft(caller: Caller, organisation_id: int, change: Change, filename: str = "") -> Photo:
    caller.require(Permission.PHOTO_UPLOAD, organisation_id)
    return _changed(caller, intake.draft(caller, filename), change)


def _changed(caller: Caller, photo: Photo, change: Change) -> Photo:
    changed = change(photo)
    if changed.moderation not in (photo.moderation, Moderation.WITHHELD):
        require_moderate(caller, photo.organisation_id)
    return changed
