"""A caller's change of a photo, what must be drawn again for it, and its line in the audit trail."""

from dataclasses import replace

from safelight.access import Caller, Permission, Viewer
from safelight.foundation import clock, jobs
from safelight.foundation.errors import Invalid, found
from safelight.foundation.storage import Write, commit
from safelight.model.edits import TURNS, Edit
from safelight.model.photo_jobs import RedrawPhoto
from safelight.model.photos import Photo
from safelight.model.visibility import Moderation, Visibility
from safelight.stores import audit
from safelight.stores import photos as store
from safelight.usecases.photos import descriptions


def save(caller: Caller, before: Photo, after: Photo, *also: Write, at_once: bool = True) -> Photo:
    """Raises `Stale` if the photo has changed since `before` was read.

    Where the renditions show another edit, or a name that must go, this answers once they have been drawn
    again. Without `at_once`, it only queues that.
    """
    after = replace(descriptions.edited(before, after), moderation=after.moderation_in_effect)
    action = _action(before, after)
    noted = [audit.record(caller.actor, after.organisation_id, action, after.id)] if action else []
    if not (after.awaits_edit or (after.is_wrongly_credited and not before.is_wrongly_credited)):
        return store.save(before, after, *noted, *also)
    if at_once:
        return _save_and_redraw(before, after, *noted, *also)
    return store.save(before, after, jobs.schedule(RedrawPhoto(after.id)), *noted, *also)


def _save_and_redraw(before: Photo, after: Photo, *also: Write) -> Photo:
    fallback = jobs.schedule(RedrawPhoto(after.id), after=clock.MINUTE)
    store.save(before, after, fallback, *also)
    jobs.run_now(RedrawPhoto(after.id))
    commit(fallback.cancellation)
    return found(store.find(after.id), "Photo")


def with_edit(photo: Photo, edit: Edit | None) -> Photo:
    """The size of a photo that is not ready is unknown, so `render` clamps its crop."""
    if edit is None or edit == Edit():
        return replace(photo, edit=None)
    if edit.rotate not in TURNS:
        raise Invalid(f"edit.rotate: this must be one of {', '.join(map(str, TURNS))}")
    if (crop := edit.crop) and (min(crop.x, crop.y) < 0 or min(crop.width, crop.height) < 1):
        raise Invalid("edit.crop: x and y must be at least 0, and width and height at least 1")
    if photo.original is None:
        return replace(photo, edit=edit)
    size = width, height = photo.file.width, photo.file.height
    if crop and crop.within(size) != crop:
        raise Invalid(f"edit.crop: this must lie within the upright original, of {width} by {height} pixels")
    return replace(photo, edit=edit.within(size))


def with_hidden(caller: Caller, photo: Photo, wanted: bool | Moderation) -> Photo:
    """True and False change nothing that is already so. Authors hide their own; only admins unhide."""
    moderates = caller.may(Permission.PHOTO_MODERATE, photo.organisation_id)
    if moderates and isinstance(wanted, Moderation):
        return replace(photo, moderation=wanted)
    hides = wanted if isinstance(wanted, bool) else wanted is not Moderation.APPROVED
    if hides == photo.is_hidden:
        return photo
    if not hides:
        caller.require(Permission.PHOTO_MODERATE, photo.organisation_id)
    return replace(photo, moderation=Moderation.WITHHELD if hides else Moderation.APPROVED)


def with_moderation(caller: Caller, photo: Photo, wanted: Moderation) -> Photo:
    """Its author may hide it. All else is for admins, unless it changes nothing."""
    if wanted is Moderation.HELD and not photo.is_held:  # The feed counts on no one having seen it.
        raise Invalid(
            "moderation: only the organisation's setting holds a photo. To take one back, set `hidden`"
        )
    if wanted is Moderation.HIDDEN and photo.is_hidden and not photo.is_held:
        return photo
    if caller.may(Permission.PHOTO_MODERATE, photo.organisation_id):
        return photo.approved() if wanted is Moderation.APPROVED else replace(photo, moderation=wanted)
    if wanted is Moderation.HIDDEN:
        return replace(photo, moderation=Moderation.WITHHELD)
    if wanted is not photo.moderation:
        caller.require(Permission.PHOTO_MODERATE, photo.organisation_id)
    return photo


def with_visibility(caller: Caller, photo: Photo, wanted: Visibility) -> Photo:
    viewer = Viewer(caller)
    if wanted is viewer.visibility_of(photo):
        return photo
    changed = replace(photo, visibility=wanted)
    if wanted is not viewer.visibility_of(changed):
        raise Invalid(
            "visibility: the photo is posted in a public album or category, so it is public or private. "
            "To narrow it further, move it to another album"
        )
    return changed


def _action(before: Photo, after: Photo) -> str | None:
    """The weightiest of what changed."""
    changes = {
        "approved": before.is_held and not after.is_hidden,
        "hidden" if after.is_hidden else "unhidden": before.is_hidden != after.is_hidden,
        "visibility_changed": before.visibility is not after.visibility,
        "moved" if before.group_id else "put_on_sale": before.group_id != after.group_id,
        "posted": before.place_id != after.place_id,
        "moderated": before.moderation_in_effect is not after.moderation,
        "author_changed": (before.anonymous, before.author_id) != (after.anonymous, after.author_id),
        "location_shown" if after.show_location else "location_hidden": before.show_location
        != after.show_location,
    }
    return next((f"photo.{action}" for action, happened in changes.items() if happened), None)
