from dataclasses import replace
from typing import Annotated, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import AfterValidator, Field, model_validator

from safelight.model.library import Tag
from safelight.stores.shelves import library
from safelight.usecases.library import browsing
from safelight.usecases.library.browsing import Order
from safelight.usecases.library.selection import Selection
from safelight.web import Id, Incoming, Outgoing, Response, Router, Text, Who, caller
from safelight.web.wire import AnyCase

from .fields import LastMoment, Moment
from .paging import Window
from .responses import Approval, Image

router = Router()

_ORDERS = {"caption": library.BY_CAPTION, "date": library.BY_DATE, "created_date": library.BY_CREATION}


def _read_order(text: str) -> Order:
    field, _, direction = (part.strip() for part in text.lower().partition("|"))
    if field not in _ORDERS or direction not in ("", "asc", "desc"):
        raise ValueError("this must be caption, date or created_date, with |asc or |desc if you wish")
    return Order(_ORDERS[field], descending=direction == "desc")


def _check_order(text: str) -> str:
    _read_order(text)
    return text


class Filters(Incoming):
    search: Text | None = Field(
        default=None,
        description="Keeps the images in which each word begins a word of the caption, title, people, "
        "location, photographer, file name or its frame number, keywords and their parents, "
        "tags or private tags. Case and accents don't count. Chinese, Japanese and Thai match "
        "anywhere in a phrase.",
    )
    status: Annotated[Approval, AnyCase] | None = None
    flagged: bool = Field(default=False, description="Keeps those that the caller has flagged.")
    untagged: bool = Field(default=False, description="Keeps those with no tag. Private tags don't count.")
    start: Moment = Field(
        default=None,
        description="With `end`, keeps those whose `date` is in the range, both ends included. Give both.",
    )
    end: LastMoment = Field(default=None, description="A day without a time means all of that day.")
    collection: Id | None = Field(
        default=None,
        description="Keeps those in this collection. If the caller may not read it, none are kept.",
    )
    deleted: bool = Field(
        default=False,
        description="Lists the trash instead. A member gets their own photos, and an admin gets all.",
    )

    @model_validator(mode="after")
    def _whole_range(self) -> Self:
        if (self.start is None) != (self.end is None):
            raise ValueError("start and end must be given together")
        if self.start and self.end and self.start > self.end:
            raise ValueError("start must not be later than end")
        return self

    def to_selection(self, organisation_id: int, author_id: int | None = None) -> Selection:
        return Selection(
            organisation_id=organisation_id,
            author_id=author_id,
            deleted=self.deleted,
            approved=None if self.status is None else self.status is Approval.APPROVED,
            untagged=self.untagged,
            taken_between=(self.start, self.end) if self.start and self.end else None,
            search=self.search,
            flagged=self.flagged,
            collection_id=self.collection,
        )


class Listing(Filters, Window):
    order: Annotated[str, AfterValidator(_check_order)] = Field(
        default="created_date|desc",
        description="`caption`, `date` or `created_date`, then `|asc` or `|desc`. Without either it is "
        "ascending. `date` follows the true instant at which each photo was taken. An empty "
        "value sorts lowest.",
    )

    def images_with(self, tag: Tag) -> Response[list[Image]]:
        return _listed(replace(self.to_selection(tag.organisation_id), tag_id=tag.id), self)


class Count(Outgoing):
    count: int


class Months(Outgoing):
    months: list[str] = Field(description="As `YYYY-MM`, newest first, and at most 360")


@router.get("/v1/organisations/<organisation_id>/images", Who.STAFF)
def list_images(organisation_id: Id, query: Annotated[Listing, Query()]) -> Response[list[Image]]:
    """List the images of your own organisation that you may see."""
    return _listed(query.to_selection(organisation_id), query)


@router.get("/v1/organisations/<organisation_id>/images/count", Who.STAFF)
def count_images(organisation_id: Id, query: Annotated[Filters, Query()]) -> Count:
    """Count the images that the list would hold."""
    return Count(count=browsing.count_images(caller(), query.to_selection(organisation_id)))


@router.get("/v1/organisations/<organisation_id>/images/months", Who.STAFF)
def list_months(organisation_id: Id) -> Months:
    """List the months in which the photos that you may see were taken."""
    return Months(months=browsing.list_months(caller(), organisation_id))


@router.get("/v1/organisations/<organisation_id>/members/<user_id>/images", Who.STAFF)
def list_member_images(
    organisation_id: Id, user_id: Id, query: Annotated[Listing, Query()]
) -> Response[list[Image]]:
    """List one member's images. Their anonymous posts are left out, except for them and for admins."""
    return _listed(query.to_selection(organisation_id, user_id), query)


@router.get("/v1/organisations/<organisation_id>/members/<user_id>/images/count", Who.STAFF)
def count_member_images(organisation_id: Id, user_id: Id, query: Annotated[Filters, Query()]) -> Count:
    return Count(count=browsing.count_images(caller(), query.to_selection(organisation_id, user_id)))


def _listed(selection: Selection, query: Listing) -> Response[list[Image]]:
    found = browsing.list_images(caller(), selection, _read_order(query.order), query.skipped, query.size)
    return query.answer(map(Image.of, found))
