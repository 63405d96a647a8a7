"""What a camera roll needs beside the library: months, a member's own trash, and unfinished backups."""

from collections.abc import Iterator

from safelight.model.photos import Audience, Photo, Reach, Status
from safelight.stores.shelves import library
from safelight.stores.shelves.model import Shelving, Traits, position


def months_of(organisation_id: int, *, is_private: bool) -> str:
    """Only counts. The private ones stand apart, so that staff read no count of an app's users."""
    return f"{'private-months' if is_private else 'months'}:{organisation_id}"


def trash_of(user_id: int) -> str:
    return f"own-trash:{user_id}"


def unfinished_of(owner_id: int) -> str:
    """It is short, so it is kept only in the order of creation."""
    return f"unfinished:{owner_id}"


def month_of(taken_at: str | None) -> str:
    """`YYYY-MM` by the camera's clock. Empty if there is no date."""
    return (taken_at or "")[:7]


def shelvings(photo: Photo) -> Iterator[Shelving]:
    if not photo.updated_at:
        return
    keepers = Audience(photo.organisation_id, photo.author_id, Reach.NO_ONE)
    positions, traits = {library.BY_CREATION: position(photo)}, Traits(photo.taken_at or "")
    if photo.is_live:
        shelf = months_of(photo.organisation_id, is_private=photo.audience.reach is Reach.NO_ONE)
        yield Shelving(shelf, photo.audience, facet=month_of(photo.taken_at))
    elif photo.status is Status.READY and photo.author_id:
        positions[library.BY_DATE] = position(photo, library.date_key(photo))
        yield Shelving(trash_of(photo.author_id), keepers, positions, traits=traits, is_counted=False)
    elif photo.waits_until:
        yield Shelving(unfinished_of(photo.owner_id), keepers, positions, traits=traits, is_counted=False)
