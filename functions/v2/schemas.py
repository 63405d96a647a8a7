"""A photo and an album, as every route shows them."""

import json
from datetime import datetime, timedelta, timezone
from typing import Annotated, Any, Self

from pydantic import Field

from safelight.access import PhotoView, Viewer
from safelight.access.library import tag_ids_shown, voice_of
from safelight.access.photos import may_change
from safelight.foundation import markup
from safelight.foundation.clock import spelled
from safelight.model import edits
from safelight.model import photos as model
from safelight.model.galleries import Shares
from safelight.model.photos import Rendition, Visibility
from safelight.stores.shelves import groups as group_shelves
from safelight.usecases.roll import albums
from safelight.usecases.roll.sight import State, Verdict
from safelight.web import Outgoing, url_for

from .wire import ONLY_THESE, Answer, Exact, Time, name_in


class ShownCrop(Outgoing):
    x: int
    y: int
    width: int
    height: int


class ShownEdit(Outgoing):
    rotate: int
    flip: edits.Flip | None
    crop: ShownCrop | None

    @classmethod
    def of(cls, edit: edits.Edit) -> Self:
        crop = ShownCrop(**edit.crop._asdict()) if edit.crop else None
        return cls(rotate=edit.rotate, flip=edit.flip, crop=crop)


class ShownVideo(Outgoing):
    seconds: float
    live: bool = Field(
        default=False,
        exclude_if=lambda live: not live,
        description="The original is a picture, and this is its motion",
    )
    problem: str | None = Field(
        default=None, exclude_if=lambda problem: problem is None, description="Why it does not play"
    )

    @classmethod
    def of(cls, view: PhotoView) -> Self | None:
        found = view.playback()
        return cls(seconds=found.seconds, live=found.is_live, problem=found.problem) if found else None


class Arrangement(Outgoing):
    """Where a photo stands in its group. Sections go in the group's own order, and their photos by a key."""

    section: str | None
    clock_shift: int = Field(
        description="Seconds that the group adds to `taken_at`, as its camera's clock was off"
    )
    by_name: str = Field(description="Its sort key in a group that goes by name. Compare it as it is")
    by_time: str = Field(description="Its sort key in a group that goes by time")

    @classmethod
    def of(cls, photo: model.Photo) -> Self:
        keys = group_shelves.positions_of(photo)
        return cls(
            section=str(photo.section_id) if photo.section_id else None,
            clock_shift=photo.clock_shift,
            by_name=keys[group_shelves.BY_NAME],
            by_time=keys.get(group_shelves.BY_TIME, keys[group_shelves.BY_NAME]),
        )


class Photo(Answer):
    """What the caller may not know is null. Captions and other texts are plain text, never HTML."""

    id: str
    revision: str = Field(description="Changes with every change. `If-Match` takes it")
    state: State
    failure: str | None = Field(description="Why its file was not taken")
    sha256: str | None
    size: int | None = Field(description="Of the original, in bytes")
    media_type: str | None
    filename: str
    width: int | None = Field(description="Upright, and as edited")
    height: int | None
    taken_at: Time | None = Field(description="In the camera's own offset")
    latitude: float | None
    longitude: float | None
    show_location: bool
    caption: str | None
    description: str | None
    people: str | None
    location: str | None
    photographer: str | None
    copyright: str | None
    credit: str | None
    camera: str | None
    keywords: list[str]
    visibility: Visibility
    moderation: Verdict = Field(
        description="`pending` is a member's upload that is not public yet. Only its author and the admins "
        "see it if it is `held` or `hidden`"
    )
    favourite: bool = Field(description="The caller's own")
    author: str | None = Field(description="A member's id")
    group: str | None = Field(description="The group in which it is for sale")
    arrangement: Arrangement | None = Field(description="For staff, if it is in a group")
    tags: list[str] | None = Field(
        description="For staff, the ids of its tags and private tags in Hail's API. A deleted tag's id may "
        "stay for some moments"
    )
    editable: bool = Field(description="Whether the caller may change and delete it")
    edit: ShownEdit | None
    thumbhash: str | None
    video: ShownVideo | None = Field(description="Set for a clip, a Live Photo and a motion photo")
    external_id: str | None
    metadata: dict[str, Any] | None
    created_at: Time
    updated_at: Time
    trashed_at: Time | None = Field(description="It is deleted for good 30 days after this")
    urls: dict[str, str] = Field(
        description="Empty unless it is ready. Each rendition by its name, and `original` for whoever may "
        "have it. That link expires in one to two hours. `video` is an MP4 that browsers play, and "
        "`motion` the second original of a Live Photo"
    )

    @classmethod
    def of(cls, view: PhotoView, viewer: Viewer) -> Self:
        photo = view.shown
        picture, file = photo.picture if photo.original else None, photo.original or photo.declared
        return cls(
            **{name: getattr(photo, name) for name in _AS_STORED},
            id=str(photo.id),
            state=State.of(photo),
            size=file.size if file else None,
            media_type=photo.original.media_type if photo.original else None,
            width=picture.width if picture else None,
            height=picture.height if picture else None,
            taken_at=_taken_at(photo),
            description=plain(photo.description),
            people=plain(photo.people),
            keywords=list(photo.keywords),
            visibility=_visibility(view, viewer),
            moderation=Verdict.of(photo),
            favourite=voice_of(view.caller) in photo.flagged_by,
            author=str(photo.author_id) if photo.author_id else None,
            group=photo.group_id if view.shows_group else None,
            arrangement=Arrangement.of(photo) if view.is_staff and photo.group_id else None,
            tags=list(map(str, tag_ids_shown(view))) if view.is_staff else None,
            editable=may_change(view.caller, view.photo),
            edit=ShownEdit.of(photo.edit) if photo.edit else None,
            thumbhash=picture.thumbhash if picture else None,
            video=ShownVideo.of(view),
            metadata=json.loads(photo.metadata) if photo.metadata else None,
            created_at=spelled(photo.created_at),
            updated_at=spelled(photo.updated_at or photo.edited_at or photo.created_at),
            trashed_at=None if photo.deleted_at is None else spelled(photo.deleted_at),
            urls=urls_of(view),
        )


_AS_STORED = (
    *("revision", "failure", "sha256", "filename", "latitude", "longitude", "show_location", "caption"),
    *("location", "photographer", "copyright", "credit", "camera", "external_id"),
)


class Photos(Answer):
    items: list[Photo]
    next: str | None = Field(
        description="The cursor of the next page. Only null ends a list, not a short page"
    )

    @classmethod
    def left_out(cls, wanted: set[str]) -> Any:
        return {"items": {"__all__": Photo.left_out(wanted)}}


class PhotoFields(Exact):
    fields: list[Annotated[str, name_in(Photo)]] = ONLY_THESE


class Cover(Outgoing):
    id: str
    thumbhash: str
    urls: dict[str, str]


class Album(Answer):
    """Only its owner is shown `members`, `link` and `external_id`."""

    id: str
    revision: str = Field(description="Changes with every change, of its photos' order too")
    name: str
    description: str
    external_id: str | None
    owner: str | None = Field(description="A member's id. Null if an API key made it")
    public: bool = Field(description="Whether 500px's API lists it to anyone")
    members: list[str] | None
    link: str | None = Field(description="Whoever has it sees the album")
    shares: Shares
    photo_count: int = Field(description="Of all its photos, also those that the caller does not see")
    cover: Cover | None
    created_at: Time
    updated_at: Time

    @classmethod
    def of(cls, album: albums.Album) -> Self:
        gallery, cover = album.gallery, album.cover
        return cls(
            id=str(gallery.id),
            revision=album.revision,
            name=gallery.name,
            description=gallery.description,
            external_id=(gallery.external_id or None) if album.is_own else None,
            owner=str(gallery.member_id) if gallery.member_id else None,
            public=not gallery.private,
            members=[str(each) for each in gallery.guest_ids] if album.is_own else None,
            link=url_for(f"/g/{gallery.token}") if album.is_own and gallery.has_link else None,
            shares=gallery.shares or Shares.ORIGINALS,
            photo_count=album.listed.count,
            cover=cover
            and Cover(
                id=str(cover.photo.id), thumbhash=cover.photo.picture.thumbhash, urls=_renditions_of(cover)
            ),
            created_at=spelled(gallery.created_at),
            updated_at=spelled(max(gallery.updated_at, album.listed.changed_at)),
        )


def plain(html: str | None) -> str | None:
    """Two other APIs keep HTML in a field that is text here."""
    return markup.plain_text(html) if html else None


def urls_of(view: PhotoView) -> dict[str, str]:
    path = (
        view.original_path() if view.gives_original and view.photo.is_live and view.photo.original else None
    )
    paths = {"original": path, "motion": view.motion_path(), "video": view.video_path()}
    return {name: url_for(path) for name, path in paths.items() if path} | _renditions_of(view)


def _visibility(view: PhotoView, viewer: Viewer) -> Visibility:
    """A public place widens it, but not in the trash or for a guest, where the feed would not say so."""
    is_widened = view.is_inside and view.photo.is_live
    return viewer.visibility_of(view.photo) if is_widened else view.photo.visibility


def _renditions_of(view: PhotoView) -> dict[str, str]:
    return {name.value: url_for(path) for name in Rendition if (path := view.path(name))}


def _taken_at(photo: model.Photo) -> str | None:
    if not photo.taken_at:
        return None
    # RFC 3339 has no seconds in an offset, as zones had before about 1900.
    zone = timezone(timedelta(minutes=round(photo.clock_offset / 60)))
    microseconds = min(round(photo.timing.fraction * 1e6), 999_999)
    moment = datetime.fromisoformat(photo.taken_at).replace(microsecond=microseconds, tzinfo=zone)
    is_in_milliseconds = microseconds and microseconds % 1000 == 0
    return moment.isoformat(timespec="milliseconds" if is_in_milliseconds else "auto")
