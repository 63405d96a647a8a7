import unicodedata
from typing import Annotated, Literal, Self
from urllib.parse import unquote

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import AfterValidator, ConfigDict, Field, model_validator

from safelight.foundation.errors import Conflict
from safelight.model import galleries as model
from safelight.usecases.accounts import profiles
from safelight.usecases.galleries import arranging, editing, reading, sorting
from safelight.usecases.galleries.arranging import Anchor, Side
from safelight.usecases.galleries.sorting import Choice, Order
from safelight.web import Id, Incoming, Outgoing, Router, Who, caller
from safelight.web.wire import AnyCase

from .dialect import KindNumber, Paged, Paging, Success, speaks_500px
from .options import CoverOptions, Direction
from .schemas import Gallery, GalleryChanges, NewGallery

router = Router()

Reference = Annotated[str, AfterValidator(lambda given: unicodedata.normalize("NFC", unquote(given)))]
"""A gallery's id, path or share token."""

Privacy = Literal["public", "private", "both"]


class GalleryListing(Paging, CoverOptions):
    privacy: Annotated[Privacy, AnyCase] | None = Field(
        default=None, description="By default `both`, or `public` with OAuth 1.0a."
    )
    kinds: list[KindNumber] = Field(
        default=[], description="The numbers of the kinds to keep, with commas between."
    )
    sort: Annotated[Literal["position", "created_at", "updated_at"], AnyCase] | None = Field(
        default=None, description="By default `position`, or `updated_at` with OAuth 1.0a."
    )
    sort_direction: Direction = "asc"

    @property
    def chosen_privacy(self) -> Privacy:
        return self.privacy or ("public" if speaks_500px() else "both")

    def to_choice(self) -> Choice:
        return Choice(
            private={"public": False, "private": True, "both": None}[self.chosen_privacy],
            kinds=frozenset(model.Kind[kind.name] for kind in self.kinds or KindNumber),
            order=Order(self.sort or ("updated_at" if speaks_500px() else "position")),
            descending=self.sort_direction == "desc",
        )


class Reposition(Incoming):
    galleries: list[Id] = Field(min_length=1)
    before_id: Id | None = None
    after_id: Id | None = None

    @model_validator(mode="after")
    def _one_anchor(self) -> Self:
        if self.before_id is not None and self.after_id is not None:
            raise ValueError("give either before_id or after_id, not both")
        return self

    def anchor(self) -> Anchor:
        only_before = self.model_fields_set & {"before_id", "after_id"} == {"before_id"}
        unanchored = self.before_id is None and self.after_id is None
        if self.before_id is not None or only_before or (unanchored and speaks_500px()):
            return Anchor(Side.BEFORE, self.before_id)
        return Anchor(Side.AFTER, self.after_id)


class OneGallery(Outgoing):
    status: int = 200
    gallery: Gallery

    @classmethod
    def of(cls, gallery: model.Gallery, asked: CoverOptions | None = None) -> Self:
        return cls(gallery=Gallery.all_of([reading.view(caller(), gallery)], asked or CoverOptions())[0])


class GalleryFilters(Outgoing):
    privacy: Privacy
    kinds: list[KindNumber]


class Galleries(Paged):
    galleries: list[Gallery]
    filters: GalleryFilters | None = None


class Moved(Success):
    """Each gallery's id is also a key, with the value `success`."""

    model_config = ConfigDict(extra="allow")


class ShareUrl(Outgoing):
    share_url: str = Field(description="`g/` and the share token: the path of a page that shows the gallery.")

    @classmethod
    def of(cls, gallery: model.Gallery) -> Self:
        if not gallery.has_link:
            raise Conflict("The gallery has no link. POST to this path to make one")
        return cls(share_url=f"g/{gallery.token}")


_USUAL_COVER = CoverOptions.model_construct()


@router.get("/v1/users/<user_id>/galleries", Who.ANYONE)
def list_galleries(user_id: Id, query: Annotated[GalleryListing, Query()]) -> Galleries:
    """List a member's galleries in their order. Others see only the public ones.

    `items_count` is of the photos that the caller sees. That takes reading each photo, so it is done only for
    galleries of up to 200 photos, from the smallest up, until 1,000 photos have been read. The other
    galleries count all their photos.
    """
    owner = profiles.known_to(caller(), user_id)
    page = sorting.list_galleries(caller(), owner.id, query.to_choice(), query.offset, query.rpp)
    return Galleries(
        current_page=query.page,
        total_pages=query.pages_for(page.total),
        total_items=page.total,
        galleries=Gallery.all_of(page.galleries, query),
        filters=GalleryFilters(privacy=query.chosen_privacy, kinds=query.kinds or list(KindNumber)),
    )


@router.post("/v1/users/<user_id>/galleries", Who.STAFF)
def create_gallery(user_id: Id, body: NewGallery) -> OneGallery:
    """Create a gallery, which comes last in the member's order.

    Unless `privacy` is true it is public, and shows anyone its photos and where they were taken. That
    includes its owner's private photos.
    """
    owner = profiles.known_to(caller(), user_id)
    return OneGallery.of(editing.create(caller(), owner.id, body.to_changes()))


@router.put("/v1/users/<user_id>/galleries/reposition", Who.STAFF)
def reposition_galleries(user_id: Id, body: Reposition) -> Moved:
    """Move galleries before or after another, or else to the beginning. With OAuth 1.0a, to the end."""
    owner = profiles.known_to(caller(), user_id)
    arranging.reposition(caller(), owner.id, tuple(body.galleries), body.anchor())
    each = {str(gallery_id): "success" for gallery_id in body.galleries}
    return Moved.model_validate({"message": "The galleries have been moved", **each})


@router.get("/v1/users/<user_id>/galleries/<gallery>", Who.ANYONE)
def get_gallery(
    user_id: Id, gallery: Reference, query: Annotated[CoverOptions, Query()] = _USUAL_COVER
) -> OneGallery:
    """Get a gallery by its id, its `custom_path` or its share token.

    Each route of a gallery takes any of the three, but the token permits only reading. Without the token, a
    private gallery is 404 to all but its owner and their organisation's API key.
    """
    return OneGallery.of(reading.get(caller(), user_id, gallery), query)


@router.put("/v1/users/<user_id>/galleries/<gallery>", Who.STAFF)
def edit_gallery(user_id: Id, gallery: Reference, body: GalleryChanges) -> OneGallery:
    """Change the fields that are given."""
    return OneGallery.of(editing.edit(caller(), user_id, gallery, body.to_changes()))


@router.delete("/v1/users/<user_id>/galleries/<gallery>", Who.STAFF)
def delete_gallery(user_id: Id, gallery: Reference) -> Success:
    """Delete a gallery. Its photos stay in the library."""
    editing.delete(caller(), user_id, gallery)
    return Success(message="The gallery has been deleted")


@router.get("/v1/users/<user_id>/galleries/<gallery>/share_url", Who.STAFF)
def get_share_url(user_id: Id, gallery: Reference) -> ShareUrl:
    """Get the link that shows a gallery to whoever holds it.

    This is 409 while the gallery has no link, as an album that was made in `/v2` has none at first.
    """
    return ShareUrl.of(reading.get_to_share(caller(), user_id, gallery))


@router.post("/v1/users/<user_id>/galleries/<gallery>/share_url", Who.STAFF, returns_secret=True)
def renew_share_url(user_id: Id, gallery: Reference) -> ShareUrl:
    """Replace a gallery's link. The old one stops working. 500px has no such route."""
    return ShareUrl.of(editing.renew_token(caller(), user_id, gallery))
