from typing import NamedTuple

from safelight.foundation import clock, limits
from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job
from safelight.foundation.storage import Record
from safelight.model import arrivals

# The least that S3 allows, so a lost connection costs a phone as little as it can.
PART_BYTES = 5 * limits.MB
LIFE_SECONDS = clock.DAY


class Part(NamedTuple):
    number: int
    size: int

    @property
    def offset(self) -> int:
        return (self.number - 1) * PART_BYTES


@immutable(kw_only=True)
class Upload(Record):
    id: str
    maker: str | None
    """The identity of the one caller who may use it."""
    filename: str
    size: int
    expires_at: float
    photo_id: int
    group_id: str | None
    multipart_id: str = ""
    claim: str | None = None
    """A digest of the create that used it, which tells a repeat of that request from a second use."""
    refusal: str | None = None
    """Why the file was no photo."""
    is_backup: bool = False

    @property
    def key(self) -> str:
        is_queued = self.group_id or self.is_backup
        return (arrivals.queued_key if is_queued else arrivals.direct_key)(self.photo_id)

    @property
    def parts(self) -> list[Part]:
        starts = range(0, self.size, PART_BYTES)
        return [Part(number, min(PART_BYTES, self.size - start)) for number, start in enumerate(starts, 1)]


@immutable
class DiscardUpload(Job):
    """Deletes an upload's parts, and its file if no photo waits for it."""

    upload_id: str
    key: str
    multipart_id: str
