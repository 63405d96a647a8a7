"""From an upload to a finished photo.

The upload is deleted last. Until then any step may fail, and the next delivery does what is left.
"""

from contextlib import suppress
from dataclasses import replace

import safelight_imaging as imaging
from safelight.foundation.errors import Invalid
from safelight.foundation.parallel import meanwhile
from safelight.model.brands import Brand
from safelight.model.edits import Edit, Picture
from safelight.model.events import Event, EventType, Facts
from safelight.model.photo_jobs import DevelopUpload
from safelight.model.photos import Original, Photo, Point, Rendition, Status
from safelight.stores import files, incoming
from safelight.stores import photos as store
from safelight.stores.incoming import Arrival
from safelight.usecases.photos import descriptions, intake, outcomes
from safelight.usecases.photos.outcomes import Findings
from safelight.usecases.webhooks.announcing import announce

from . import batch, darkroom
from .describing import credited, description_of
from .edits import draw_edited, memory_for
from .marks import mark_of
from .redrawing import settle
from .unwrapping import Unwrapped, check_upload_size, unwrap
from .verifying import Verifier


class NotAdmitted(Exception):
    """There is no room for the photo now, which says nothing of its file."""


def develop_upload(job: DevelopUpload) -> None:
    """Goes through a key's uploads in the order they were made, so the first valid one wins."""
    photo_id = incoming.photo_id_of(job.key)
    with batch.current().uploads_to(job.key) as uploads:
        for upload in uploads:
            if photo_id and (photo := _outcome_of(photo_id, upload)):
                follow_up(photo, upload.version)
            incoming.discard(upload)


def _outcome_of(photo_id: int, upload: Arrival) -> Photo | None:
    while (photo := store.find(photo_id)) and photo.status is not Status.READY:
        with suppress(outcomes.EditChanged):
            return _develop_or_fail(photo, upload)
    return photo


def _develop_or_fail(photo: Photo, upload: Arrival) -> Photo | None:
    verifier = Verifier(photo.declared, upload)
    try:
        check_upload_size(upload.size)
        with (
            meanwhile(lambda: batch.current().brand_of(photo)) as brand,
            darkroom.in_hand(
                upload.size, lambda: _fetch(photo, upload, verifier), memory_for(photo.edit)
            ) as file,
        ):
            return develop(photo, upload.version, file, brand.result())
    except darkroom.Gone:
        return None
    except NotAdmitted as refusal:
        return outcomes.record_failure(photo.id, str(refusal))
    except (Invalid, imaging.UnreadableImage) as refusal:
        return outcomes.record_failure(photo.id, str(refusal), is_refused=verifier.is_the_declared_file())


def _fetch(photo: Photo, upload: Arrival, verifier: Verifier) -> Unwrapped:
    if (content := incoming.read(upload)) is None:
        raise darkroom.Gone
    file = unwrap(content, photo)
    verifier.require_declared(file.content)
    return file


def _admit(photo: Photo, size: int) -> bool:
    try:
        return intake.admit(photo, size)
    except Invalid as refusal:
        raise NotAdmitted(refusal.message) from None


def develop(photo: Photo, version: str, file: Unwrapped, brand: Brand) -> Photo | None:
    """`version` tells this arrival of the file from any other."""
    with meanwhile(lambda: _admit(photo, len(file.content))) as admission:
        developed, edited = _draw(file.content, photo.edit, mark_of(brand))
    holds = admission.result()
    facts, said = developed.facts, description_of(developed.facts.description)
    described = descriptions.with_words(replace(photo, filename=photo.filename or file.filename), said)
    renditions = credited(developed.renditions, described)
    exif = descriptions.exif_for(photo, facts.exif)
    staged = files.stage(photo.id, renditions, file.content, described, exif)
    original = Original(
        key=staged.original_key,
        upload_version=version,
        media_type=facts.media_type,
        size=len(file.content),
        sha256=facts.sha256,
        width=facts.width,
        height=facts.height,
        thumbhash=facts.thumbhash,
        palette=facts.palette,
        focal_point=Point(*facts.focal_point),
    )
    findings = Findings(original=original, filename=file.filename, exif=facts.exif, **vars(said))
    try:
        return outcomes.record_ready(
            photo.id,
            findings,
            staged,
            brand.mark,
            described.rights_to_draw,
            as_read=photo,
            edited=edited,
            holds=holds,
        )
    except outcomes.EditChanged:
        files.abandon(photo.id, staged)
        raise


def _draw(
    content: bytes, wanted: Edit | None, mark: imaging.Mark
) -> tuple[imaging.Developed, Picture | None]:
    """The facts are always the unedited picture's, as undoing an edit returns to them."""
    if wanted:
        facts = darkroom.draw(imaging.examine, content)
        if edit := wanted.within(size := (facts.width, facts.height)):
            focus = imaging.Point(*edit.to_picture(facts.focal_point, size))
            renditions, edited = draw_edited(content, edit, list(Rendition), mark, focus)
            return imaging.Developed(facts, renditions), edited
    return darkroom.draw(imaging.develop, content, mark), None


def follow_up(photo: Photo, version: str) -> None:
    facts: Facts = {"group_id": photo.group_id}
    if photo.status is Status.FAILED:
        kind, facts["reason"] = EventType.PHOTO_FAILED, photo.failure
    elif photo.file.upload_version == version:
        settle(photo)
        kind, facts["held"] = EventType.PHOTO_READY, photo.is_held
    else:
        return
    at = photo.updated_at or photo.created_at
    announce(Event(kind, photo.id, photo.organisation_id, at, facts, occasion=version))
