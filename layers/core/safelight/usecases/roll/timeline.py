"""How many photos the caller sees of each month. It reads counts, and no photo but those that are shared."""

from collections import Counter

from safelight.foundation.errors import Forbidden
from safelight.foundation.paging import Page
from safelight.foundation.parallel import map_parallel
from safelight.stores.ordering.photos import photos_in
from safelight.stores.shelves import library, roll
from safelight.stores.shelves import store as shelves
from safelight.stores.shelves.model import Tally
from safelight.usecases.roll.sight import Sight


def page(sight: Sight, owner_id: int | None, after: str | None, limit: int) -> Page[tuple[str, int]]:
    """Newest first. The undated come last, with an empty month."""
    if owner_id not in (None, sight.owner_id) and not sight.is_admin:
        raise Forbidden("author: only admins may count another member's photos")
    unfinished = shelves.read(roll.unfinished_of(owner_id or sight.owner_id), library.BY_CREATION)
    counts = Counter(
        roll.month_of(entry.traits.taken_at) for entry in unfinished if sight.finds(entry.audience)
    )
    for tally in _tallies(sight, owner_id):
        counts[tally.facet] += tally.count
    if owner_id is None:
        others = (photo for photo in photos_in(sight.shared_ids) if not sight.finds(photo.audience))
        counts.update(roll.month_of(view.photo.taken_at) for view in sight.views(others))
    months = sorted((each for each in counts.items() if after is None or each[0] < after), reverse=True)
    return Page(months[:limit], months[limit - 1][0] if len(months) > limit else None)


def _tallies(sight: Sight, owner_id: int | None) -> list[Tally]:
    whose = owner_id or sight.owner_id

    def read(is_private: bool) -> list[Tally]:
        shelf = roll.months_of(sight.organisation_id, is_private=is_private)
        if owner_id is None and (sight.is_admin if is_private else sight.is_staff):
            return shelves.tallies(shelf)
        author_id = None if whose == sight.organisation_id else whose
        return shelves.tallies(shelf, shelves.by_author(sight.organisation_id, author_id))

    tallies = [tally for each in map_parallel(read, (False, True)) for tally in each if tally.count]
    sight.viewer.load_places(tally.audience for tally in tallies)
    return [tally for tally in tallies if sight.finds(tally.audience)]
