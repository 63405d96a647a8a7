"""Saving and deleting a category or an album, and telling readers of the photos that they gain or lose.

A change of its audience starts a walk through its photos. One that leaves before the walk has reached it
must still be reported to those who had it, so a row names them until the walk has ended.
"""

import secrets
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

from safelight.foundation import jobs
from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write, commit
from safelight.model.community import Place
from safelight.model.feed import Hint, Notice, RevisitPlace, Subject, own_channel, staff_channel
from safelight.model.photos import Reach
from safelight.stores import community, feed, feed_log
from safelight.stores.shelves import community as community_shelves
from safelight.stores.shelves import store as shelves

_PAGE = 500


@immutable(kw_only=True)
class _Narrowing(Record):
    place_id: int
    change_id: str
    losing_ids: tuple[int, ...] | None


_narrowings = Rows(Table.COMMUNITY, _Narrowing, lambda row: _key(row.place_id, row.change_id))


def _key(place_id: int, change_id: str = "-") -> Key:
    return Key(f"narrowing#{place_id}", change_id)


def save_place(place: Place, *also: Write) -> Place:
    put, before = community.places.put(place), community.find_place(place.id) if place.revision else None
    hints = _following(before, place) if before else []
    commit(put, community.directory.overwrite(put.record), *hints, *also)
    return put.record


def delete_place(place: Place, *also: Write) -> None:
    unlisting = community.directory.remove(community.directory.key(place))
    commit(community.places.delete(place), unlisting, *_following(place, None), *also)


def _following(before: Place, after: Place | None) -> list[Write]:
    old, new = before.admitted_ids, after.admitted_ids if after else frozenset()
    if after and old == new:
        return []
    losing = () if new is None else None if old is None else tuple(sorted(old - new))
    job = RevisitPlace(before.organisation_id, before.id, secrets.token_hex(8), losing)
    narrowing = _Narrowing(place_id=before.id, change_id=job.change_id, losing_ids=losing)
    return [_narrowings.overwrite(narrowing), jobs.at_once(job, revisit_place)]


def revisit_place(job: RevisitPlace) -> None:
    shelf = community_shelves.of_place(job.place_id)
    entries = list(
        islice(shelves.read(shelf, community_shelves.Order.DATE, after=job.after, expect=_PAGE), _PAGE)
    )
    notices: list[Notice] = []
    for entry in entries:
        if entry.audience.reach is Reach.PLACE:
            author_id = entry.audience.author_id
            channels = [staff_channel(job.organisation_id), *([own_channel(author_id)] if author_id else [])]
            notices += [Notice(channel, Hint(Subject.PHOTO, entry.photo_id)) for channel in channels]
            notices += feed.of_loss_in_place(job.organisation_id, job.losing_ids, entry.photo_id)
    feed_log.append(notices)
    if len(entries) == _PAGE:
        commit(jobs.schedule(replace(job, after=entries[-1].position)))
    else:
        commit(_narrowings.remove(_key(job.place_id, job.change_id)))


def of_leaving(organisation_id: int, place_id: int, photo_id: int) -> tuple[list[Notice], list[Write]]:
    """For a photo that leaves the place: who is to hear, and the condition that this is still so."""
    place = community.find_place(place_id)
    audiences: list[Iterable[int] | None] = [
        row.losing_ids for row in _narrowings.query(_key(place_id).partition)
    ]
    audiences += [place.admitted_ids] if place else []
    notices = [
        notice for each in audiences for notice in feed.of_loss_in_place(organisation_id, each, photo_id)
    ]
    return notices, [community.places.unchanged(place)] if place else []
