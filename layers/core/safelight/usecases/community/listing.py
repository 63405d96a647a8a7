"""Listing posts. Tallies give the total and say where the matches stand, so little else is read."""

import heapq
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from itertools import islice

from safelight.access import Caller
from safelight.access.community import CommunityViewer
from safelight.foundation.immutable import immutable
from safelight.model.community import Place
from safelight.model.photos import Audience, Moderation
from safelight.stores import photos as photo_store
from safelight.stores.shelves import community as community_shelves
from safelight.stores.shelves import store as shelves
from safelight.stores.shelves.community import Standing
from safelight.stores.shelves.model import Entry, Tally
from safelight.usecases.community.browsing import Page, Paging, directory_of, organisation_meant
from safelight.usecases.community.counting import census_of, tallies_of
from safelight.usecases.community.describing import Post, posts_of

# One more query takes about as long as reading this many more entries.
_QUERY_COST = 50


@immutable(kw_only=True)
class PostFilter:
    """What is empty or None lets everything through. A category takes in its albums."""

    category_ids: Collection[int] = ()
    album_ids: Collection[int] = ()
    author_ids: Collection[int] = ()
    moderations: Collection[Moderation] = ()
    featured: bool | None = None
    locked: bool | None = None
    pinned: bool | None = None

    def admits(self, place: Place, standing: Standing, author_id: int | None) -> bool:
        return (
            (not self.category_ids or (place.category_id or place.id) in self.category_ids)
            and (not self.album_ids or (place.is_album and place.id in self.album_ids))
            and (not self.author_ids or author_id in self.author_ids)
            and (not self.moderations or standing.moderation in self.moderations)
            and self.featured in (None, standing.featured)
            and self.locked in (None, standing.locked)
            and self.pinned in (None, standing.pinned)
        )


def list_posts(caller: Caller, wanted: PostFilter, paging: Paging) -> Page[Post]:
    """Pinned posts come first."""
    organisation_id = organisation_meant(caller, [*wanted.category_ids, *wanted.album_ids], wanted.author_ids)
    if organisation_id is None:
        return Page([], 0)
    places = directory_of(organisation_id)
    viewer = CommunityViewer(caller, places.values())

    def matches(audience: Audience, facet: str) -> bool:
        standing = Standing.read(facet)
        place = places.get(standing.place_id)
        author_id = viewer.author_of(audience, standing.anonymous) if audience.author_id else 0
        return place is not None and viewer.sees(audience) and wanted.admits(place, standing, author_id)

    tallies = tallies_of(community_shelves.of_organisation(organisation_id))
    photo_ids: list[int] = []
    total = 0
    for pinned in (True, False):
        section = _Section(organisation_id, pinned, tallies, matches)
        photo_ids += section.photo_ids(paging, paging.start - total)
        total += section.total
    # A photo may have changed since its entry was read.
    photos = photo_store.find_many(dict.fromkeys(photo_ids))
    views = viewer.views(photo for photo in photos if matches(photo.audience, Standing.of(photo).facet))
    return Page(posts_of(viewer, views, census_of(viewer, tallies)), total)


class _Section:
    """The pinned matches, or the others."""

    def __init__(
        self,
        organisation_id: int,
        pinned: bool,
        tallies: list[Tally],
        matches: Callable[[Audience, str], bool],
    ) -> None:
        self._everything = community_shelves.of_organisation(organisation_id)
        self._marked = community_shelves.marked_in(organisation_id)
        self._start = community_shelves.section(pinned)
        self._matches = matches
        self._sizes: Counter[str] = Counter()
        self._hits: Counter[str] = Counter()
        for tally in tallies:
            standing = Standing.read(tally.facet)
            if standing.pinned == pinned:
                names = [self._everything, community_shelves.of_place(standing.place_id)]
                counts = dict.fromkeys([*names, self._marked] if standing.is_marked else names, tally.count)
                self._sizes.update(counts)
                self._hits.update(counts if matches(tally.audience, tally.facet) else {})
        self.total = self._hits[self._everything]

    def photo_ids(self, paging: Paging, start: int) -> list[int]:
        """The page's share of this section. `start` is negative if the page began in the section before."""
        start, stop = max(start, 0), min(start + paging.size, self.total)
        if start >= stop:
            return []
        runs = [self._read(shelf, paging, stop) for shelf in self._cheapest_shelves(stop)]
        merged = heapq.merge(*runs, key=lambda entry: entry.position, reverse=paging.descending)
        return [entry.photo_id for entry in islice(merged, start, stop)]

    def _cheapest_shelves(self, wanted: int) -> list[str]:
        places = [shelf for shelf in self._hits if shelf not in (self._everything, self._marked)]
        choices = [[self._everything], places]
        if self._hits[self._marked] == self.total:
            choices.append([self._marked])
        return min(choices, key=lambda names: sum(_QUERY_COST + self._span(name, wanted) for name in names))

    def _span(self, shelf: str, wanted: int) -> int:
        """How many of a shelf's entries hold that many matches, if they are evenly spread."""
        return min(self._sizes[shelf], -(-wanted * self._sizes[shelf] // self._hits[shelf]))

    def _read(self, shelf: str, paging: Paging, wanted: int) -> Iterator[Entry]:
        entries = shelves.read(
            shelf,
            paging.order,
            span=(self._start, self._start),
            descending=paging.descending,
            expect=self._span(shelf, wanted),
        )
        return islice(
            (each for each in entries if self._matches(each.audience, each.facet)), self._hits[shelf]
        )
