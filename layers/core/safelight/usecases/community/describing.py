"""Gathers what is shown with photos and albums, in a few reads however many there are."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from safelight import access
from safelight.access import Caller, PhotoView
from safelight.access.community import CommunityViewer, visible_exif
from safelight.foundation import clock
from safelight.foundation.errors import found
from safelight.foundation.immutable import immutable
from safelight.model.accounts import User
from safelight.model.community import Place, Privacy
from safelight.stores import community as store
from safelight.stores import photos as photo_store
from safelight.usecases.accounts import organisations, profiles
from safelight.usecases.community.counting import Census, take_census
from safelight.usecases.library import tags


@immutable(kw_only=True)
class MemberView:
    user: User
    timezone: str
    posts: int
    shows_contact: bool


@immutable(kw_only=True)
class AlbumView:
    place: Place
    category: Place
    owner: MemberView | None
    approved: list[MemberView]
    images: int


@immutable(kw_only=True)
class Post:
    view: PhotoView
    album: AlbumView | None
    category: Place | None
    author: MemberView | None
    """None for a guest, and for an author who is not to be named."""
    tags: list[str]
    exif: dict[str, Any]
    views: int


def post_of(view: PhotoView) -> Post:
    return posts_of(CommunityViewer(view.caller), [view])[0]


def members_of(caller: Caller, users: Sequence[User]) -> list[MemberView]:
    """The users are all one organisation's."""
    if not users:
        return []
    user_ids = {user.id for user in users}
    _, members = _gather(CommunityViewer(caller), users[0].organisation_id, [], user_ids, None)
    return [members[user.id] for user in users if user.id in members]


def member_of(caller: Caller, user: User) -> MemberView:
    return found(next(iter(members_of(caller, [user])), None), "User")


def album_of(caller: Caller, album: Place) -> AlbumView:
    return found(next(iter(albums_of(CommunityViewer(caller, [album]), [album])), None), "Album")


def albums_of(viewer: CommunityViewer, albums: Sequence[Place]) -> list[AlbumView]:
    return list(_gather(viewer, albums[0].organisation_id, albums, set(), None)[0].values()) if albums else []


def posts_of(viewer: CommunityViewer, views: Sequence[PhotoView], census: Census | None = None) -> list[Post]:
    """The photos are of one organisation."""
    if not views:
        return []
    photos = [view.photo for view in views]
    places = {place for photo in photos if (place := viewer.place(photo.place_id))}
    seen_albums = [place for place in places if place.is_album and viewer.sees_place(place)]
    author_ids = {photo.author_id for photo in photos if photo.author_id}
    albums, members = _gather(viewer, photos[0].organisation_id, seen_albums, author_ids, census)
    named = tags.find_many({tag_id for photo in photos for tag_id in photo.tag_ids})
    exif = photo_store.find_exif(photo.id for photo in photos)
    view_counts = store.find_views(photo.id for photo in photos)

    def describe(view: PhotoView) -> Post:
        photo, place = view.photo, viewer.place(view.photo.place_id)
        album = albums.get(photo.place_id or 0)
        if album and not view.shows_author:
            album = replace(album, owner=None, approved=[])  # Most people post in their own albums.
        return Post(
            view=view,
            album=album,
            category=viewer.place(place.category_id or place.id) if place else None,
            author=members.get(view.shown.author_id or 0),
            tags=[named[tag_id].name for tag_id in photo.tag_ids if tag_id in named],
            exif=visible_exif(view, exif[photo.id].tags) if photo.id in exif else {},
            views=view_counts.get(photo.id, 0),
        )

    return [describe(view) for view in views]


def _gather(
    viewer: CommunityViewer,
    organisation_id: int,
    albums: Sequence[Place],
    author_ids: set[int],
    census: Census | None,
) -> tuple[dict[int, AlbumView], dict[int, MemberView]]:
    owner_ids = {album.owner_id for album in albums if album.owner_id}
    user_ids = author_ids | owner_ids | {user_id for album in albums for user_id in _approved(album)}
    census = census or take_census(viewer, organisation_id, [album.id for album in albums], user_ids)
    members = {
        user.id: MemberView(
            user=user,
            timezone=_timezone_of(organisation_id, clock.now() // clock.MINUTE),
            posts=census.by_member[user.id],
            shows_contact=access.may_see_contact(viewer.caller, user),
        )
        for user in profiles.known_among(viewer.caller, user_ids).values()
    }
    described = {
        album.id: AlbumView(
            place=album,
            category=category,
            owner=members.get(album.owner_id or 0),
            approved=[members[user_id] for user_id in _approved(album) if user_id in members],
            images=census.in_place[album.id],
        )
        for album in albums
        if (category := viewer.place(album.category_id))
    }
    return described, members


def _approved(album: Place) -> tuple[int, ...]:
    return album.approved_ids if album.privacy is Privacy.RESTRICTED else ()


@lru_cache(maxsize=256)
def _timezone_of(organisation_id: int, minute: float) -> str:
    """It seldom changes, so it is read once a minute."""
    return organisations.load(organisation_id).timezone
