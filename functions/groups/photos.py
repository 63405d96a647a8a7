from typing import Annotated, Self

from pydantic import Field, StringConstraints, model_validator

from safelight.access import PhotoView
from safelight.access.photos import may_edit
from safelight.foundation import ids
from safelight.model.photos import Rendition, Status
from safelight.usecases.groups import reading, slots
from safelight.usecases.groups.repeats import Standing
from safelight.web import Id, Router, Who, caller, optional
from safelight.web.wire import Sha256

from .dialect import PascalIn, PascalOut

router = Router()

Filename = Annotated[str, StringConstraints(max_length=4096)]


class PhotosWanted(PascalIn):
    add_photos: int = Field(ge=1, le=25, description="How many upload URLs to give, up to 25 at once.")
    file_names: list[Filename] | Filename = Field(default=[])
    section_ids: list[Id] = Field(default=[], description="The section of each photo. 0 is none.")
    sha256s: list[Sha256] | Sha256 = Field(
        default=[],
        alias="Sha256s",
        description="The hash of each file itself, even if it will be sent in a form. The group then "
        "takes that file once, and no other in its place. The PUT needs no extra header, and "
        "the hash is checked before the file is decoded.",
    )
    add_again: bool = Field(
        default=False, description="Also take a file that was refused, or whose photo was deleted or moved."
    )

    @model_validator(mode="after")
    def _no_spare_names(self) -> Self:
        if len(self.names()) > self.add_photos:
            raise ValueError("FileNames has more names than AddPhotos asks for")
        if len(self.section_ids) not in (0, self.add_photos):
            raise ValueError("SectionIds must have one section for each photo")
        if len(self.hashes()) not in (0, self.add_photos):
            raise ValueError("Sha256s must have one hash for each photo")
        return self

    def hashes(self) -> list[str]:
        return [self.sha256s] if isinstance(self.sha256s, str) else self.sha256s

    def names(self) -> list[str]:
        """A lone name is taken whole, commas and all."""
        given = [self.file_names] if isinstance(self.file_names, str) else self.file_names
        return given + [""] * (self.add_photos - len(given))


class AddedPhoto(PascalOut):
    photo_id: str
    upload_url: str = Field(description="Empty unless the file is wanted.")
    expires: int
    sha256: Annotated[
        str | None,
        Field(
            description="Which file this entry is for, as a nearly full group gives fewer entries than were "
            "asked for."
        ),
    ] = optional()
    standing: Standing | None = optional()
    reason: str | None = optional()

    @classmethod
    def of(cls, slot: slots.UploadSlot) -> Self:
        return cls(
            photo_id=ids.as_uuid(slot.photo_id),
            upload_url=slot.url,
            expires=int(slot.expires_at),
            sha256=slot.sha256,
            standing=slot.standing if slot.sha256 or slot.reason else None,
            reason=slot.reason,
        )


class AddedPhotos(PascalOut):
    added_photos: list[AddedPhoto]


class Photo(PascalOut):
    """`Medium` and `Original` are left out for a caller who gets the photo watermarked.

    `Jpeg` stands beside an `Original` of another format, and leads to the same picture as a full-size JPEG.
    `Video` is the MP4 of a clip, and `Motion` the second original of a Live Photo.
    """

    owner_id: str
    group_id: str
    photo_id: str
    created: int
    medium: Annotated[str | None, Field(description="1,000 pixels.")] = optional()
    original: Annotated[
        str | None, Field(description="The uploaded file, by a link that lasts one to two hours.")
    ] = optional()
    jpeg: str | None = optional()
    video: Annotated[
        str | None, Field(description="A clip's MP4. In `Public` it is a smaller one, with the watermark.")
    ] = optional()
    video_seconds: float | None = optional()
    video_problem: str | None = optional()
    live: bool | None = optional()
    motion: str | None = optional()
    small: str = Field(description="500 pixels. In `Public` it has the watermark.")
    watermark: str = Field(description="1,000 pixels, with the watermark. A panorama's is longer.")
    watermark_small: str = Field(description="500 pixels, with the watermark.")
    deleted: bool
    sort_order: str
    ratio: float
    hue: str = Field(default="", description="The commonest colour at its edges, as `#rrggbb`.")
    region: str = Field(
        default="picthrive-dyn", description="Always this one, which stands for the base URL."
    )
    status: Status
    error: Annotated[str | None, Field(description="Why the upload has `failed`.")] = optional()
    sha256: str | None = optional()
    file_name: str
    width: int
    height: int
    thumb_hash: str
    section_id: int | None = optional()
    taken_unix: Annotated[
        int | None, Field(description="For staff: when it was taken, after any shift of its camera's clock.")
    ] = optional()
    hidden: Annotated[bool | None, Field(description="For staff: true if the photo is hidden.")] = optional()
    read_only: Annotated[
        bool | None, Field(description="For staff: true if the caller may not change it.")
    ] = optional()
    caption: str | None = optional()

    @classmethod
    def of(cls, view: PhotoView) -> Self:
        photo, file, playback = view.photo, view.photo.original, view.playback()
        picture = photo.picture if file else None
        taken = photo.shifted_instant if view.is_inside else None
        return cls(
            owner_id=ids.as_uuid(photo.organisation_id),
            group_id=photo.group_id or "",
            photo_id=ids.as_uuid(photo.id),
            created=int(photo.created_at),
            medium=(view.path(Rendition.MEDIUM) or "") if view.is_clean else None,
            original=(view.original_path() or "") if view.is_clean else None,
            jpeg=view.jpeg_path(),
            video=playback.path if playback else None,
            video_seconds=playback.seconds if playback else None,
            video_problem=playback.problem if playback else None,
            live=playback.is_live if playback else None,
            motion=view.motion_path(),
            small=view.path(Rendition.SMALL) or "",
            watermark=view.path(Rendition.WATERMARK) or "",
            watermark_small=view.path(Rendition.WATERMARK_SMALL) or "",
            deleted=photo.deleted_at is not None,
            sort_order=photo.stem,
            ratio=picture.width / picture.height if picture else 0,
            hue=picture.palette[0] if picture else "",
            status=photo.status,
            error=photo.failure,
            sha256=file.sha256 if file else None,
            file_name=photo.filename,
            width=picture.width if picture else 0,
            height=picture.height if picture else 0,
            thumb_hash=picture.thumbhash if picture else "",
            section_id=photo.section_id or None,
            taken_unix=None if taken is None else int(taken),
            hidden=(view.is_inside and photo.is_hidden) or None,
            read_only=(view.is_inside and not may_edit(view.caller, photo)) or None,
            caption=view.shown.caption,
        )


class GroupPhotos(PascalOut):
    """Members get `Photos`, the public gets `Public`, and the holder of a pass gets both."""

    photos: list[Photo] | None = optional()
    public: list[Photo] | None = optional()


def _listed_in(group_id: str, view: PhotoView) -> Photo:
    """A bought photo may have moved since, and the id of its new group would open that whole shoot."""
    photo = Photo.of(view)
    if photo.group_id == group_id:
        return photo
    return photo.model_copy(update={"group_id": group_id, "section_id": None})


@router.get("/v1/Group/<group>/Photo", Who.ANYONE, unpaged=True)
def list_photos(group: str) -> GroupPhotos:
    """List a group's finished photos, section by section, by file name or by time."""
    found = reading.get(caller(), group)
    views = reading.list_photos(caller(), found)
    is_inside, purchase = caller().belongs_to(found.organisation_id), caller().purchase
    has_pass = purchase is not None and purchase.opens(found.id)
    clean = [_listed_in(found.id, view) for view in views if view.is_clean]
    return GroupPhotos(
        photos=clean if is_inside or has_pass or clean else None,  # An app's user gets their own.
        public=None if is_inside else [Photo.of(view) for view in views if not view.is_clean],
    )


@router.post("/v1/Group/<group>/Photo", Who.STAFF)
def add_photos(group: str, body: PhotosWanted) -> AddedPhotos:
    """Get upload URLs. PUT to each the bare file, or the form with `GroupId`, `PhotoId` and `file`.

    A URL lasts an hour, and any `Content-Type` works. The first valid upload wins, and a failed one may be
    sent again. `GET /v1/Photo/{id}` says how it stands. A group holds 5,000 photos, and gives fewer URLs when
    it is nearly full.

    An upload whose hash was named in `Sha256s` is `failed` in three cases:

    - Another file arrives, such as one that was damaged on the way. `Error` names both hashes, and the right
      file, PUT to the same URL, makes the photo `ready`. Asking for the hash again gives `wanted`. While its
      first URL lasts, that is the same photo, `waiting` again.
    - A cap or a full group leaves no room. Once there is room, asking again gives `wanted` in the same way.
    - The file can't be a photo: it is no picture, was cut short at its source, or is past a limit. Asking
      again gives `refused`, with `Reason` and no URL, for as long as the group exists. `AddAgain` forces
      another try.
    """
    opened = slots.open_slots(
        caller(), group, body.names(), body.section_ids, body.hashes(), add_again=body.add_again
    )
    return AddedPhotos(added_photos=[AddedPhoto.of(slot) for slot in opened])


@router.get("/v1/Photo/<photo_id>", Who.ANYONE)
def get_photo(photo_id: Id) -> Photo:
    """Get a photo, or how its upload stands. `GroupId` is empty for an outsider without a pass.

    If no file has come after a day, the photo is 404.
    """
    view = reading.view_photo(caller(), photo_id)
    return Photo.of(view) if view.shows_group else Photo.of(view).model_copy(update={"group_id": ""})
