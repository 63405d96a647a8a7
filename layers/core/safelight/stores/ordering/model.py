from typing import NamedTuple

from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job
from safelight.foundation.storage import Record


class ChunkRef(NamedTuple):
    id: str
    size: int
    """Without its vacancies."""


@immutable(kw_only=True)
class Head(Record):
    """Names a list's chunks, in order. Swapping it is what makes an edit happen."""

    list_id: str
    changed_at: float
    holds_photos: bool
    chunks: tuple[ChunkRef, ...] = ()


@immutable
class SweepList(Job):
    """Deletes the chunks that the list's head does not name."""

    list_id: str


@immutable
class LinkPhotos(Job):
    """Records which of these photos are now in the list, so that each photo can find its lists."""

    list_id: str
    photo_ids: tuple[int, ...]
