"""Has `render` draw the full-size JPEGs that a zip is to hold."""

from collections.abc import Callable, Sequence

from safelight.foundation import jobs
from safelight.foundation.errors import Invalid
from safelight.foundation.parallel import map_parallel
from safelight.foundation.storage import commit_each
from safelight.foundation.telemetry import logger
from safelight.model.photo_jobs import DrawJpeg
from safelight.model.photos import Photo
from safelight.stores import jpegs as store
from safelight.usecases.photos import jpegs

_AT_ONCE = 40  # Few enough that uploads hardly wait behind them, and that a cancelled zip wastes little.


Report = Callable[[float, int | None], None]
"""Hears what share is done, and the id of the last photo if that can have no JPEG. It may raise to stop."""


def jpeg_sizes(photos: Sequence[Photo], report: Report, *, is_last_attempt: bool) -> dict[int, int]:
    """By the photo's id, of those that can have one.

    The queue draws many at once, within its share of Lambda's quota. This goes through them too, one at a
    time, so a zip gets on even while the queue is full of uploads, and hears of a photo that is refused.
    """
    sizes: dict[int, int] = {}
    undrawable = 0
    for start in range(0, len(photos), _AT_ONCE):
        some = photos[start : start + _AT_ONCE]
        stored = map_parallel(lambda photo: store.size_of(photo.file.key), some)
        sizes |= {photo.id: size for photo, size in zip(some, stored, strict=True) if size}
        missing = [photo for photo in some if photo.id not in sizes]
        commit_each(jobs.schedule(DrawJpeg(photo.id)) for photo in reversed(missing[1:]))
        for photo in missing:
            if size := store.size_of(photo.file.key) or _drawn(photo, is_last_attempt):
                sizes[photo.id] = size
            else:
                undrawable += 1
            report((len(sizes) + undrawable) / len(photos), None if size else photo.id)
    return sizes


def _drawn(photo: Photo, is_last_attempt: bool) -> int | None:
    """A file that crashes its decoder, or is too slow, looks like a passing fault until it has recurred."""
    try:
        return jpegs.draw_now(photo)
    except Exception as error:
        if not (isinstance(error, Invalid) or is_last_attempt):
            raise
        logger.warning("A zip holds an original in place of its JPEG", photo_id=photo.id, reason=str(error))
        return None
