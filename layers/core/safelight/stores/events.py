"""The events that follow from a save. Each is stored as a job in the change's own transaction."""

from dataclasses import replace
from typing import Any

from safelight.foundation import clock, ids, jobs
from safelight.foundation.storage import Write
from safelight.model.events import Announce, Event, EventType, Facts
from safelight.model.galleries import Gallery
from safelight.model.photos import BLANKS, Photo, Status

# `/v2` shows none of these, so an upgrade that fills them in is no news.
_UPKEEP: dict[str, Any] = {"revision": ""} | {
    name: BLANKS[name]
    for name in (
        *("updated_at", "is_weighed", "is_described", "arrangement", "from_file", "erased_names"),
        *("titles", "keyword_paths", "reading", "settled", "sidecar", "own_shift_since"),
    )
}


def of_photo(before: Photo, after: Photo | None) -> list[Write]:
    """`render` tells of a photo that is ready or has failed, and until then nothing is told."""
    if before.status is not Status.READY:
        return []
    facts: Facts = {"group_id": (after or before).group_id}
    if after is None or before.is_live > after.is_live:
        facts["permanent"] = after is None
        return [_telling(EventType.PHOTO_DELETED, before, facts)]
    if not after.is_live or replace(before, **_UPKEEP) == replace(after, **_UPKEEP):
        return []
    return [_telling(EventType.PHOTO_UPDATED, after, facts)]


def of_album(before: Gallery | None, after: Gallery | None) -> list[Write]:
    gallery = after or before
    return [_telling(EventType.ALBUM_UPDATED, gallery, {"deleted": after is None})] if gallery else []


def _telling(kind: EventType, subject: Photo | Gallery, facts: Facts) -> Write:
    event = Event(kind, subject.id, subject.organisation_id, clock.now(), facts, ids.new_token())
    return jobs.schedule(Announce(event))
