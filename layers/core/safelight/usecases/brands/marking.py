"""Keeps each photo's watermark in step with its brand."""

from dataclasses import replace
from functools import cache
from itertools import islice

from safelight.foundation import jobs
from safelight.foundation.errors import found
from safelight.foundation.storage import commit, commit_each
from safelight.model.brands import Brand
from safelight.model.groups import Group
from safelight.model.photo_jobs import RedrawPhoto, RefreshWatermarks
from safelight.model.photos import Photo
from safelight.stores import brands as store
from safelight.stores import groups as group_store
from safelight.stores import photos as photo_store
from safelight.stores.shelves import library
from safelight.stores.shelves import store as shelves
from safelight.usecases.accounts import organisations

_PAGE = 500
_PANORAMA = 1000 / 300  # Past this shape, a preview of 1,000 pixels is under 300 on its short side.


def brand_for(organisation_id: int, group_id: str | None) -> Brand:
    return brand_of(organisation_id, group_store.find(group_id) if group_id else None)


def brand_of(organisation_id: int, group: Group | None) -> Brand:
    """The group's brand. A photo in no group wears the organisation's primary brand."""
    brand_id = group.brand_id if group else organisations.load(organisation_id).primary_brand_id
    return found(store.find(organisation_id, brand_id), "Brand")


def needs_marking(photo: Photo, brand: Brand) -> bool:
    """Only a photo in a group is ever shown marked. Any other is marked afresh when it joins one."""
    return photo.group_id is not None and photo.drawn_mark != brand.mark


def refresh_watermarks(job: RefreshWatermarks) -> None:
    entries = list(islice(shelves.read(job.shelf, job.order, after=job.after, expect=_PAGE), _PAGE))
    brand_in = cache(brand_for)
    commit_each(
        jobs.schedule(RedrawPhoto(photo.id))
        for photo in photo_store.find_many(entry.photo_id for entry in entries)
        if needs_marking(photo, brand_in(photo.organisation_id, photo.group_id))
    )
    if len(entries) == _PAGE:
        commit(jobs.schedule(RefreshWatermarks(job.shelf, job.order, after=entries[-1].position)))


def mark_with_whole_name(brand: Brand) -> None:
    """An upgrade's step."""
    if brand.was_once_left_out:
        everything = library.of_organisation(brand.organisation_id)
        commit(jobs.schedule(RefreshWatermarks(everything, library.BY_CREATION)))


def enlarge_preview(seen: Photo) -> None:
    """An upgrade's step. A panorama that is in no group is marked when it joins one."""
    photo = photo_store.find(seen.id) if _is_panorama(seen) else None
    if photo and photo.drawn_mark:
        redrawing = [jobs.schedule(RedrawPhoto(photo.id))] if photo.group_id else []
        photo_store.save(photo, replace(photo, drawn_mark=None), *redrawing)


def _is_panorama(photo: Photo) -> bool:
    short, long = sorted((photo.picture.width, photo.picture.height)) if photo.is_live else (0, 0)
    return long > max(1000, short * _PANORAMA)
