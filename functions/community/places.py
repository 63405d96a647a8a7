from typing import Annotated, Any

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import BeforeValidator, Field, field_validator, model_validator

from safelight.foundation.errors import Invalid
from safelight.model.community import APPROVED_MEMBERS, Privacy
from safelight.usecases.community import browsing, places
from safelight.usecases.community.browsing import AlbumFilter
from safelight.usecases.community.describing import album_of
from safelight.usecases.community.places import AlbumEdit
from safelight.web import Id, Name, Router, Who, caller
from safelight.web.wire import lower_case

from .dialect import CamelIn, id_in
from .forms import Html
from .objects import Album, Category
from .paging import Ids, Paged, Results

router = Router()

AnyPrivacy = Annotated[Privacy, BeforeValidator(lower_case)]
Named = Annotated[Id, BeforeValidator(id_in)]


class CategoryChanges(CamelIn):
    name: Name | None = None

    @model_validator(mode="before")
    @classmethod
    def _is_for_everyone(cls, given: Any) -> Any:
        if isinstance(given, dict) and given.get("permissions"):
            raise Invalid("permissions: a category is always public. An album has `privacy`")
        return given


class NewCategory(CategoryChanges):
    name: Name


class AlbumChanges(CamelIn):
    name: Name | None = None
    description: Html | None = None
    category: Named | None = None
    privacy: AnyPrivacy | None = Field(
        default=None,
        description="Anyone sees a `public` album. The owner and `approvedMembers` see a `restricted` one, "
        "and the owner a `private` one. Admins see them all.",
    )
    approved_members: list[Named] | None = Field(default=None, max_length=APPROVED_MEMBERS)
    owner: Named | None = Field(default=None, description="For admins and API keys. 0 is no one")

    def to_edit(self) -> AlbumEdit:
        sets_approved = "approved_members" in self.model_fields_set
        return AlbumEdit(
            name=self.name,
            description=self.description,
            category_id=self.category,
            privacy=self.privacy,
            approved_ids=tuple(self.approved_members or ()) if sets_approved else None,
            owner_id=self.owner,
        )


class NewAlbum(AlbumChanges):
    name: Name


class Children(CamelIn):
    delete_children_or_move: int = Field(default=-1, description="Only -1: its albums go with it")

    @field_validator("delete_children_or_move")
    @classmethod
    def _not_moved(cls, new_parent: int) -> int:
        if new_parent != -1:
            raise ValueError("this can only be -1. To keep an album, change its category first")
        return new_parent


_DELETED_TOO = Children.model_construct()


class AlbumsWanted(Paged):
    categories: Ids = Field(default=[])
    owners: Ids = Field(default=[])
    privacy: list[AnyPrivacy] = Field(default=[])

    def to_filter(self) -> AlbumFilter:
        return AlbumFilter(category_ids=self.categories, owner_ids=self.owners, privacies=self.privacy)


@router.get("/gallery/categories", Who.STAFF)
def list_categories(query: Annotated[Paged, Query()]) -> Results[Category]:
    return Results[Category].of(
        browsing.list_categories(caller(), query.paging()), query.paging(), Category.of
    )


@router.post("/gallery/categories", Who.STAFF, status=201)
def create_category(body: NewCategory) -> Category:
    """Create a category, as an admin. Anyone can see what is posted in it."""
    return Category.of(places.create_category(caller(), body.name))


@router.get("/gallery/categories/<category_id>", Who.ANYONE)
def get_category(category_id: Id) -> Category:
    return Category.of(places.get_category(category_id))


@router.post("/gallery/categories/<category_id>", Who.STAFF)
def edit_category(category_id: Id, body: CategoryChanges) -> Category:
    """Rename a category, as an admin."""
    return Category.of(places.rename_category(caller(), category_id, body.name))


@router.delete("/gallery/categories/<category_id>", Who.STAFF)
def delete_category(category_id: Id, query: Annotated[Children, Query()] = _DELETED_TOO) -> None:
    """Delete a category and its albums, as an admin.

    Their photos stay in the library, where no one sees them who could not see them before. Beyond the first
    25 photos, a job finishes the move.
    """
    places.delete_category(caller(), category_id)


@router.get("/gallery/albums", Who.ANYONE)
def list_albums(query: Annotated[AlbumsWanted, Query()]) -> Results[Album]:
    """List the albums that the caller sees. Without a credential, name categories or owners.

    The list is of the organisation whose categories it names. If it names none, it is of the caller's
    organisation, or else of the owners'.
    """
    page = browsing.list_albums(caller(), query.to_filter(), query.paging())
    return Results[Album].of(page, query.paging(), Album.of)


@router.post("/gallery/albums", Who.STAFF, status=201)
def create_album(body: NewAlbum) -> Album:
    """Create an album in a category."""
    return Album.of(album_of(caller(), places.create_album(caller(), body.to_edit())))


@router.get("/gallery/albums/<album_id>", Who.ANYONE)
def get_album(album_id: Id) -> Album:
    return Album.of(album_of(caller(), places.get_album(caller(), album_id)))


@router.post("/gallery/albums/<album_id>", Who.STAFF)
def edit_album(album_id: Id, body: AlbumChanges) -> Album:
    """Change the fields that are given, as the owner or an admin.

    A new privacy holds for the album's photos at once.
    """
    return Album.of(album_of(caller(), places.edit_album(caller(), album_id, body.to_edit())))


@router.delete("/gallery/albums/<album_id>", Who.STAFF)
def delete_album(album_id: Id) -> None:
    """Delete an album, as its owner or an admin. No photo is deleted.

    A public album's photos move to its category. Those of any other become private photos in the library.
    Beyond the first 25 photos, a job finishes the move.
    """
    places.delete_album(caller(), album_id)
