"""The feed, as one caller reads it: first all that they see, and from then on what has changed.

The lanes' ends are noted before that first walk, so what changes during it comes again afterwards.
"""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple

from safelight.access import PhotoView
from safelight.foundation import clock, ids
from safelight.foundation.errors import Gone
from safelight.foundation.immutable import immutable
from safelight.foundation.paging import Page
from safelight.model import feed
from safelight.model.feed import Loss, Subject
from safelight.stores import feed_log, galleries, photos
from safelight.stores.feed_log import HintsAreGone, Lane, Position
from safelight.usecases.roll import albums, listing
from safelight.usecases.roll.albums import Album
from safelight.usecases.roll.choice import Choice
from safelight.usecases.roll.listing import Order
from safelight.usecases.roll.sight import Sight, State

_OLDEST_FIRST = Order(descending=False)


class Stage(IntEnum):
    PHOTOS = 0
    TRASH = 1
    ALBUMS = 2
    CHANGES = 3


class Cursor(NamedTuple):
    scope: str
    """Whose it is, in which role, and of which stored records."""
    caught_up_at: int
    positions: tuple[Position, ...]
    stage: Stage = Stage.PHOTOS
    after: str | None = None


class Thing(NamedTuple):
    subject: Subject
    id: int


Seen = PhotoView | Album


@immutable
class Changes:
    items: dict[Thing, Seen | None]
    """None for what the caller no longer sees."""
    cursor: Cursor
    has_more: bool


def changes(sight: Sight, cursor: Cursor | None, limit: int, first: Stage = Stage.PHOTOS) -> Changes:
    """Without a cursor it begins at the stage `first`."""
    channels = _channels_of(sight)
    lanes, epoch = feed_log.open_lanes(sight.organisation_id, channels)
    scope = ids.hash_of(" ".join([epoch, *channels]))[:12]
    if cursor is None:
        cursor = Cursor(scope, int(clock.now()), tuple(lane.end for lane in lanes), first)
    elif cursor.scope != scope:
        raise Gone(
            "The cursor is another caller's, or older than a change of role or an import. Start without one"
        )
    elif cursor.caught_up_at < clock.now() - feed_log.KEPT_DAYS * clock.DAY:
        raise HintsAreGone
    items: dict[Thing, Seen | None] = {}
    while cursor.stage is not Stage.CHANGES:
        if len(items) >= limit:
            return Changes(items, cursor, has_more=True)
        page = _walked(sight, cursor, limit - len(items))
        items |= {_thing_of(seen): seen for seen in page.items}
        cursor = cursor._replace(
            stage=cursor.stage if page.after else Stage(cursor.stage + 1), after=page.after
        )
    losses, positions = _hinted(sight, lanes, cursor.positions, limit - len(items))
    has_more = positions != tuple(lane.end for lane in lanes)
    cursor = cursor._replace(
        positions=positions, caught_up_at=cursor.caught_up_at if has_more else int(clock.now())
    )
    return Changes(items | _as_they_are(sight, losses), cursor, has_more)


def _channels_of(sight: Sight) -> list[str]:
    organisation_id = sight.organisation_id
    return [
        *([feed.channel_of(organisation_id, sight.owner_id)] if sight.caller.user or sight.is_admin else []),
        *([feed.staff_channel(organisation_id)] if sight.is_staff else []),
        *([feed.admins_channel(organisation_id)] if sight.is_admin else []),
    ]


def _walked(sight: Sight, cursor: Cursor, limit: int) -> Page[PhotoView] | Page[Album]:
    if cursor.stage is Stage.ALBUMS:
        return albums.page(sight, cursor.after, limit)
    choice = Choice(state=State.TRASHED if cursor.stage is Stage.TRASH else None)
    return listing.page(sight, choice, _OLDEST_FIRST, cursor.after, limit)


def _hinted(
    sight: Sight, lanes: Sequence[Lane], starts: Sequence[Position], limit: int
) -> tuple[dict[Thing, bool], tuple[Position, ...]]:
    """Up to `limit` things, each with whether the caller may have lost it, and how far each lane was read."""
    losses: dict[Thing, bool] = {}
    positions = list(starts)
    told = (Loss.EVERYONE, Loss.STAFF) if sight.is_staff else (Loss.EVERYONE,)
    for number, lane in enumerate(lanes):
        for hint, following in lane.since(starts[number]):
            thing = Thing(hint.subject, hint.id)
            if thing not in losses and len(losses) >= limit:
                return losses, tuple(positions)
            losses[thing] = losses.get(thing, False) or hint.loss in told
            positions[number] = following
    return losses, tuple(positions)


def _as_they_are(sight: Sight, losses: Mapping[Thing, bool]) -> dict[Thing, Seen | None]:
    def ids_of(subject: Subject) -> list[int]:
        return [thing.id for thing in losses if thing.subject is subject]

    views = sight.views(filter(sight.is_in_roll, photos.find_many(ids_of(Subject.PHOTO))))
    seen: list[Seen] = [*views, *albums.describe(sight, galleries.find_many(ids_of(Subject.ALBUM)))]
    present: dict[Thing, Seen | None] = {_thing_of(each): each for each in seen}
    return present | {thing: None for thing, is_lost in losses.items() if is_lost and thing not in present}


def _thing_of(seen: Seen) -> Thing:
    return (
        Thing(Subject.ALBUM, seen.gallery.id)
        if isinstance(seen, Album)
        else Thing(Subject.PHOTO, seen.photo.id)
    )
