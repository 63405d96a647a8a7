"""Brings a photo of an earlier release up to what its file says, and undoes nothing that a person did.

Those releases kept no note of edits. Where the record differs from the file, someone has changed it.
"""

from dataclasses import replace

from safelight.model.descriptions import LEVEL, READING, Description, Rights, Timing
from safelight.model.handling import Erased
from safelight.model.photos import FIELDS, Photo
from safelight.stores import photos as store
from safelight.usecases.photos import dates, descriptions, erased_names

_CREDITS = [name for name in descriptions.TEXTS if FIELDS[name].erased is Erased.IF_CREDITED]


def record(photo_id: int, said: Description | None, *, had_date: bool, had_position: bool) -> Photo | None:
    """`said` is None if the file can no longer be read. The other two tell what its EXIF has."""

    def catch_up(photo: Photo) -> Photo:
        if not photo.is_described:
            photo = _filled(photo, said or Description(), had_date, had_position)
        return descriptions.finished(caught_up(photo, said))

    return store.change(photo_id, catch_up)


def caught_up(photo: Photo, said: Description | None) -> Photo:
    """Leaves alone a photo whose file has yet to be read at all."""
    if photo.is_fully_described or not photo.is_described:
        return photo
    photo = replace(photo.settling(_changed(photo, said or Description())), reading=READING)
    if said is None:
        return photo
    if "caption" in photo.from_file:  # It may be a camera's code, which was once taken for a caption.
        photo = descriptions.with_texts(photo, {"caption": said.caption})
    names = (*photo.erased_names, *erased_names.possible_in(_gone(photo, said)))
    titles = tuple(title for title in said.titles if not erased_names.is_named(names, title))
    paths = said.paths_to(photo.keywords)
    unnamed = tuple(path for path in paths if not erased_names.is_named(names, path.rpartition(LEVEL)[0]))
    photo = replace(descriptions.titled(photo, titles), keyword_paths=unnamed)
    return photo.settling(["titles"] * (titles != said.titles) + ["keyword_paths"] * (unnamed != paths))


def _filled(photo: Photo, said: Description, had_date: bool, had_position: bool) -> Photo:
    """The first release read a date and a position from EXIF. If either is gone, a person removed it."""
    filled = dates.dated(descriptions.worded(photo, said), said)
    if not (photo.edited_at and had_position):
        filled = descriptions.placed(filled, said)
    if photo.edited_at and had_date and not photo.taken_at:
        filled = replace(filled, taken_at=None, timing=Timing())
    return replace(
        filled,
        camera=photo.camera if photo.edited_at else filled.camera,
        rights=Rights(filled.photographer, filled.copyright),
        is_described=True,
    )


def _changed(photo: Photo, said: Description) -> list[str]:
    unedited = dates.dated(replace(photo, taken_at=None, timing=Timing()), said)
    is_rezoned = photo.timing.is_own_zone and photo.clock_offset != unedited.clock_offset
    plain = ("keywords", "camera", "latitude", "longitude")
    return [
        *(name for name in descriptions.TEXTS if _is_typed_or_cleared(name, photo, said)),
        *(name for name in plain if getattr(photo, name) != getattr(said, name)),
        *(["taken_at"] if photo.taken_at != unedited.taken_at or is_rezoned else []),
    ]


def _is_typed_or_cleared(name: str, photo: Photo, said: Description) -> bool:
    return name not in photo.from_file if getattr(photo, name) else bool(getattr(said, name, None))


def _gone(photo: Photo, said: Description) -> list[str]:
    """What an erasure may have taken out of the record."""
    credits = [getattr(said, name) or "" for name in _CREDITS if not getattr(photo, name)]
    return [*credits, *(keyword for keyword in said.keywords if keyword not in photo.keywords)]
