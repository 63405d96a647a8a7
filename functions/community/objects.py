"""The category, album and image objects."""

from typing import Any, Self

from pydantic import Field

from safelight.model.community import Place, Privacy
from safelight.model.photos import Rendition
from safelight.stores.shelves.community import title_of
from safelight.usecases.community.describing import AlbumView, Post
from safelight.web import url_for

from .dialect import CamelOut
from .members import Member, invision_date


def page_of_place(place: Place) -> str:
    return f"/gallery/{'album' if place.is_album else 'category'}/{place.id}"


def page_of_image(photo_id: int) -> str:
    return f"/gallery/image/{photo_id}"


class Category(CamelOut):
    """Categories are public and not nested, so `parentId` and `permissions` are always null."""

    id: int
    name: str
    url: str
    node_class: str = Field(default="IPS\\gallery\\Category", alias="class")
    parent_id: int | None = None
    permissions: dict[str, Any] | None = None

    @classmethod
    def of(cls, place: Place) -> Self:
        return cls(id=place.id, name=place.name, url=url_for(page_of_place(place)))


class Album(CamelOut):
    id: int
    name: str
    description: str
    category: Category
    owner: Member
    privacy: Privacy
    approved_members: list[Member]
    images: int = Field(description="How many the caller sees")
    url: str

    @classmethod
    def of(cls, album: AlbumView, nameless: str = "Guest") -> Self:
        return cls(
            id=album.place.id,
            name=album.place.name,
            description=album.place.description,
            category=Category.of(album.category),
            owner=Member.of(album.owner, nameless),
            privacy=album.place.privacy,
            approved_members=[Member.of(member) for member in album.approved],
            images=album.images,
            url=url_for(page_of_place(album.place)),
        )


class Files(CamelOut):
    original: str
    large: str
    small: str


class Geolocation(CamelOut):
    """Only `lat` and `long` are ever filled in."""

    lat: float
    long: float
    address_lines: list[str] = Field(default=[])
    city: str = ""
    region: str = ""
    country: str = ""
    postal_code: str = ""


class Image(CamelOut):
    """`comments` and `reviews` are always 0, and `nsfw` is false."""

    id: int
    caption: str
    description: str
    filename: str
    filesize: int
    images: Files
    album: Album | None
    category: Category | None = Field(description="Null for a photo from another API that is not posted")
    author: Member
    copyright: str
    credit: str
    location: Geolocation | None
    exif: dict[str, Any]
    date: str = Field(description="As `YYYY-MM-DDTHH:MM:SSZ`, like every date of this API.")
    comments: int = 0
    reviews: int = 0
    views: int = Field(
        description="How often the page at `url` has been opened. Of two at the same instant, one may be "
        "missed."
    )
    prefix: str | None
    tags: list[str]
    locked: bool
    hidden: bool
    featured: bool
    pinned: bool
    url: str = Field(description="A plain page that shows the image, with its description sanitised.")
    rating: float = Field(description="The average of its ratings in the library.")
    nsfw: bool = False

    @classmethod
    def of(cls, post: Post) -> Self:
        view, photo = post.view, post.view.shown
        nameless = "Guest" if view.shows_author else "Anonymous"
        location = None
        if photo.latitude is not None and photo.longitude is not None:
            location = Geolocation(lat=photo.latitude, long=photo.longitude)
        return cls(
            id=photo.id,
            caption=title_of(photo),
            description=photo.description or "",
            filename=photo.filename,
            filesize=photo.still.size,
            images=Files(
                original=url_for(view.picture_path() or ""),
                large=url_for(view.path(Rendition.LARGE) or ""),
                small=url_for(view.path(Rendition.SMALL) or ""),
            ),
            album=Album.of(post.album, nameless) if post.album else None,
            category=Category.of(post.category) if post.category else None,
            author=Member.of(post.author, nameless),
            copyright=photo.copyright or "",
            credit=photo.credit or "",
            location=location,
            exif=post.exif,
            date=invision_date(photo.created_at),
            views=post.views,
            prefix=photo.prefix,
            tags=post.tags,
            locked=photo.locked,
            hidden=photo.is_hidden,
            featured=photo.featured,
            pinned=photo.pinned,
            url=url_for(page_of_image(photo.id)),
            rating=round(photo.average_rating, 2),
        )
