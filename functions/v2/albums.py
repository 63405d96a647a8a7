from typing import Annotated, Any, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import Field, StrictBool, StringConstraints, model_validator

from safelight.foundation import limits
from safelight.foundation.declaration import deployed
from safelight.foundation.errors import Invalid
from safelight.model.galleries import MOST_GUESTS, Shares
from safelight.usecases.galleries.arranging import Anchor, Side
from safelight.usecases.roll import album_photos, albums
from safelight.usecases.roll.album_photos import Arrangement
from safelight.usecases.roll.sight import Sight
from safelight.web import Name, Router, Text, Who, caller

from . import cursors
from .manners import if_match
from .schemas import Album, Photo, PhotoFields, Photos
from .wire import ONLY_THESE, Answer, Exact, Id, Paging, name_in, unless_given

router = Router()

PhotoIds = Annotated[list[Id], Field(max_length=limits.PHOTOS_IN_EDIT)]


class AlbumFields(Exact):
    fields: list[Annotated[str, name_in(Album)]] = ONLY_THESE


class AlbumsQuery(AlbumFields, Paging):
    pass


class AlbumPhotosQuery(PhotoFields, Paging):
    pass


class Settings(Exact):
    name: Name = unless_given()
    description: Annotated[str, StringConstraints(max_length=2000)] = unless_given()
    external_id: Text = unless_given(
        "Your own text for it, which guests don't get. It need not be unique, and a blank "
        "clears it. `safelight upload` keeps a mark here by which it knows a folder's album"
    )
    members: Annotated[list[Id], Field(max_length=MOST_GUESTS)] = unless_given(
        "The whole list of its guests, who may have any role. They may look at it and mark favourites"
    )
    link: StrictBool = unless_given(
        "True makes a link to its page, if there is none. That is 400 on a deployment without "
        "the part `pages`. False ends the link for good"
    )
    public: StrictBool = unless_given("True lists it to anyone in 500px's API")
    shares: Shares = unless_given(
        "What its guests, the holders of its link and the public get. Each value includes those "
        "before it, and a new album has `renditions`. A gallery that 500px's API made has "
        "`originals`, until it is given a new guest or link here, or is made public here"
    )

    def as_changes(self, **more: Any) -> albums.Changes:
        if self.link and not deployed().has("pages"):
            raise Invalid(
                "link: it would lead to a page, and this deployment was made without the part `pages`"
            )
        return albums.Changes(
            name=self.name,
            description=self.description,
            external_id=self.external_id,
            private=None if self.public is None else not self.public,
            has_link=self.link,
            guest_ids=None if self.members is None else tuple(dict.fromkeys(self.members)),
            shares=self.shares,
            **more,
        )


class NewAlbum(Settings):
    name: Name
    photos: PhotoIds = Field(default=[])


class AlbumChanges(Settings):
    cover: Id | None = Field(
        default=None,
        description="One of its photos. With null, its cover is the first of its first three photos that "
        "the caller sees",
    )


class Rearrangement(Exact):
    """New photos go last. With `before` or `after` they go there, and those that it holds already move."""

    add: PhotoIds = Field(default=[])
    remove: PhotoIds = Field(default=[])
    before: Id = unless_given()
    after: Id = unless_given()

    @model_validator(mode="after")
    def _one_anchor(self) -> Self:
        if len({"before", "after"} & self.model_fields_set) > bool(self.add):
            raise ValueError("give `before` or `after`, not both, and only with `add`")
        return self

    def as_arrangement(self) -> Arrangement:
        anchors = ((Side.BEFORE, self.before), (Side.AFTER, self.after))
        anchor = next((Anchor(side, photo_id) for side, photo_id in anchors if photo_id is not None), None)
        return Arrangement(add=tuple(self.add), remove=tuple(self.remove), anchor=anchor)


class Albums(Answer):
    items: list[Album]
    next: str | None

    @classmethod
    def left_out(cls, wanted: set[str]) -> Any:
        return {"items": {"__all__": Album.left_out(wanted)}}


@router.get("/v2/albums", Who.ACCOUNT)
def list_albums(query: Annotated[AlbumsQuery, Query()]) -> Albums:
    """List the caller's albums and those shared with them, oldest first.

    An API key gets every member's albums, and may change them.
    """
    page = albums.page(Sight(caller()), cursors.start_of(query), query.limit)
    return Albums(items=list(map(Album.of, page.items)), next=cursors.next_of(query, page.after))


@router.post("/v2/albums", Who.ACCOUNT, status=201)
def create_album(body: NewAlbum, query: Annotated[AlbumFields, Query()]) -> Album:
    """Create an album. No one else sees it until it has `members` or a `link`."""
    sight = Sight(caller())
    album_photos.require_addable(sight, body.photos)
    album_id = albums.create(sight, body.as_changes()).id
    if body.photos:
        album_photos.arrange(sight, album_id, Arrangement(add=tuple(body.photos)))
    return _shown(album_id)


@router.get("/v2/albums/<album_id>", Who.ACCOUNT)
def get_album(album_id: Id, query: Annotated[AlbumFields, Query()]) -> Album:
    return _shown(album_id)


@router.patch("/v2/albums/<album_id>", Who.ACCOUNT, conditional=True)
def edit_album(album_id: Id, body: AlbumChanges, query: Annotated[AlbumFields, Query()]) -> Album:
    """Change the fields that are given."""
    clears = "cover" in body.model_fields_set and body.cover is None
    albums.edit(
        Sight(caller()), album_id, body.as_changes(cover_photo_id=body.cover, clear_cover=clears), if_match()
    )
    return _shown(album_id)


@router.delete("/v2/albums/<album_id>", Who.ACCOUNT, status=204, conditional=True)
def delete_album(album_id: Id) -> None:
    """Delete an album. Its photos stay."""
    albums.delete(Sight(caller()), album_id, if_match())


@router.post("/v2/albums/<album_id>/leave", Who.ACCOUNT, status=204)
def leave_album(album_id: Id) -> None:
    """Give up an album that someone has shared with the caller."""
    albums.leave(Sight(caller()), album_id)


@router.get("/v2/albums/<album_id>/photos", Who.ACCOUNT, may_expire=True)
def list_album_photos(album_id: Id, query: Annotated[AlbumPhotosQuery, Query()]) -> Photos:
    """List an album's photos in its own order.

    Only a photo that is moved while you read the pages can come twice or not at all. The answer is 410 if the
    five photos on each side of the cursor have all left the album.
    """
    sight = Sight(caller())
    page = album_photos.page(sight, album_id, cursors.start_of(query), query.limit)
    return Photos(
        items=[Photo.of(view, sight.viewer) for view in page.items], next=cursors.next_of(query, page.after)
    )


@router.post("/v2/albums/<album_id>/photos", Who.ACCOUNT, conditional=True)
def arrange_album(album_id: Id, body: Rearrangement, query: Annotated[AlbumFields, Query()]) -> Album:
    """Add, move and remove up to 1,000 photos, all or nothing."""
    album_photos.arrange(Sight(caller()), album_id, body.as_arrangement(), if_match())
    return _shown(album_id)


def _shown(album_id: int) -> Album:
    return Album.of(albums.get(Sight(caller()), album_id))
