"""An image as Hail spells it."""

import math
from enum import StrEnum, auto
from typing import Self

from pydantic import Field

from safelight.model import accounts
from safelight.model import library as model
from safelight.model.photos import Moderation, Photo, Rendition, Visibility
from safelight.usecases.library import images
from safelight.web import Outgoing, url_for
from safelight.web.plain import plain_date


class Approval(StrEnum):
    PENDING = auto()
    APPROVED = auto()

    @classmethod
    def of(cls, photo: Photo) -> "Approval":
        """Hail has no word for a photo that a moderator hid, so that is pending too."""
        return cls.APPROVED if photo.moderation is Moderation.APPROVED else cls.PENDING


class Tag(Outgoing):
    id: str
    name: str
    description: str | None

    @classmethod
    def of(cls, tag: model.Tag) -> Self:
        return cls(id=str(tag.id), name=tag.name, description=tag.description)


class User(Outgoing):
    id: str
    first_name: str
    last_name: str
    avatar_url: None = None
    last_active_date: None = None

    @classmethod
    def of(cls, user: accounts.User) -> Self:
        return cls(id=str(user.id), first_name=user.first_name, last_name=user.last_name)


class FocalPoint(Outgoing):
    x: int
    y: int


class Rgb(Outgoing):
    red: int
    green: int
    blue: int


class Colour(Outgoing):
    rgb: Rgb

    @classmethod
    def of(cls, code: str) -> Self:
        red, green, blue = bytes.fromhex(code.removeprefix("#"))
        return cls(rgb=Rgb(red=red, green=green, blue=blue))


class Palette(Outgoing):
    background: Colour
    primary: Colour
    secondary: Colour
    detail: Colour

    @classmethod
    def of(cls, codes: tuple[str, str, str, str]) -> Self:
        background, primary, secondary, detail = map(Colour.of, codes)
        return cls(background=background, primary=primary, secondary=secondary, detail=detail)


class Image(Outgoing):
    """In the trash an image has no files, so its URLs are null."""

    id: str
    caption: str | None
    people: str | None
    location: str | None = Field(
        description="If the location is hidden, this and the coordinates are null to all but the author and "
        "admins."
    )
    location_latitude: float | None
    location_longitude: float | None
    date: str | None = Field(
        description="By the camera's clock, as `YYYY-MM-DD HH:MM:SS`. The other dates are in UTC."
    )
    photographer: str | None
    camera: str | None
    status: Approval = Field(description="A hidden image is `pending`.")
    file_150_square_url: str | None
    file_500_url: str | None
    file_500_square_url: str | None
    file_1000_url: str | None
    file_1000_square_url: str | None
    file_2000_url: str | None
    file_original_url: str | None = Field(
        description="A link that a site may store, as it lasts as long as those of the renditions. For a "
        "photo that is for sale it lasts one to two hours. If the location or the author is "
        "hidden from the caller, it is the 2000 rendition."
    )
    original_width: int
    original_height: int
    focal_point: FocalPoint
    colour_palette: Palette
    tags: list[Tag]
    private_tags: list[Tag]
    user: User | None = Field(
        description="Null if an API key made the image. On an anonymous post, this and `photographer` are "
        "null to all but the author and admins."
    )
    created_date: str
    average_rating: float = Field(description="Until someone rates it, this is the stars in the file, or 0.")
    flagged: bool
    file_name: str
    visibility: Visibility
    collections: list[int] = Field(
        description="The ids of the collections that hold it and that the caller may read."
    )
    deleted_date: str | None
    hidden: bool = Field(default=False, description="Then only its author and admins see it")
    for_sale: bool = Field(default=False, description="In a group, whose link shows it watermarked")
    group_id: str | None = Field(
        default=None, description="That group. It is null to callers outside the organisation."
    )
    copyright: str | None = None
    credit: str | None = None
    keywords: list[str] = Field(default=[], description="From the file. Only its organisation is told")
    thumbhash: str = Field(default="", description="A blurred placeholder, in base64")

    @classmethod
    def of(cls, image: images.Image) -> Self:
        view, photo = image.view, image.view.shown
        return cls(
            id=str(photo.id),
            caption=photo.caption,
            people=photo.people,
            location=photo.location,
            location_latitude=photo.latitude,
            location_longitude=photo.longitude,
            date=photo.taken_at and photo.taken_at.replace("T", " "),
            photographer=photo.photographer,
            copyright=photo.copyright,
            credit=photo.credit,
            keywords=list(photo.keywords),
            camera=photo.camera,
            status=Approval.of(photo),
            file_150_square_url=_url(view.path(Rendition.SQUARE_TINY)),
            file_500_url=_url(view.path(Rendition.SMALL)),
            file_500_square_url=_url(view.path(Rendition.SQUARE_SMALL)),
            file_1000_url=_url(view.path(Rendition.MEDIUM)),
            file_1000_square_url=_url(view.path(Rendition.SQUARE_MEDIUM)),
            file_2000_url=_url(view.path(Rendition.LARGE)),
            file_original_url=_url(view.picture_path(lasting=True)),
            # Hail has no other size: its clients lay out the renditions and the focal point by this one.
            original_width=photo.picture.width,
            original_height=photo.picture.height,
            focal_point=FocalPoint(**photo.picture_focal_point._asdict()),
            colour_palette=Palette.of(photo.picture.palette),
            tags=[Tag.of(tag) for tag in image.tags if not tag.private],
            private_tags=[Tag.of(tag) for tag in image.tags if tag.private],
            user=User.of(image.author) if image.author else None,
            created_date=plain_date(photo.created_at),
            average_rating=_to_nearest_half(photo.average_rating),
            flagged=image.is_flagged,
            file_name=photo.filename,
            visibility=image.visibility,
            hidden=photo.is_hidden,
            for_sale=photo.group_id is not None,
            group_id=photo.group_id if view.is_staff else None,
            thumbhash=photo.picture.thumbhash,
            collections=image.collection_ids,
            deleted_date=None if photo.deleted_at is None else plain_date(photo.deleted_at),
        )


def _url(path: str | None) -> str | None:
    return path and url_for(path)


def _to_nearest_half(number: float) -> float:
    return math.floor(number * 2 + 0.5) / 2  # `round` would take 2.25 down and 2.75 up.
