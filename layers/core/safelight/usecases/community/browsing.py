"""Listing categories and albums, and what all of the community's listings share."""

from collections.abc import Collection, Sequence
from typing import Generic, TypeVar

from safelight.access import Caller
from safelight.access.community import CommunityViewer
from safelight.foundation.errors import Forbidden, Invalid, Unauthenticated
from safelight.foundation.immutable import immutable
from safelight.foundation.text import natural_key
from safelight.model.community import Place, Privacy
from safelight.stores import community as store
from safelight.stores.shelves.community import Order
from safelight.usecases.accounts import profiles
from safelight.usecases.community.describing import AlbumView, albums_of

T = TypeVar("T")


@immutable(kw_only=True)
class Paging:
    page: int
    size: int
    order: Order = Order.DATE
    descending: bool = False

    @property
    def start(self) -> int:
        return (self.page - 1) * self.size


@immutable
class Page(Generic[T]):
    items: list[T]
    total: int


@immutable(kw_only=True)
class AlbumFilter:
    """What is empty lets everything through."""

    category_ids: Collection[int] = ()
    owner_ids: Collection[int] = ()
    privacies: Collection[Privacy] = ()

    def admits(self, album: Place) -> bool:
        return (
            (not self.category_ids or album.category_id in self.category_ids)
            and (not self.owner_ids or album.owner_id in self.owner_ids)
            and (not self.privacies or album.privacy in self.privacies)
        )


def organisation_meant(caller: Caller, place_ids: Collection[int], user_ids: Collection[int]) -> int | None:
    """That of the places asked for, else the caller's, else that of the members asked for."""
    if place_ids:
        meant = {place.organisation_id for place in store.find_places(place_ids).values()}
    elif caller.staff_of:
        return caller.staff_of
    elif user_ids:
        meant = {user.organisation_id for user in profiles.known_among(caller, user_ids).values()}
    else:
        refusal = Forbidden if caller.identity else Unauthenticated
        raise refusal("Name a category or an album, or send a staff member's token or an API key")
    if len(meant) > 1:
        raise Invalid("The categories, albums or members asked for must all be of one organisation")
    return next(iter(meant), None)


def directory_of(organisation_id: int | None) -> dict[int, Place]:
    """Without the albums of a category that is being deleted."""
    places = store.places_of(organisation_id) if organisation_id else {}
    return {place.id: place for place in places.values() if (place.category_id or place.id) in places}


def list_categories(caller: Caller, paging: Paging) -> Page[Place]:
    places = directory_of(organisation_meant(caller, (), ())).values()
    return _page_of([place for place in places if not place.is_album], paging)


def list_albums(caller: Caller, wanted: AlbumFilter, paging: Paging) -> Page[AlbumView]:
    places = directory_of(organisation_meant(caller, wanted.category_ids, wanted.owner_ids)).values()
    viewer = CommunityViewer(caller, places)
    albums = [
        place for place in places if place.is_album and viewer.sees_place(place) and wanted.admits(place)
    ]
    page = _page_of(albums, paging)
    return Page(albums_of(viewer, page.items), page.total)


def _page_of(places: Sequence[Place], paging: Paging) -> Page[Place]:
    def rank(place: Place) -> tuple[str, float, int]:
        name = natural_key(place.name) if paging.order is Order.TITLE else ""
        return name, 0 if paging.order is Order.ID else place.created_at, place.id

    ordered = sorted(places, key=rank, reverse=paging.descending)
    return Page(ordered[paging.start : paging.start + paging.size], len(places))
