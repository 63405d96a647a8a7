"""What `render` records of its work. Each is safe to repeat, and to race with itself."""

from contextlib import suppress
from dataclasses import field, replace
from typing import Any

from safelight.access import ownership
from safelight.foundation import clock, jobs
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Stale, Write, commit, retry_when_stale
from safelight.model.clip_jobs import ConvertClip
from safelight.model.clips import Clip, Video
from safelight.model.descriptions import NO_RIGHTS, Description, Rights
from safelight.model.edits import Edit, Picture
from safelight.model.events import Event, EventType, Facts
from safelight.model.photos import SQUARES, WATERMARKS, Original, Photo, Point, Rendition, Status
from safelight.stores import departures, group_files
from safelight.stores import groups as group_store
from safelight.stores import photos as store
from safelight.stores.files import Staged
from safelight.usecases.photos import descriptions, erased_names, rereading
from safelight.usecases.webhooks.announcing import announce


class EditChanged(Exception):
    """The photo was edited during the drawing, so what was drawn must not be shown."""


@immutable(kw_only=True)
class Findings(Description):
    """What was learnt from an upload."""

    original: Original
    filename: str
    exif: dict[str, Any]
    clip: Clip | None = None
    videos: dict[Video, str] = field(default_factory=dict)
    pairing_id: str | None = None


def record_ready(
    photo_id: int,
    findings: Findings,
    staged: Staged,
    mark: str,
    rights: Rights = NO_RIGHTS,
    as_read: Photo | None = None,
    edited: Picture | None = None,
    holds: bool = False,
) -> Photo | None:
    """`mark` and `rights` are what the staged renditions were drawn with, and `edited` what they show.
    `holds` is whether the organisation holds its uploads. Every API's new photos pass here.

    A waiting photo seldom changes, and its file is seldom a repeat. So the first try reads nothing,
    and goes by the record `as_read` before the drawing.
    """

    def finish(waiting: Photo | None, is_first_try: bool = False) -> Photo | None:
        if waiting is None or waiting.status is Status.READY:
            return waiting
        size = findings.original.width, findings.original.height
        if (edit := waiting.edit and waiting.edit.within(size)) != _edit_in(edited):
            raise EditChanged
        photo = waiting.with_body_in(findings.exif) if waiting.group_id else waiting
        photo = rereading.caught_up(photo, findings)  # It may be a copy of an earlier release's.
        photo = descriptions.described(replace(photo, filename=photo.filename or findings.filename), findings)
        photo = replace(
            photo,
            status=Status.READY,
            failure=None,
            moderation=photo.moderation_when_ready(holds=holds),
            is_cleared=False,
            declared=None,
            is_refused=False,
            waits_until=None,
            holds_seat=True,
            is_weighed=True,
            original=findings.original,
            renditions=staged.renditions | findings.videos,
            clip=findings.clip,
            pairing_id=findings.pairing_id,
            edit=edit,
            edited_picture=edited,
            drawn_mark=mark,
            drawn_focal_point=findings.original.focal_point,
            is_credited=rights != NO_RIGHTS,
            # An erasure that came during the drawing outdates the renditions, and the staged EXIF.
            rights=NO_RIGHTS if erased_names.is_credited(waiting.erased_names, rights) else photo.rights,
        ).without_outdated_videos()
        has_exif = staged.has_exif and not waiting.erased_names
        exif = [] if has_exif else [store.put_exif(descriptions.exif_for(waiting, findings.exif))]
        return store.save(waiting, photo, *exif, filed_ahead=staged.terms, presumes_new_file=is_first_try)

    photo = None
    with suppress(Stale):
        photo = finish(as_read, is_first_try=True)
    photo = photo or retry_when_stale(lambda: finish(store.find(photo_id)))()
    if photo and photo.original == findings.original:
        commit(staged.keep)  # On its own it costs half as much.
    return photo


@retry_when_stale
def record_failure(photo_id: int, reason: str, *, is_refused: bool = False) -> Photo | None:
    """With `is_refused`, the reason lies in the declared file itself. No passing reason then replaces it."""
    before = store.find(photo_id)
    if before is None or before.status is Status.READY or (before.is_refused and not is_refused):
        return before
    photo = replace(before, status=Status.FAILED, failure=reason, is_refused=is_refused)
    if photo == before:
        return before
    return store.save(before, photo, *(group_files.note_refusal(photo) if is_refused else []))


def tell_of(photo: Photo, upload_version: str) -> None:
    """That it is ready, or has failed."""
    facts: Facts = {"group_id": photo.group_id}
    if photo.status is Status.FAILED:
        kind, facts["reason"] = EventType.PHOTO_FAILED, photo.failure
    else:
        kind, facts["held"] = EventType.PHOTO_READY, photo.is_held
    at = photo.updated_at or photo.created_at
    announce(Event(kind, photo.id, photo.organisation_id, at, facts, occasion=upload_version))


def record_redrawn(
    photo_id: int,
    staged: Staged,
    mark: str,
    focal_point: Point,
    rights: Rights = NO_RIGHTS,
    edited: Picture | None = None,
) -> Photo | None:
    def redraw(photo: Photo) -> Photo:
        return _with_renditions(photo, staged, mark, focal_point, rights, edited) if photo.is_live else photo

    return store.change(photo_id, redraw, staged.keep)


def record_undrawable(photo_id: int, edit: Edit | None) -> None:
    """Takes back an edit that can't be drawn, unless a later one has replaced it."""
    store.change(
        photo_id, lambda photo: replace(photo, edit=photo.drawn_edit) if photo.edit == edit else photo
    )


@retry_when_stale
def record_restored(
    photo_id: int,
    staged: Staged,
    mark: str,
    focal_point: Point,
    *also: Write,
    rights: Rights = NO_RIGHTS,
    edited: Picture | None = None,
) -> Photo | None:
    before = store.find(photo_id)
    if before is None or before.is_live:
        return before
    photo = _with_renditions(before, staged, mark, focal_point, rights, edited)
    photo = replace(photo, deleted_at=None, deleted_by_admin=False, awaits_group=False)
    if photo.group_id and ((group := group_store.find(photo.group_id)) is None or group.is_deleted):
        if group:  # Whoever had bought it there has it again.
            also += tuple(departures.record(photo.id, ownership.departure_of(photo), None))
        photo = photo.out_of_its_group()
    if photo.clip:  # `render` asks for its MP4s next, but nothing would repeat that after a fault.
        also += (jobs.schedule(ConvertClip(photo.id), after=clock.HOUR),)
    return store.save(before, photo, staged.keep, *also)


def _with_renditions(
    photo: Photo, staged: Staged, mark: str, focal_point: Point, rights: Rights, edited: Picture | None
) -> Photo:
    keeps_some = staged.renditions.keys() < set(Rendition)
    if _edit_in(edited) != photo.edit or (keeps_some and photo.awaits_edit):
        raise EditChanged
    return replace(
        photo,
        edited_picture=photo.edited_picture if keeps_some else edited,
        is_credited=rights != NO_RIGHTS or (photo.is_credited and keeps_some),
        renditions=photo.renditions | staged.renditions,
        drawn_mark=mark if staged.renditions.keys() >= WATERMARKS else photo.drawn_mark,
        drawn_focal_point=focal_point if staged.renditions.keys() >= SQUARES else photo.drawn_focal_point,
    ).without_outdated_videos()


def _edit_in(edited: Picture | None) -> Edit | None:
    return edited.edit if edited else None
