"""The jobs that concern photos."""

from typing import NamedTuple

from safelight.foundation.declaration import Queue
from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job
from safelight.model.audit import SYSTEM, Actor


@immutable
class DevelopUpload(Job):
    queue = Queue.RENDER
    key: str


@immutable
class TakeClip(Job):
    """`render` hands a key on when the oldest upload to it is a clip."""

    queue = Queue.VIDEO
    key: str


@immutable
class CopyClip(Job):
    """Delivers an original that is too large to copy within a request, as if it had been uploaded."""

    queue = Queue.VIDEO
    photo_id: int


@immutable
class FollowUpUpload(Job):
    """For a photo that was rendered ahead of the queue, and whose request died before its event was sent."""

    photo_id: int


@immutable
class RedrawPhoto(Job):
    """Draws the renditions that a changed edit, mark or focal point has outdated."""

    queue = Queue.RENDER
    photo_id: int


@immutable
class DrawJpeg(Job):
    """Draws the full-size JPEG of an original in another format, unless it is there."""

    queue = Queue.RENDER
    photo_id: int


@immutable
class RestorePhoto(Job):
    queue = Queue.RENDER
    photo_id: int
    actor: Actor = SYSTEM
    with_group_since: float | None = None
    """For a group's restore: only while the group is there, and this is still the photo's `deleted_at`."""


@immutable
class RefreshWatermarks(Job):
    """Redraws the photos on a shelf whose watermark is no longer their brand's."""

    shelf: str
    order: str
    after: str | None = None


@immutable
class RenewPaths(Job):
    """Gives new paths to those of a photo's renditions that are still at these keys."""

    photo_id: int
    keys: tuple[str, ...]


@immutable
class RenewShelfPaths(Job):
    """Ends the paths of every photo on a shelf, such as an album that has become private."""

    shelf: str
    order: str
    after: str | None = None


@immutable
class DiscardFiles(Job):
    """Deletes those of the files, and of the rows written with them, that the photo does not use."""

    photo_id: int
    keys: tuple[str, ...]
    organisation_id: int = 0
    terms: tuple[str, ...] = ()


@immutable
class ExpireUploads(Job):
    """Forgets those of the photos that never got a valid file."""

    photo_ids: tuple[int, ...]
    forget_at: float = 0
    """Before then, it only frees their seats."""


@immutable
class PurgePhoto(Job):
    photo_id: int


class Whose(NamedTuple):
    organisation_id: int
    owner_id: int | None
    """None if no album has ever shown it: it had no file, or was held."""


@immutable
class UnlistPhoto(Job):
    """Takes a deleted photo out of every list. They keep its place until it is purged."""

    photo_id: int
    after: str | None = None
    whose: Whose | None = None
    """Which albums' guests could have seen it, as its record may have gone before the job runs."""


@immutable
class RelistPhoto(Job):
    """Puts a restored photo back in the places that its lists have kept for it."""

    photo_id: int
    after: str | None = None
