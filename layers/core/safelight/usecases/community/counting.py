"""How many photos an album or a member has, for one viewer, and how often a photo's page was opened."""

from collections import Counter
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import replace

from safelight.access.community import CommunityViewer
from safelight.foundation.immutable import immutable
from safelight.foundation.parallel import map_parallel
from safelight.foundation.storage import Stale
from safelight.model.community import Views
from safelight.stores import community as store
from safelight.stores.shelves import community as community_shelves
from safelight.stores.shelves import store as shelves
from safelight.stores.shelves.community import Standing
from safelight.stores.shelves.model import Tally

# For more albums and members than this, one read of the organisation's tallies is cheaper than one each.
_FEW = 6


@immutable
class Census:
    in_place: Counter[int]
    by_member: Counter[int | None]


def tallies_of(shelf: str) -> list[Tally]:
    return [tally for tally in shelves.tallies(shelf) if tally.count]


def census_of(viewer: CommunityViewer, tallies: Iterable[Tally]) -> Census:
    tallies, census = list(tallies), Census(Counter(), Counter())
    viewer.load_places(tally.audience for tally in tallies)
    for tally in tallies:
        if viewer.sees(tally.audience):
            standing = Standing.read(tally.facet)
            census.in_place[standing.place_id] += tally.count
            census.by_member[viewer.author_of(tally.audience, standing.anonymous)] += tally.count
    return census


def take_census(
    viewer: CommunityViewer, organisation_id: int, album_ids: Collection[int], user_ids: Collection[int]
) -> Census:
    """True for these albums and members at least."""

    def census_on(names: Iterable[str]) -> Census:
        return census_of(viewer, (tally for tallies in map_parallel(tallies_of, names) for tally in tallies))

    if len(album_ids) + len(user_ids) > _FEW:
        return census_on([community_shelves.of_organisation(organisation_id)])
    return Census(
        census_on(map(community_shelves.of_place, album_ids)).in_place,
        census_on(map(community_shelves.posted_by, user_ids)).by_member,
    )


def count_view(photo_id: int) -> None:
    """Of two views at the same instant one goes uncounted, rather than keep its reader waiting."""
    views = store.views.get(store.views_key(photo_id)) or Views(photo_id=photo_id)
    with suppress(Stale):
        store.views.save(replace(views, count=views.count + 1))
