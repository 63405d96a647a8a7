"""Each member's own flags and ratings."""

from dataclasses import replace

from safelight.access import Caller, Viewer
from safelight.access.library import require_voice
from safelight.foundation.storage import retry_when_stale
from safelight.model.photos import Photo, Rating
from safelight.stores import photos as store


@retry_when_stale
def set_flag(caller: Caller, photo_id: int, *, flagged: bool) -> None:
    photo, voice = _photo_and_voice(caller, photo_id)
    if (changed := photo.with_flag(voice, is_flagged=flagged)) != photo:
        store.save(photo, changed)


@retry_when_stale
def rate(caller: Caller, photo_id: int, stars: int) -> Photo:
    """A second rating replaces the caller's first."""
    photo, voice = _photo_and_voice(caller, photo_id)
    unrated = Rating(photo_id=photo.id, rater_id=voice)
    earlier = store.ratings.get(store.ratings.key(unrated)) or unrated
    rated = replace(
        photo,
        rating_sum=photo.rating_sum - earlier.stars + stars,
        rating_count=photo.rating_count + (earlier is unrated),
    )
    return store.save(photo, rated, store.ratings.put(replace(earlier, stars=stars)))


def _photo_and_voice(caller: Caller, photo_id: int) -> tuple[Photo, int]:
    view = Viewer(caller).require_view(store.find(photo_id))
    return view.photo, require_voice(view)
