"""A page of photos, merged from the shelves that hold what the caller sees.

A page starts after a position and never at an offset, so what others write meanwhile shifts nothing.
"""

import heapq
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from safelight.access import PhotoView
from safelight.foundation.immutable import immutable
from safelight.foundation.paging import Page
from safelight.model.photos import Photo, Status
from safelight.stores import ordering, photos
from safelight.stores.search import finding, terms, words
from safelight.stores.shelves import groups as group_shelves
from safelight.stores.shelves import library, roll
from safelight.stores.shelves import store as shelves
from safelight.stores.shelves.model import position
from safelight.usecases.library.batching import LARGEST_BATCH
from safelight.usecases.library.tags import TagBook
from safelight.usecases.roll import albums
from safelight.usecases.roll.choice import Choice
from safelight.usecases.roll.sight import Sight, State, Verdict

# Up to this many photos are loaded and sorted. More are met by walking their shelves in order.
_FEW = 500
# A word that more of the organisation's photos have is sought by that walk too.
_COMMON = 5_000
# After reading this many, a page ends short.
_MOST_READ = 5_000
_SPARE = 20


@immutable
class Order:
    by: str = library.BY_CREATION
    descending: bool = True


class _Spot(NamedTuple):
    position: str
    photo_id: int


def page(sight: Sight, choice: Choice, order: Order, after: str | None, limit: int) -> Page[PhotoView]:
    walk, tags = _Walk(sight, choice, order, after, limit), TagBook(sight.organisation_id)
    found: list[tuple[str, PhotoView]] = []
    spots, read, size = walk.spots(), 0, limit + 1
    while batch := list(islice(spots, size)):
        positions = {spot.photo_id: spot.position for spot in batch}
        views = sight.views(walk.load(positions))
        found += [(positions[view.photo.id], view) for view in views if choice.takes(view, tags)]
        read += len(batch)
        if len(found) > limit:
            return Page([view for _, view in found[:limit]], found[limit - 1][0])
        # A position holds a date and a name, so a cursor is always that of a photo which the caller sees.
        if read >= _MOST_READ and views:
            return Page([view for _, view in found], positions[views[-1].photo.id])
        # As many as will fill the page, if they match as often as those so far.
        size = min((limit + 1 - len(found)) * read // (len(found) + 1) + _SPARE, LARGEST_BATCH)
    return Page([view for _, view in found], None)


class _Walk:
    def __init__(self, sight: Sight, choice: Choice, order: Order, after: str | None, limit: int) -> None:
        self._sight, self._choice, self._order, self._after = sight, choice, order, after
        self._expect = limit + _SPARE
        self._loaded: dict[int, Photo] = {}

    def spots(self) -> Iterator[_Spot]:
        """In order, and each photo once: all that may match."""
        if self._order.by == group_shelves.BY_NAME and (group_id := self._choice.group_id):
            self._sight.require_group(group_id)
            yield from self._along(group_shelves.finished(group_id), self._in_album())
            return
        # Read first, so that a photo which becomes ready meanwhile is met here or there.
        unfinished = self._unfinished()
        in_album = self._in_album()
        if in_album is not None:
            unfinished = [spot for spot in unfinished if spot.photo_id in in_album]
        is_finished = self._choice.state not in (State.WAITING, State.FAILED)
        finished = self._finished(self._candidates(in_album)) if is_finished else []
        met: set[int] = set()
        for spot in heapq.merge(unfinished, *finished, reverse=self._order.descending):
            if spot.photo_id not in met:
                met.add(spot.photo_id)
                yield spot

    def load(self, photo_ids: Iterable[int]) -> list[Photo]:
        wanted = list(photo_ids)
        fresh = {photo.id: photo for photo in photos.find_many(set(wanted) - self._loaded.keys())}
        return [photo for each in wanted if (photo := self._loaded.get(each) or fresh.get(each))]

    def _unfinished(self) -> list[_Spot]:
        sight, owner_id = self._sight, self._choice.owner_id or self._sight.owner_id
        if self._choice.state in (State.READY, State.TRASHED) or not (
            sight.is_admin or owner_id == sight.owner_id
        ):
            return []
        entries = shelves.read(roll.unfinished_of(owner_id), library.BY_CREATION)
        spots = [_Spot(entry.position, entry.photo_id) for entry in entries if sight.finds(entry.audience)]
        if self._order.by == library.BY_CREATION:
            return self._in_order(spots)
        return self._sorted(photos.find_many(spot.photo_id for spot in spots))

    def _in_album(self) -> set[int] | None:
        if self._choice.album_id is None:
            return None
        return set(ordering.ids_of(albums.find(self._sight, self._choice.album_id).list_id))

    def _candidates(self, in_album: set[int] | None) -> set[int] | None:
        """None if nothing but a walk can tell."""
        choice, sight = self._choice, self._sight
        prefixes = [
            term for term in map(words.as_term, words.sought_in(choice.search)) if terms.is_indexed(term)
        ]
        prefixes += [terms.flagged_by(sight.owner_id)] if choice.is_favourite else []
        prefixes += [terms.known_as(choice.external_id)] if choice.external_id else []
        prefixes += [terms.HELD] if choice.moderation is Verdict.HELD else []
        indexed = finding.few_candidates(sight.organisation_id, prefixes, _COMMON) if prefixes else None
        is_wordless = choice.search and not words.sought_in(choice.search)
        named = None if choice.photo_ids is None else set(choice.photo_ids)
        known = [each for each in (in_album, self._in_group(), indexed, named) if each is not None]
        return set() if is_wordless else set.intersection(*known) if known else None

    def _in_group(self) -> set[int] | None:
        if (group_id := self._choice.group_id) is None:
            return None
        self._sight.require_group(group_id)
        if self._choice.state is State.TRASHED:
            return None
        return {
            each.photo_id for each in shelves.read(group_shelves.finished(group_id), group_shelves.BY_NAME)
        }

    def _finished(self, candidates: set[int] | None) -> list[Iterable[_Spot]]:
        sight, owner_id = self._sight, self._choice.owner_id
        if candidates is not None and len(candidates) <= _FEW:
            return [self._sorted_if_ready(candidates)]
        if self._choice.state is State.TRASHED:
            trash = (
                library.trash_of(sight.organisation_id) if sight.is_admin else roll.trash_of(sight.owner_id)
            )
            return [self._along(trash, candidates)]
        if sight.is_staff:
            return [self._along(self._shelf_of(owner_id), candidates)]
        shared = sight.shared_ids if candidates is None else sight.shared_ids & candidates
        own = [self._along(library.of_member(sight.owner_id), candidates)]
        if owner_id == sight.owner_id:
            return [*own]
        if len(shared) <= _FEW:
            return [*own, self._sorted_if_ready(shared)]
        theirs = {self._shelf_of(None if each.passes_on_any else each.user_id) for each, _, _ in sight.shares}
        return [*own, *(self._along(shelf, set(shared)) for shelf in theirs)]

    def _shelf_of(self, owner_id: int | None) -> str:
        is_member = owner_id not in (None, self._sight.organisation_id)
        return (
            library.of_member(owner_id or 0)
            if is_member
            else library.of_organisation(self._sight.organisation_id)
        )

    def _along(self, shelf: str, among: set[int] | None) -> Iterator[_Spot]:
        sight, order = self._sight, self._order
        span = self._choice.span_by_date if order.by == library.BY_DATE else None
        # DynamoDB refuses to start outside the span, where an unfinished photo's position may lie.
        is_inside = span is None or group_shelves.is_within(self._after or "", span)
        entries = shelves.read(
            shelf,
            order.by,
            span=span,
            after=self._after if is_inside else None,
            descending=order.descending,
            expect=self._expect,
        )
        wanted = (
            _Spot(entry.position, entry.photo_id)
            for entry in entries
            if (among is None or entry.photo_id in among)
            and self._is_ahead(entry.position)
            and (
                order.by == group_shelves.BY_NAME or self._choice.may_take(entry)
            )  # That shelf has no dates.
            and (sight.finds(entry.audience) or entry.photo_id in sight.shared_ids)
        )
        return islice(wanted, None if among is None else len(among))

    def _sorted_if_ready(self, photo_ids: Iterable[int]) -> list[_Spot]:
        return self._sorted(photo for photo in photos.find_many(photo_ids) if photo.status is Status.READY)

    def _sorted(self, loaded: Iterable[Photo]) -> list[_Spot]:
        spots = []
        for photo in loaded:
            self._loaded[photo.id] = photo
            # An unfinished photo stands where it will once it is ready, if its date is known.
            dated = photo if photo.status is Status.READY else replace(photo, is_described=True)
            by_date = library.date_key(dated) if self._order.by == library.BY_DATE else ""
            spots.append(_Spot(position(photo, by_date), photo.id))
        return self._in_order(spots)

    def _in_order(self, spots: Iterable[_Spot]) -> list[_Spot]:
        return sorted(
            (spot for spot in spots if self._is_ahead(spot.position)), reverse=self._order.descending
        )

    def _is_ahead(self, place: str) -> bool:
        if self._after is None:
            return True
        return place < self._after if self._order.descending else place > self._after
