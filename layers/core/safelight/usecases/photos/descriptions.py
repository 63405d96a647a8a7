"""A file's own words, date and place fill in whatever a person has not given."""

from dataclasses import replace
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from safelight.foundation import jobs
from safelight.foundation.storage import commit
from safelight.model import exif_tags, name_dates
from safelight.model.descriptions import DescribePhoto, Description, Rights, Timing
from safelight.model.photos import FIELDS, Exif, Photo
from safelight.stores import photos as store
from safelight.usecases.accounts import organisations
from safelight.usecases.photos import erased_names


def described(photo: Photo, said: Description) -> Photo:
    """A copy is described already, so what was cleared on its source stays cleared."""
    photo = replace(with_words(photo, said), erased_names=(), source_id=None)
    return photo if photo.is_described else replace(_placed(_dated(photo, said), said), is_described=True)


def with_words(photo: Photo, said: Description) -> Photo:
    photo = photo if photo.is_described else _worded(photo, said)
    photo = replace(photo, rights=Rights(photo.photographer, photo.copyright))
    return erased_names.out_of_photo(photo.erased_names, photo)


def exif_for(photo: Photo, in_file: dict[str, Any]) -> Exif:
    """An original is never altered, so a copy takes its source's tags, which an erasure may have thinned."""
    tags = in_file
    if photo.source_id:
        source = store.find_exif([photo.source_id]).get(photo.source_id)
        tags = source.tags if source else exif_tags.impersonal_among(in_file)
    return Exif(photo_id=photo.id, tags=erased_names.out_of_exif(photo.erased_names, tags))


def edited(before: Photo, after: Photo) -> Photo:
    """What a person has changed is no longer the file's. A date that comes with its own timing keeps it."""
    untouched = tuple(name for name in after.from_file if getattr(before, name) == getattr(after, name))
    after = replace(after, from_file=untouched)
    if after.taken_at == before.taken_at or after.timing is not before.timing or not after.is_described:
        return after
    # Whoever corrects a camera's clock means the zone that it was set to.
    if after.timing.is_own_zone and after.taken_at:
        return replace(after, timing=after.timing._replace(fraction=0))
    return replace(after, timing=local_timing(after))


def ask_for(photo: Photo) -> None:
    """Has the original of a photo of the first release read again."""
    if photo.original and not photo.is_described:
        commit(jobs.schedule(DescribePhoto(photo.id)))


def record_late(photo_id: int, said: Description, *, had_date: bool, had_position: bool) -> Photo | None:
    """The first release read a date and a position from EXIF. If either is gone, a person removed it."""

    def catch_up(photo: Photo) -> Photo:
        if photo.is_described:
            return photo
        wanted = said
        if photo.edited_at and had_position:
            wanted = replace(wanted, latitude=None, longitude=None)
        caught_up = described(photo, replace(wanted, camera=None) if photo.edited_at else wanted)
        if photo.edited_at and had_date and not photo.taken_at:
            return replace(caught_up, taken_at=None, timing=Timing())
        return caught_up

    return store.change(photo_id, catch_up)


def _worded(photo: Photo, said: Description) -> Photo:
    texts: dict[str, Any] = {
        name: text
        for name, how in FIELDS.items()
        if how.tracks_source and (text := getattr(said, name)) and not getattr(photo, name)
    }
    return replace(
        photo,
        **texts,
        from_file=tuple(texts),
        camera=photo.camera or said.camera,
        keywords=photo.keywords or said.keywords,
        stars=said.stars,
    )


def _placed(photo: Photo, said: Description) -> Photo:
    if photo.latitude is not None or photo.longitude is not None:
        return photo
    return replace(photo, latitude=said.latitude, longitude=said.longitude)


def _dated(photo: Photo, said: Description) -> Photo:
    if photo.taken_at and photo.timing.is_own_zone:
        return photo
    photo = replace(photo, taken_at=photo.taken_at or said.taken_at or _clock_in_name(photo))
    if photo.taken_at != said.taken_at:
        return replace(photo, timing=local_timing(photo))
    if said.utc_offset is None:
        return replace(photo, timing=local_timing(photo)._replace(fraction=said.fraction))
    return replace(photo, timing=Timing(said.fraction, said.utc_offset, is_own_zone=True))


def _clock_in_name(photo: Photo) -> str | None:
    moment = name_dates.date_in(photo.filename)
    if moment and moment.tzinfo:
        moment = moment.astimezone(_zone_of(photo)).replace(tzinfo=None)
    return moment.isoformat() if moment else None


def local_timing(photo: Photo) -> Timing:
    offset = _zone_of(photo).utcoffset(datetime.fromisoformat(photo.taken_at)) if photo.taken_at else None
    return Timing(utc_offset=int(offset.total_seconds()) if offset else 0)


def _zone_of(photo: Photo) -> ZoneInfo:
    return organisations.load(photo.organisation_id).zone
