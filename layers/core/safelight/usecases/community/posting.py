"""Posting a photo in a category or an album, and changing a post."""

from dataclasses import replace
from typing import Any

from safelight import access
from safelight.access import Caller, Permission, PhotoView
from safelight.access import community as rules
from safelight.foundation import clock
from safelight.foundation.errors import Invalid, NotFound, found
from safelight.foundation.immutable import immutable
from safelight.foundation.markup import rich_html
from safelight.foundation.storage import retry_when_stale
from safelight.model.photos import Moderation, Photo, Visibility
from safelight.model.post_refusals import NoSuchAuthor, UnusableImage
from safelight.stores import accounts
from safelight.stores import community as store
from safelight.stores import photos as photo_store
from safelight.stores.shelves.community import title_of
from safelight.usecases.community import places
from safelight.usecases.library import tags
from safelight.usecases.photos import changes as photo_changes
from safelight.usecases.photos import intake
from safelight.usecases.photos.changes import with_hidden
from safelight.usecases.uploads.claiming import create_from_upload

GUEST = 0
_MODERATORS_FIELDS = ("locked", "pinned", "featured")
_API_KEYS_FIELDS = ("created_at", "ip_address")


@immutable
class Destination:
    place_id: int | None
    is_album: bool


@immutable(kw_only=True)
class Details:
    """Each is named as in the photo. None leaves a field as it is, and empty text clears it."""

    caption: str | None = None
    description: str | None = None
    copyright: str | None = None
    credit: str | None = None
    prefix: str | None = None
    show_location: bool | None = None
    anonymous: bool | None = None
    moderation: Moderation | None = None
    locked: bool | None = None
    pinned: bool | None = None
    featured: bool | None = None
    created_at: float | None = None
    ip_address: str | None = None
    hidden: bool | None = None
    """In place of `moderation`, where the caller does not say in which way."""


@immutable(kw_only=True)
class PostEdit:
    details: Details
    tag_names: list[str] | None
    destination: Destination | None
    author_id: int | None


def draft(caller: Caller, destination: Destination, author_id: int | None, ip_address: str) -> Photo:
    """Settles where a new post goes and whose it is, which is asked before anything else."""
    place = places.get_to_post_in(caller, destination.place_id, is_album=destination.is_album)
    if author_id and caller.user is None:
        caller.require(Permission.PHOTO_EDIT_ANY)
    return replace(
        intake.draft(caller),
        place_id=place.id,
        author_id=_author(caller, author_id) if rules.is_trusted(caller) else caller.user_id,
        moderation=Moderation.APPROVED,
        ip_address=ip_address,
    )


def publish(
    caller: Caller, photo: Photo, file: bytes | str, details: Details, tag_names: list[str]
) -> PhotoView:
    """`file` is the image, or the id of an upload."""
    photo = _with_details(caller, photo, details)
    try:
        if isinstance(file, bytes):
            photo = intake.create_from_bytes(photo, file)
        else:
            photo = create_from_upload(caller, file, photo)
    except Invalid as refusal:
        raise UnusableImage(refusal.message) from None
    # Tags are made last, so that a refused image leaves none behind.
    if tag_ids := _tag_ids(photo, tag_names):
        photo = found(photo_store.change(photo.id, lambda now: replace(now, tag_ids=tag_ids)), "Image")
    return PhotoView(photo, caller)


@retry_when_stale
def edit(caller: Caller, photo_id: int, changes: PostEdit) -> PhotoView:
    before = photo_store.find(photo_id)
    if before is None or not before.is_live:
        raise NotFound("Image not found")
    access.require_edit(caller, before)
    photo = _moved(caller, before, changes.destination) if changes.destination else before
    photo = _with_details(caller, photo, _news_in(changes.details, before))
    if changes.author_id not in (None, before.author_id) and rules.is_trusted(caller):
        photo = replace(photo, author_id=_author(caller, changes.author_id))
    if changes.tag_names is not None and changes.tag_names != _tag_names(before):
        photo = replace(photo, tag_ids=_tag_ids(photo, changes.tag_names))
    if photo != before:
        photo = photo_changes.save(caller, before, replace(photo, edited_at=clock.now()))
    return PhotoView(photo, caller)


def _author(caller: Caller, author_id: int | None) -> int | None:
    if author_id == GUEST:
        return None
    author = accounts.find_user(author_id) if author_id else None
    if author is None or not caller.belongs_to(author.organisation_id):
        raise NoSuchAuthor
    return author.id


def _with_details(caller: Caller, photo: Photo, details: Details) -> Photo:
    """What the caller has no right to set is ignored, unless it would hide the photo."""
    wanted = details.moderation or details.hidden
    if wanted is not None and (rules.moderates(caller) or wanted not in (False, Moderation.APPROVED)):
        photo = with_hidden(caller, photo, wanted)
    ignored = ("moderation", "hidden", *(() if rules.moderates(caller) else _MODERATORS_FIELDS))
    if not rules.is_trusted(caller):
        ignored += _API_KEYS_FIELDS
        details = replace(details, description=details.description and rich_html(details.description))
    given: dict[str, Any] = {
        name: None if value == "" else value
        for name, value in vars(details).items()
        if value is not None and name not in ignored
    }
    return replace(photo, **given)


def _news_in(details: Details, photo: Photo) -> Details:
    """Without what only repeats an answer, which rounds the date and makes up a missing caption."""
    is_same_date = details.created_at == int(photo.created_at)
    return replace(
        details,
        caption=None if details.caption == title_of(photo) else details.caption,
        description=None if details.description == photo.description else details.description,
        created_at=None if is_same_date else details.created_at,
    )


def _moved(caller: Caller, photo: Photo, destination: Destination) -> Photo:
    if destination.place_id and destination.place_id == photo.place_id:
        return photo
    place = places.get_to_post_in(caller, destination.place_id, is_album=destination.is_album)
    is_new_post = photo.place_id is None or store.find_place(photo.place_id) is None
    if is_new_post and photo.visibility is Visibility.PRIVATE:
        # Posting a photo gives it the place's audience.
        photo = replace(photo, visibility=Visibility.ORGANISATION)
    return replace(photo, place_id=place.id)


def _tag_names(photo: Photo) -> list[str]:
    return [tag.name for tag in tags.find_many(photo.tag_ids).values()]


def _tag_ids(photo: Photo, names: list[str]) -> tuple[int, ...]:
    prefix = (photo.prefix or "").casefold()
    wanted = [name for name in names if name.casefold() != prefix]
    return tuple(tag.id for tag in tags.ensure_named(photo.organisation_id, wanted))
