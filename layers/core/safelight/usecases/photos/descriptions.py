"""What a person gives counts first, then what a sidecar says, and last what the file itself does."""

import html
from dataclasses import replace
from typing import Any

from safelight.foundation import jobs
from safelight.foundation.storage import commit
from safelight.foundation.text import titles_beside
from safelight.model import exif_tags
from safelight.model.descriptions import (
    BETWEEN_PEOPLE,
    READING,
    DescribePhoto,
    Description,
    Rights,
    Sidecar,
    paths_to,
)
from safelight.model.photos import BLANKS, FIELDS, Exif, Photo, Status
from safelight.stores import photos as store
from safelight.usecases.photos import dates, erased_names

TEXTS = tuple(name for name, how in FIELDS.items() if how.tracks_source)
_TYPED = (*TEXTS, "keywords", "camera", "taken_at", "latitude", "longitude")


def described(photo: Photo, said: Description) -> Photo:
    """A copy is described already, so what was cleared on its source stays cleared."""
    worded = with_words(photo, said)
    return finished(worded if photo.is_described else placed(dates.dated(worded, said), said))


def with_words(photo: Photo, said: Description) -> Photo:
    """As much of `described` as the renditions and the search need."""
    if not photo.is_described:
        photo = replace(worded(photo.settling(given_in(photo)), said), reading=READING)
    if photo.sidecar and photo.reading == READING:  # Until then, what is settled is unknown.
        photo = _with_words_of(photo, photo.sidecar)
    photo = replace(photo, rights=Rights(photo.photographer, photo.copyright))
    return erased_names.out_of_photo(photo.erased_names, photo)


def finished(photo: Photo) -> Photo:
    """Applies all that waited for the file to be read."""
    photo = _applied(photo, photo.sidecar) if photo.sidecar else photo
    photo = erased_names.out_of_photo(photo.erased_names, replace(photo, sidecar=None))
    return replace(photo, is_described=True, erased_names=(), source_id=None)


def with_sidecar(photo: Photo, sidecar: Sidecar) -> Photo:
    """It waits while the file is unread, or has yet to be read again after an upgrade."""
    if photo.status is Status.READY and photo.is_fully_described:
        return _applied(photo, sidecar)
    return erased_names.out_of_photo(photo.erased_names, replace(photo, sidecar=sidecar.over(photo.sidecar)))


def given_in(photo: Photo) -> list[str]:
    """Until its file is read, all that a photo says is a person's."""
    return [name for name in _TYPED if getattr(photo, name) not in (BLANKS[name], "")]


def exif_for(photo: Photo, in_file: dict[str, Any]) -> Exif:
    """An original is never altered, so a copy takes its source's tags, which an erasure may have thinned."""
    tags = in_file
    if photo.source_id:
        source = store.find_exif([photo.source_id]).get(photo.source_id)
        tags = source.tags if source else exif_tags.impersonal_among(in_file)
    return Exif(photo_id=photo.id, tags=erased_names.out_of_exif(photo.erased_names, tags))


def edited(before: Photo, after: Photo) -> Photo:
    """What a person has changed is no longer the file's. A date that comes with its own timing keeps it."""
    if after.keywords != before.keywords:
        after = replace(after, keyword_paths=paths_to(after.keywords, before.keyword_paths, before.keywords))
    changed = {name for name in (*_TYPED, "keyword_paths") if getattr(before, name) != getattr(after, name)}
    after = replace(after, from_file=tuple(name for name in after.from_file if name not in changed))
    if not after.is_described:
        return after
    after = after.settling(changed | ({"taken_at"} if after.timing != before.timing else set()))
    if after.taken_at == before.taken_at or after.timing is not before.timing:
        return after
    return dates.set_to(after, after.taken_at)


def ask_for(photo: Photo) -> None:
    """Has the original of a photo of the first release read again."""
    if photo.original and not photo.is_described:
        commit(jobs.schedule(DescribePhoto(photo.id)))


def ask_again_for(photo: Photo) -> None:
    """For a later release's photo. One of the first has had its job from `ask_for`, which reads it all."""
    if photo.original and photo.is_described and not photo.is_fully_described:
        commit(jobs.schedule(DescribePhoto(photo.id)))


def worded(photo: Photo, said: Description) -> Photo:
    """Fills what is blank."""
    texts = {name: getattr(said, name, None) for name in TEXTS if not getattr(photo, name)}
    photo = replace(
        with_texts(photo, {name: text for name, text in texts.items() if text}),
        camera=photo.camera or said.camera,
        keywords=photo.keywords or said.keywords,
        keyword_paths=said.paths_to(photo.keywords or said.keywords),
        stars=said.stars,
    )
    return titled(photo, said.titles)


def with_texts(photo: Photo, texts: dict[str, Any]) -> Photo:
    """As the file's, and only where nothing is settled."""
    texts = {name: text for name, text in texts.items() if name not in photo.settled}
    from_file = tuple(name for name in TEXTS if texts.get(name, name in photo.from_file))
    return replace(photo, **texts, from_file=from_file)


def titled(photo: Photo, titles: tuple[str, ...]) -> Photo:
    """The first title stands in for a missing caption."""
    unnamed = (title for title in titles if not erased_names.is_named(photo.erased_names, title))
    titles = titles_beside(photo.filename, unnamed)
    if not titles or "titles" in photo.settled:
        return photo
    if not photo.caption or (photo.caption,) == photo.titles[:1]:
        photo = with_texts(photo, {"caption": titles[0]})
    return replace(photo, titles=titles)


def _applied(photo: Photo, sidecar: Sidecar) -> Photo:
    photo = _with_words_of(photo, sidecar).settling(sidecar.erased)
    if sidecar.latitude is not None and not {"latitude", "longitude"} & set(photo.settled):
        photo = replace(photo, latitude=sidecar.latitude, longitude=sidecar.longitude)
    return photo if "taken_at" in photo.settled else dates.redated(photo, sidecar)


def _with_words_of(photo: Photo, sidecar: Sidecar) -> Photo:
    people = html.escape(BETWEEN_PEOPLE.join(sidecar.people), quote=False)
    texts = {name: getattr(sidecar, name) for name in TEXTS} | {"people": people}
    photo = with_texts(titled(photo, sidecar.titles), {name: text for name, text in texts.items() if text})
    keywords = photo.keywords if "keywords" in photo.settled else sidecar.keywords or photo.keywords
    # A sidecar that knows no hierarchy leaves the file's.
    paths = sidecar.paths_to(keywords) or paths_to(keywords, photo.keyword_paths, photo.keywords)
    if "keyword_paths" in photo.settled:
        paths = paths_to(keywords, photo.keyword_paths, photo.keywords)
    if sidecar.is_favourite and "flagged_by" not in photo.settled:  # Once, so that it can be taken back.
        photo = photo.with_flag(photo.owner_id, is_flagged=True).settling(["flagged_by"])
    return replace(
        photo,
        keywords=keywords,
        keyword_paths=paths,
        # A group tells its cameras apart by name, so the file's own spelling stays.
        camera=photo.camera or (None if "camera" in photo.settled else sidecar.camera),
        stars=photo.stars if sidecar.stars is None else sidecar.stars or None,
    )


def placed(photo: Photo, said: Description) -> Photo:
    if photo.latitude is not None or photo.longitude is not None:
        return photo
    return replace(photo, latitude=said.latitude, longitude=said.longitude)
