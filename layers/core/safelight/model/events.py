"""What a team's other systems are told of, by EventBridge and by webhook."""

from dataclasses import field
from enum import StrEnum

from safelight.foundation.ids import hash_of
from safelight.foundation.immutable import immutable
from safelight.foundation.jobs import Job

Facts = dict[str, bool | int | str | list[str] | None]


class EventType(StrEnum):
    PHOTO_READY = "photo.ready"
    PHOTO_FAILED = "photo.failed"
    PHOTO_UPDATED = "photo.updated"
    PHOTO_DELETED = "photo.deleted"
    ALBUM_UPDATED = "album.updated"
    ORDER_PAID = "order.paid"
    ORDER_REFUNDED = "order.refunded"
    ZIP_FINISHED = "zip.finished"


@immutable
class Event:
    """It holds no personal data, as whatever listens may keep it."""

    type: EventType
    subject_id: int | str
    organisation_id: int
    at: float
    facts: Facts = field(hash=False)
    occasion: str = ""
    """Tells it from the subject's other events of this type, and is the same each time that it is told."""

    @property
    def id(self) -> str:
        return "msg_" + hash_of(f"{self.type} {self.subject_id} {self.occasion}")[:28]


@immutable
class Announce(Job):
    event: Event
