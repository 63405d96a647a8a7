"""Draws renditions again: from the largest of them where that has the pixels, else from the original."""

from collections.abc import Callable, Collection
from contextlib import suppress

import safelight_imaging as imaging
from safelight.foundation.errors import Invalid
from safelight.foundation.storage import Write
from safelight.model.brands import Brand
from safelight.model.edits import Picture
from safelight.model.photo_jobs import RedrawPhoto, RestorePhoto
from safelight.model.photos import SQUARES, WATERMARKS, Photo, Rendition
from safelight.stores import audit, files, groups, variants
from safelight.stores import photos as store
from safelight.usecases.brands.marking import brand_for, brand_of, needs_marking
from safelight.usecases.clips import upkeep
from safelight.usecases.groups import arranging
from safelight.usecases.groups.deletion import trash_if_group_is_gone
from safelight.usecases.groups.restoring import is_still_wanted
from safelight.usecases.photos import outcomes, relisting

from . import darkroom
from .describing import credited
from .edits import draw_edited, memory_for
from .marks import mark_of
from .unwrapping import Unwrapped

Recorder = Callable[..., Photo | None]


def redraw_photo(job: RedrawPhoto) -> None:
    """Looks again after each drawing, as the edit, the brand or the focal point may have changed."""
    while (photo := store.find(job.photo_id)) and photo.is_live:
        brand = brand_for(photo.organisation_id, photo.group_id)
        if not (outdated := _outdated(photo, brand)):
            upkeep.catch_up(photo, brand)
            return
        try:
            _draw(photo, outdated, brand, outcomes.record_redrawn)
        except imaging.UnreadableImage as refusal:  # Such as when `maxMemory` has been lowered.
            if not photo.awaits_edit:
                raise
            outcomes.record_undrawable(photo.id, photo.edit)
            raise Invalid(f"edit: this photo can't be drawn again. {refusal}") from None


def _outdated(photo: Photo, brand: Brand) -> set[Rendition]:
    outdated = set(Rendition) if photo.is_wrongly_credited or photo.awaits_edit else set()
    if needs_marking(photo, brand):
        outdated |= WATERMARKS
    if photo.drawn_focal_point != photo.focal_point:
        outdated |= SQUARES
    return outdated


def restore_photo(job: RestorePhoto) -> None:
    while (
        (photo := store.find(job.photo_id)) and photo.deleted_at is not None and is_still_wanted(job, photo)
    ):
        noted = audit.record(job.actor, photo.organisation_id, "photo.restored", photo.id)
        brand = brand_for(photo.organisation_id, photo.group_id)
        if _draw(photo, list(Rendition), brand, outcomes.record_restored, noted, relisting.at_once(photo.id)):
            break
    catch_up(job.photo_id)


def catch_up(photo_id: int) -> None:
    if photo := store.find(photo_id):
        settle(photo)


def settle(photo: Photo) -> None:
    """Applies what happened to a photo's group or brand while the photo was not yet listed."""
    if not photo.is_live:
        return
    group = groups.find(photo.group_id) if photo.group_id else None
    if photo.group_id and (group is None or group.is_deleted):
        trash_if_group_is_gone(photo.id)
    arranging.catch_up(photo, group)
    if _outdated(photo, brand := brand_of(photo.organisation_id, group)):
        redraw_photo(RedrawPhoto(photo.id))
    else:
        upkeep.catch_up(photo, brand)


def _draw(photo: Photo, names: Collection[Rendition], brand: Brand, record: Recorder, *also: Write) -> bool:
    """False if the photo was edited meanwhile, and so nothing was recorded."""
    drawn, edited = _renditions(photo, names, mark_of(brand))
    staged = files.stage(photo.id, credited(drawn, photo))
    try:
        record(
            photo.id, staged, brand.mark, photo.focal_point, *also, rights=photo.rights_to_draw, edited=edited
        )
    except outcomes.EditChanged:
        files.abandon(photo.id, staged)
        return False
    return True


def _renditions(
    photo: Photo, names: Collection[Rendition], mark: imaging.Mark
) -> tuple[dict[str, bytes], Picture | None]:
    """With the picture that they show, if it is an edited one."""
    edit, original, point = photo.edit, photo.file, photo.focal_point
    focus = edit.to_picture(point, (original.width, original.height)) if edit else point
    look = (names, mark, imaging.Point(*focus))
    size, largest = (photo.picture.width, photo.picture.height), photo.renditions.get(Rendition.LARGE)
    if largest and Rendition.LARGE not in names and imaging.largest_has_the_pixels(size, names):
        with suppress(FileNotFoundError), darkroom.in_hand(0, lambda: _rendition(largest)) as file:
            return darkroom.draw(imaging.redraw_from_largest, file.content, size, *look), photo.edited_picture
    with darkroom.in_hand(
        photo.still.size, lambda: Unwrapped(files.read(photo.still.key)), memory_for(edit)
    ) as file:
        if edit:
            return draw_edited(file.content, edit, *look)
        return darkroom.draw(imaging.redraw, file.content, *look), None


def _rendition(key: str) -> Unwrapped:
    if (content := variants.read(key)) is None:  # The photo has just been given new paths.
        raise FileNotFoundError(key)
    return Unwrapped(content)
