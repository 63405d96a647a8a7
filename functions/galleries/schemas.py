"""Galleries and photos, as 500px spells them."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Self

from pydantic import AfterValidator, Field, StringConstraints

from safelight.access import PUBLIC, PhotoView, Viewer
from safelight.access.galleries import owns
from safelight.foundation import ids
from safelight.foundation.markup import rich_html
from safelight.model.galleries import Kind
from safelight.model.photos import Rendition
from safelight.usecases.accounts import profiles
from safelight.usecases.galleries import streams
from safelight.usecases.galleries.editing import Changes
from safelight.usecases.galleries.reading import PATH_LENGTH, GalleryView
from safelight.usecases.library import tags
from safelight.web import Id, Incoming, Name, Outgoing, Text, caller, optional, url_for

from .dialect import KindNumber, speaks_500px, timestamp
from .exposure import exposure_in
from .options import CoverOptions, PhotoOptions
from .people import User
from .sizes import url_at

_SIZES = (
    Rendition.SQUARE_TINY,
    Rendition.SQUARE_SMALL,
    Rendition.SQUARE_MEDIUM,
    Rendition.SMALL,
    Rendition.MEDIUM,
    Rendition.LARGE,
)
_COVER_SIZE = 4


def _check_path(given: str) -> str:
    path = unicodedata.normalize("NFC", given)
    # `\w` leaves out the vowel signs of scripts such as Devanagari and Thai.
    unmarked = "".join(letter for letter in path if not unicodedata.category(letter).startswith("M"))
    if path and not re.fullmatch(r"[\w-]+", unmarked):
        raise ValueError("a path holds only letters, digits, - and _")
    if ids.parse_id(path) is not None or path.lower() == "reposition":
        raise ValueError("a path can't be a bare number, an id or the word `reposition`")
    return path


Path = Annotated[str, StringConstraints(max_length=PATH_LENGTH), AfterValidator(_check_path)]
Description = Annotated[str, StringConstraints(max_length=5000)]


class _Details(Incoming):
    description: Description | None = None
    subtitle: Text | None = None
    kind: KindNumber | None = Field(
        default=None,
        description="0 is general, 1 lightbox, 3 portfolio, 4 profile and 5 favourites. Kinds 3 and 4 hold "
        "only the owner's photos.",
    )
    privacy: bool | None = Field(default=None, description="A new gallery is public unless this is true")
    custom_path: Path | None = Field(
        default=None,
        description="A name for the gallery in its address, which matches in any case. It holds letters, "
        "digits, `-` and `_`, and not digits alone.",
    )

    def _changes(self, name: str | None, cover_photo_id: int | None = None) -> Changes:
        def text(field: str) -> str | None:
            """A null empties a text, where a missing field keeps it."""
            return (getattr(self, field) or "") if field in self.model_fields_set else None

        return Changes(
            name=name,
            description=text("description"),
            subtitle=text("subtitle"),
            custom_path=text("custom_path"),
            kind=None if self.kind is None else Kind[self.kind.name],
            private=self.privacy,
            cover_photo_id=cover_photo_id,
            clear_cover=cover_photo_id is None and "cover_photo_id" in self.model_fields_set,
        )


class NewGallery(_Details):
    name: Name

    def to_changes(self) -> Changes:
        return self._changes(self.name)


class GalleryChanges(_Details):
    name: Name | None = None
    cover_photo_id: Id | None = Field(
        default=None,
        description="A photo in the gallery. Any other id is 400. With null, the first photo is the cover.",
    )

    def to_changes(self) -> Changes:
        return self._changes(self.name, self.cover_photo_id)


class Image(Outgoing):
    size: str | int = Field(description="A rendition's name, or the `image_size` that was asked for")
    url: str
    https_url: str
    format: str = "jpeg"


class Photo(Outgoing):
    """Safelight does not count views, sales or galleries, or keep a highest rating, so those are null."""

    id: int
    user_id: int | None = Field(description="Null if the author is anonymous.")
    user: User | None = None
    name: str = Field(description="The caption as plain text, or else the file's name without its extension.")
    description: str | None = Field(description="Sanitised HTML.")
    width: int
    height: int
    created_at: str
    taken_at: str | None = Field(description="By the camera's own clock, without a zone.")
    camera: str | None
    location: str | None = Field(description="Null if it is hidden, as are the coordinates.")
    latitude: float | None
    longitude: float | None
    for_sale: bool
    thumbhash: str = Field(default="", description="A blurred placeholder, in base64")
    privacy: bool = Field(default=True, description="False where the photo is public")
    rating: float = Field(default=0, description="The members' stars, out of 100")
    votes_count: int = Field(default=0, description="How many have rated it.")
    editors_choice: bool = False
    image_url: str | list[str] = Field(
        description="The `1000` rendition, unless `image_size` was given. For several sizes it is an array."
    )
    images: list[Image]
    tags: list[str] | None = optional()
    store_download: bool | None = optional()
    store_print: bool | None = optional()
    store_license: bool | None = optional()
    store_width: int | None = optional()
    store_height: int | None = optional()
    liked: Annotated[bool | None, Field(description="Always false.")] = optional()
    purchased: bool | None = optional()
    status: int = 1
    category: int = 0
    license_type: int = 0
    nsfw: bool = False
    comments_count: int = 0
    lens: str | None = Field(
        default=None,
        description="This and the next four fields are null in galleries and streams, which saves reading "
        "EXIF. With OAuth 1.0a they are always given.",
    )
    focal_length: str | None = None
    iso: str | None = None
    shutter_speed: str | None = None
    aperture: str | None = None
    times_viewed: None = None
    sales_count: None = None
    galleries_count: None = None
    highest_rating: None = None
    highest_rating_date: None = None
    converted: bool = True

    @classmethod
    def of(cls, seen: PhotoView, sizes: Sequence[int] = ()) -> Self:
        photo = seen.shown
        urls: dict[str | int, str] = {size: url_at(seen, size) for size in sizes}
        urls = urls or {size: url_for(path) for size in _SIZES if (path := seen.path(size))}
        return cls(
            id=photo.id,
            user_id=photo.author_id,
            name=photo.caption or photo.stem,
            description=photo.description and rich_html(photo.description),
            width=photo.picture.width,
            height=photo.picture.height,
            created_at=timestamp(photo.created_at),
            taken_at=photo.taken_at,
            camera=photo.camera,
            location=photo.location,
            latitude=photo.latitude,
            longitude=photo.longitude,
            for_sale=photo.group_id is not None,
            thumbhash=photo.picture.thumbhash,
            rating=round(20 * photo.average_rating, 1),
            votes_count=photo.rating_count,
            editors_choice=photo.featured,
            image_url=[*urls.values()]
            if len(sizes) > 1
            else urls.get(next(iter(sizes), Rendition.MEDIUM), ""),
            images=[Image(size=size, url=url, https_url=url) for size, url in urls.items()],
        )

    @classmethod
    def all_of(
        cls, views: Sequence[PhotoView], asked: PhotoOptions, *, with_exposure: bool = False
    ) -> list[Self]:
        """With their authors, and whatever else was asked for."""
        authors = profiles.known_among(caller(), (seen.shown.author_id for seen in views))
        public = Viewer(PUBLIC)
        with_tags = asked.tags or asked.include_tags
        named = tags.find_many({tag_id for seen in views if with_tags for tag_id in seen.shown.tag_ids})
        public.load_places(seen.photo.audience for seen in views)
        exif = streams.exif_of(views) if with_exposure or speaks_500px() else {}
        photos = [
            cls.of(seen, asked.image_size).model_copy(update=exposure_in(exif.get(seen.photo.id, {})))
            for seen in views
        ]
        for seen, photo in zip(views, photos, strict=True):
            photo.user = User.of(authors[photo.user_id]) if photo.user_id in authors else None
            photo.user_id = photo.user.id if photo.user else None
            photo.privacy = not public.sees(seen.photo.audience)
            if with_tags:
                photo.tags = [named[tag_id].name for tag_id in seen.shown.tag_ids if tag_id in named]
            if asked.include_store:
                photo.store_download, photo.store_print, photo.store_license = photo.for_sale, False, False
                photo.store_width, photo.store_height = seen.photo.file.width, seen.photo.file.height
            if asked.include_states:
                photo.liked, photo.purchased = False, seen.is_bought
        return photos


class Cover(Outgoing):
    id: int
    size: int
    url: str
    nsfw: bool = False


class Gallery(Outgoing):
    id: int
    user_id: int
    name: str
    description: str
    subtitle: str
    items_count: int
    privacy: bool
    kind: KindNumber
    created_at: str
    updated_at: str
    custom_path: str | None
    cover_photo: Photo | list[Cover] | None = Field(
        description="The chosen photo, else the first, else null. With `include_cover`, `cover_size` or "
        "OAuth 1.0a it is an array of at most one."
    )
    token: Annotated[
        str | None,
        Field(
            description="The share token. Only those who may change the gallery get it, while it has a link."
        ),
    ] = optional()
    user: User | None = None
    editors_choice: bool = False
    feature: None = None
    featured_at: None = None

    @classmethod
    def of(cls, view: GalleryView) -> Self:
        gallery = view.gallery
        return cls(
            id=gallery.id,
            user_id=gallery.user_id,
            name=gallery.name,
            description=gallery.description,
            subtitle=gallery.subtitle,
            items_count=view.count,
            privacy=gallery.private,
            kind=KindNumber[gallery.kind.name],
            created_at=timestamp(gallery.created_at),
            updated_at=timestamp(view.updated_at),
            custom_path=gallery.custom_path or None,
            cover_photo=Photo.of(view.cover) if view.cover else None,
            token=gallery.token if gallery.has_link and owns(caller(), gallery) else None,
        )

    @classmethod
    def all_of(cls, views: Sequence[GalleryView], asked: CoverOptions) -> list[Self]:
        """With their owners and covers."""
        owners = profiles.known_among(caller(), {view.gallery.user_id for view in views})
        seen = {
            view.gallery.id: view.cover for view in views if view.cover and asked.include_cover is not False
        }
        covers: dict[int, Photo | list[Cover]] = {}
        if asked.wants_500px_cover:
            size = asked.cover_size or _COVER_SIZE
            covers = {view.gallery.id: [] for view in views}
            covers |= {
                key: [Cover(id=each.photo.id, size=size, url=url_at(each, size))]
                for key, each in seen.items()
            }
        else:
            covers |= zip(seen, Photo.all_of([*seen.values()], PhotoOptions()), strict=True)
        galleries = [cls.of(replace(view, cover=None)) for view in views]
        for gallery in galleries:
            gallery.cover_photo = covers.get(gallery.id)
            gallery.user = User.of(owners[gallery.user_id]) if gallery.user_id in owners else None
        return galleries
