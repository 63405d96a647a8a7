"""Who is told of a change. The stores of photos, lists, galleries and places call this as they save.

The hints are stored as a job in the change's own transaction, and appended as soon as it has committed.
"""

from collections.abc import Iterable, Iterator, Sequence

from safelight.foundation import jobs
from safelight.foundation.storage import Write
from safelight.model.feed import (
    Hint,
    Listed,
    Loss,
    Notice,
    Subject,
    TellReaders,
    admins_channel,
    channel_of,
    keys_channel,
    own_channel,
    staff_channel,
)
from safelight.model.galleries import LIST_PREFIX, Gallery
from safelight.model.photos import Photo, Reach, Status
from safelight.stores import feed_log, galleries, list_links


def telling(notices: Iterable[Notice], listed: Sequence[Listed] = ()) -> list[Write]:
    job = TellReaders(tuple(notices), tuple(listed))
    return [jobs.at_once(job, tell_readers)] if job.notices or job.listed else []


def tell_readers(job: TellReaders) -> None:
    feed_log.append([*job.notices, *(notice for each in job.listed for notice in _through_albums(each))])


def of_photo(before: Photo | None, after: Photo | None) -> Iterator[Notice]:
    """For all but its albums' guests, and those who lose it with its place."""
    photo = after or before
    if photo is None:
        return
    old, new = _channels_of(before), _channels_of(after)
    for channel in sorted(old | new):
        yield Notice(channel, Hint(Subject.PHOTO, photo.id, Loss.NO_ONE if channel in new else Loss.EVERYONE))
    if after and place_showing(after):
        yield Notice(staff_channel(photo.organisation_id), Hint(Subject.PHOTO, photo.id))


def as_listed(before: Photo, after: Photo | None) -> list[Listed]:
    if not before.may_be_listed:
        return []
    is_reshown = after is None or _standing(before) != _standing(after)
    return [
        Listed(before.id, before.organisation_id, _passing_owner(before), _passing_owner(after), is_reshown)
    ]


def place_showing(photo: Photo | None) -> int | None:
    return photo.audience.place_id if photo and photo.is_live else None


def of_loss_in_place(organisation_id: int, member_ids: Iterable[int] | None, photo_id: int) -> list[Notice]:
    """For those members, or with None for all the staff."""
    channels = [staff_channel(organisation_id)] if member_ids is None else map(own_channel, member_ids)
    return [Notice(channel, Hint(Subject.PHOTO, photo_id, Loss.STAFF)) for channel in channels]


def of_album(before: Gallery | None, after: Gallery | None) -> list[Notice]:
    gallery, old, new = after or before, _readers_of(before), _readers_of(after)
    return [
        Notice(channel, Hint(Subject.ALBUM, gallery.id, Loss.NO_ONE if channel in new else Loss.EVERYONE))
        for channel in sorted(old | new)
        if gallery
    ]


def to_guests(guest_ids: Iterable[int], photo_ids: Sequence[int], *, is_loss: bool = False) -> list[Notice]:
    loss = Loss.EVERYONE if is_loss else Loss.NO_ONE
    return [
        Notice(own_channel(guest_id), Hint(Subject.PHOTO, photo_id, loss))
        for guest_id in guest_ids
        for photo_id in photo_ids
    ]


def _channels_of(photo: Photo | None) -> set[str]:
    """Those on which every reader sees the photo. Admins read the staff's too."""
    if photo is None:
        return set()
    if photo.status is not Status.READY:
        return {channel_of(photo.organisation_id, photo.owner_id)} if photo.waits_until else set()
    is_open = photo.is_live and photo.audience.reach in (Reach.ORGANISATION, Reach.PUBLIC)
    widest = (staff_channel if is_open else admins_channel)(photo.organisation_id)
    return {widest, own_channel(photo.author_id)} if photo.author_id else {widest}


def _readers_of(gallery: Gallery | None) -> set[str]:
    if gallery is None:
        return set()
    owner = channel_of(gallery.organisation_id, gallery.user_id)
    return {owner, keys_channel(gallery.organisation_id), *map(own_channel, gallery.guest_ids)}


def _standing(photo: Photo) -> tuple[object, ...]:
    return photo.is_live, photo.is_hidden, photo.audience, photo.group_id, photo.renditions


def _passing_owner(photo: Photo | None) -> int | None:
    return photo.owner_id if photo and photo.is_live and not photo.is_hidden else None


def _through_albums(photo: Listed) -> Iterator[Notice]:
    # The change came before this read, and a new link is written before its own hints. So none is missed.
    for gallery in galleries.behind_lists(list_links.lists_of(photo.photo_id, prefix=LIST_PREFIX)):
        was_shown = gallery.may_pass_on(photo.organisation_id, photo.owner_before)
        is_shown = gallery.may_pass_on(photo.organisation_id, photo.owner_after)
        if was_shown or is_shown:
            yield from to_guests(gallery.guest_ids, [photo.photo_id], is_loss=not is_shown)
        if photo.changes_albums:
            yield from of_album(gallery, gallery)
