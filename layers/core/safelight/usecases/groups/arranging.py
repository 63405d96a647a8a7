"""Keeps each photo's record in step with its group's sections and its cameras' shifts."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

from safelight.foundation import jobs
from safelight.foundation.storage import commit, retry_when_stale
from safelight.model.arrangement import NO_SECTION, ArrangeGroup
from safelight.model.groups import Group
from safelight.model.photos import Photo
from safelight.stores import groups as store
from safelight.stores import photos as photo_store
from safelight.stores.shelves import groups as group_shelves
from safelight.stores.shelves import store as shelves
from safelight.usecases.groups import dating

_PAGE = 200


def fitted(photo: Photo, group: Group, section_id: int | None = None) -> Photo:
    """The photo as the group would have it: in that section or else its own, with its camera's shift."""
    (photo,) = with_cameras([photo])
    section = group.section(photo.section_id if section_id is None else section_id)
    photo = photo.arranged(section_id=section.id if section else NO_SECTION)
    since = photo.own_shift_since
    if since is not None and group.clock_settings.get(photo.camera_name, 0) <= since:
        return photo
    return replace(photo, own_shift_since=None).arranged(shift=group.clock_shifts.get(photo.camera_name, 0))


def with_shift_of(source: Photo, arriving: Photo, group: Group) -> Photo:
    """A corrected photo, or its copy, keeps the correction until staff set that camera's in `group`."""
    old_group = store.find(source.group_id) if source.group_id else None
    # The job of its old group's last shift may not have reached it yet.
    shift = (fitted(source, old_group) if old_group else source).clock_shift
    if not shift:
        return replace(arriving, own_shift_since=None)
    (arriving,) = with_cameras([arriving])
    return replace(arriving, own_shift_since=group.last_clock_setting).arranged(shift=shift)


def with_cameras(photos: Iterable[Photo]) -> list[Photo]:
    """Photos of the first release have their camera's serial number only in their EXIF."""
    photos = list(photos)
    exif = photo_store.find_exif(photo.id for photo in photos if photo.arrangement is None)
    return [photo.with_body_in(exif[photo.id].tags) if photo.id in exif else photo for photo in photos]


def catch_up(photo: Photo, group: Group | None = None) -> None:
    """For a photo that has just come onto its group's shelf."""
    group = (group or store.find(photo.group_id)) if photo.group_id and photo.is_live else None
    if group is None:
        return
    settled = fitted(photo, group)
    if settled != photo:
        _refit(photo.id, group.id)
    if dating.may_change_date(settled, group):
        dating.redate(group.id)


def arrange_group(job: ArrangeGroup) -> None:
    group = store.find(job.group_id)
    if group is None:
        return
    shelf = shelves.read(
        group_shelves.finished(group.id), group_shelves.BY_NAME, after=job.after, expect=_PAGE
    )
    entries = list(islice(shelf, _PAGE))
    # One after another, as neighbours share their tallies and would only collide.
    for photo in photo_store.find_many(entry.photo_id for entry in entries):
        if photo.arrangement is None or fitted(photo, group) != photo:
            _refit(photo.id, group.id)
    if len(entries) == _PAGE:
        commit(jobs.schedule(replace(job, after=entries[-1].position)))
    else:
        dating.redate(group.id)


@retry_when_stale
def _refit(photo_id: int, group_id: str) -> None:
    """Holds the group still, so that the job of an earlier shift can't undo that of a later one."""
    photo, group = photo_store.find(photo_id), store.find(group_id)
    if photo and group and photo.group_id == group.id and (settled := fitted(photo, group)) != photo:
        photo_store.save(photo, settled, store.groups.unchanged(group))
