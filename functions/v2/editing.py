from typing import Annotated, Any, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from botocore.exceptions import BotoCoreError, ClientError
from pydantic import Field, StrictBool, model_validator

from safelight.access import PhotoView
from safelight.foundation.errors import Refusal
from safelight.foundation.parallel import map_parallel
from safelight.usecases.roll import editing
from safelight.usecases.roll.sight import Sight
from safelight.usecases.roll.versions import Expected
from safelight.web import Outgoing, Router, Text, Who, caller
from safelight.web.api import as_refusal

from .details import Details
from .manners import if_match, revisions_in
from .problems import Problem
from .schemas import Photo, PhotoFields
from .wire import Answer, Exact, Id, require_each_once

router = Router()


class Deletion(Exact):
    permanent: bool = Field(
        default=False,
        description="Deletes it for good, whether or not it is in the trash. Admins may. So may a `user`, "
        "for a photo of their own that is in no group, is not locked, and was not deleted by an "
        "admin",
    )


class BatchItem(Details):
    """The fields to change, or else `delete`."""

    id: Id
    delete: StrictBool = False
    if_match: Text | None = Field(default=None, description="The photo's `revision`, or its ETag")

    @model_validator(mode="after")
    def _one_thing(self) -> Self:
        if self.delete == bool(self.named):
            raise ValueError("give either `delete` or fields to change")
        return self


class Batch(Exact):
    items: list[BatchItem] = Field(min_length=1, max_length=100)

    @model_validator(mode="after")
    def _each_once(self) -> Self:
        require_each_once(item.id for item in self.items)
        return self


class Result(Outgoing):
    id: str
    status: int = Field(description="What PATCH or DELETE would have answered")
    photo: Photo | None = None
    error: Problem | None = None


class Results(Answer):
    items: list[Result] = Field(description="One for each item, in their order")

    @classmethod
    def left_out(cls, wanted: set[str]) -> Any:
        return {"items": {"__all__": {"photo": Photo.left_out(wanted)}}}


@router.patch("/v2/photos/<photo_id>", Who.ACCOUNT, conditional=True)
def edit_photo(photo_id: Id, body: Details, query: Annotated[PhotoFields, Query()]) -> Photo:
    """Change the fields that are given. After an `edit`, the answer has the new renditions."""
    return _changed(photo_id, body, if_match(), at_once=True)


@router.delete("/v2/photos/<photo_id>", Who.ACCOUNT, status=204, conditional=True)
def delete_photo(photo_id: Id, query: Annotated[Deletion, Query()]) -> None:
    """Move a photo to the trash for 30 days, and out of its albums.

    A photo that has no file yet is gone at once.
    """
    editing.delete(Sight(caller()), photo_id, if_match(), for_good=query.permanent)


@router.post("/v2/photos/<photo_id>/restore", Who.ACCOUNT, conditional=True)
def restore_photo(photo_id: Id, query: Annotated[PhotoFields, Query()]) -> Photo:
    """Take a photo out of the trash. It returns to its places in albums."""
    sight = Sight(caller())
    return Photo.of(PhotoView(editing.restore(sight, photo_id, if_match()), caller()), sight.viewer)


@router.post("/v2/photos/batch", Who.ACCOUNT)
def change_several(body: Batch, query: Annotated[PhotoFields, Query()]) -> Results:
    """Change or delete up to 100 photos, each on its own. An `edit` is drawn after the answer."""
    return Results(items=map_parallel(_result_of, body.items))


def _changed(photo_id: int, details: Details, expected: Expected, *, at_once: bool) -> Photo:
    sight = Sight(caller())
    if details.named == {"favourite"}:
        view = editing.set_favourite(sight, photo_id, details.favourite, expected)
    else:
        only_moderates = details.named == {"moderation"}
        view = editing.edit(
            sight, photo_id, details.apply, expected, at_once=at_once, only_moderates=only_moderates
        )
    return Photo.of(view, sight.viewer)


def _result_of(item: BatchItem) -> Result:
    expected = revisions_in(item.if_match)
    try:
        if item.delete:
            editing.delete(Sight(caller()), item.id, expected)
            return Result(id=str(item.id), status=204)
        return Result(id=str(item.id), status=200, photo=_changed(item.id, item, expected, at_once=False))
    except (Refusal, BotoCoreError, ClientError) as error:
        refusal = as_refusal(error)
        return Result(id=str(item.id), status=refusal.status, error=Problem.of(refusal))
