from typing import Annotated, Any, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import RootModel, model_validator

from safelight.foundation.errors import Refusal
from safelight.usecases.galleries import arranging, reading, sorting
from safelight.usecases.galleries.arranging import Anchor, Done, ItemsEdit, Outcomes, Side
from safelight.usecases.galleries.reading import PhotoPage
from safelight.web import Id, Incoming, Outgoing, Response, Router, Who, caller

from .dialect import Failure, Paged
from .galleries import Reference
from .options import ONLY_CATEGORY, ItemListing, PhotoListing
from .schemas import Photo

router = Router()


class Neighbour(Incoming):
    """A photo in the gallery. With a null `id`, `after` is the beginning and `before` is the end."""

    id: Id | None = None


class Removal(Incoming):
    photos: list[Id]


class Addition(Incoming):
    """With neither `before` nor `after`, the photos go to the beginning. One that is already there moves."""

    photos: list[Id]
    before: Neighbour | None = None
    after: Neighbour | None = None

    @model_validator(mode="after")
    def _one_anchor(self) -> Self:
        if self.before and self.after:
            raise ValueError("give either before or after, not both")
        return self

    def anchor(self) -> Anchor:
        if self.before:
            return Anchor(Side.BEFORE, self.before.id)
        return Anchor(Side.AFTER, self.after.id if self.after else None)


class ItemChanges(Incoming):
    add: Addition | None = None
    remove: Removal | None = None

    @model_validator(mode="before")
    @classmethod
    def _no_stray_anchor(cls, given: Any) -> Any:
        if isinstance(given, dict) and (given.get("before") or given.get("after")):
            raise ValueError("before and after go inside add")
        return given

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not (self.add or self.remove):
            raise ValueError("give add, remove or both")
        return self

    def to_edit(self) -> ItemsEdit:
        return ItemsEdit(
            add=tuple(self.add.photos) if self.add else (),
            anchor=self.add.anchor() if self.add else Anchor(),
            remove=tuple(self.remove.photos) if self.remove else (),
        )


class Result(Outgoing):
    result: Done


class ItemResults(RootModel[dict[str, Result | Failure | int | str]]):
    """Each photo's result, by its id. If all have failed, `status` and `error` stand beside them."""


class PhotoFilters(Outgoing):
    """Each is the category's id, or false. Every photo's is 0."""

    category: int | bool
    exclude: int | bool


class Photos(Paged):
    photos: list[Photo]
    filters: PhotoFilters | None = None

    @classmethod
    def of(cls, page: PhotoPage, query: PhotoListing, **more: str) -> Self:
        return cls(
            current_page=query.page,
            total_pages=query.pages_for(page.total),
            total_items=page.total,
            photos=Photo.all_of(page.photos, query),
            filters=PhotoFilters(
                category=0 if ONLY_CATEGORY in query.only else False,
                exclude=0 if ONLY_CATEGORY in query.exclude else False,
            ),
            **more,
        )


@router.get("/v1/users/<user_id>/galleries/<gallery>/items", Who.ANYONE)
def list_items(user_id: Id, gallery: Reference, query: Annotated[ItemListing, Query()]) -> Photos:
    """List a gallery's photos in their order, or sorted.

    In a gallery of up to 200 photos, the counts and pages are of what the caller sees. In a longer one they
    include photos that the caller may not see, so a page can be short. To leave those out would mean reading
    the whole gallery.
    """
    found, descending = reading.get(caller(), user_id, gallery), query.sort_direction == "desc"
    if query.leaves_nothing:
        return Photos.of(PhotoPage([], 0), query)
    return Photos.of(
        sorting.list_photos(caller(), found, query.order, descending, query.offset, query.rpp), query
    )


@router.put("/v1/users/<user_id>/galleries/<gallery>/items", Who.STAFF)
def edit_items(user_id: Id, gallery: Reference, body: ItemChanges) -> Response[ItemResults]:
    """Add, move and remove photos in one step.

    Give `add`, `remove` or both. Together they name at most 1,000 photos. Added photos go beside the anchor,
    which is the photo that `before` or `after` names. They go where it stood, even if this edit removes it.
    Two anchors, an anchor that is not in the gallery, or one that is also being added is 400, and nothing
    changes.

    Otherwise the answer has one of these for each photo:

    - The `result` `added`: it was added or moved, whether or not `remove` named it too.
    - The `result` `removed`: it is no longer in the gallery, or never was.
    - The `status` 404: there is no such photo, or its upload is not finished.
    - The `status` 403: it is deleted, hidden from you, by a deactivated member, or not allowed in this `kind`
      of gallery.

    A photo that fails stays as it was. If all fail, the response takes the status of the first.
    """
    return _respond(arranging.edit_items(caller(), user_id, gallery, body.to_edit()))


def _respond(outcomes: Outcomes) -> Response[ItemResults]:
    results: dict[str, Result | Failure | int | str] = {
        str(photo_id): Failure.of(outcome) if isinstance(outcome, Refusal) else Result(result=outcome)
        for photo_id, outcome in outcomes.items()
    }
    refusals = [outcome for outcome in outcomes.values() if isinstance(outcome, Refusal)]
    status = 200
    if refusals and len(refusals) == len(outcomes):
        status = refusals[0].status
        results |= {"status": status, "error": refusals[0].message}
    return Response(status, "application/json", ItemResults(results))
