"""Tells an album's guests of many photos at once: when it is shared, unshared, or loses some."""

from collections.abc import Iterable, Sequence

from safelight.foundation import jobs
from safelight.foundation.ids import in_batches
from safelight.foundation.storage import Write
from safelight.model.feed import TellGuests
from safelight.model.galleries import Gallery
from safelight.model.photos import Status
from safelight.stores import feed, feed_log, photos

# Their ids fit in one message.
_PHOTOS_IN_JOB = 10_000
_MOST_HINTS_AT_ONCE = 5_000


def telling(
    gallery: Gallery, guest_ids: Iterable[int], photo_ids: Sequence[int], *, is_loss: bool = False
) -> list[Write]:
    """The jobs hold the photos' ids, as the album may have lost them by the time that they run."""
    guests = tuple(sorted(guest_ids))
    author_id = None if gallery.passes_on_any else gallery.user_id
    batches = in_batches(photo_ids if guests else (), _PHOTOS_IN_JOB)
    work = [TellGuests(guests, batch, is_loss, gallery.organisation_id, author_id) for batch in batches]
    is_small = len(guests) * len(photo_ids) <= _MOST_HINTS_AT_ONCE
    return [jobs.at_once(job, tell_guests) if is_small else jobs.schedule(job) for job in work]


def tell_guests(job: TellGuests) -> None:
    # A hidden photo is not among these: it may have been hidden only after the album lost it.
    never_shown = {
        photo.id
        for photo in photos.find_many(job.photo_ids if job.is_loss else ())
        if photo.status is not Status.READY
        or photo.is_held
        or photo.organisation_id != job.organisation_id
        or job.author_id not in (None, photo.owner_id)
    }
    shown = [photo_id for photo_id in job.photo_ids if photo_id not in never_shown]
    feed_log.append(feed.to_guests(job.guest_ids, shown, is_loss=job.is_loss))
