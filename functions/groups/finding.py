"""Other ways to a group than by its day: by search, and by its brand."""

from typing import Annotated

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import Field

from safelight.usecases.brands import editing as brands
from safelight.usecases.groups import reading, searching
from safelight.web import Incoming, Router, Text, Who, caller, optional

from .groups import Day, Group, Groups

router = Router()


class Search(Incoming):
    q: Text = Field(
        default="",
        description="A group's token, or the beginnings of words in its name. Apostrophes don't count.",
    )
    limit: int = Field(default=50, ge=1, le=100, alias="Limit")
    next: Text | None = Field(default=None, alias="Next", description="From the page before.")


class FoundGroups(Groups):
    next: str | None = optional()


@router.get("/v1/Group/Search", Who.STAFF)
def search_groups(query: Annotated[Search, Query()]) -> FoundGroups:
    """Search all groups, newest first. With a `Next` there may be more, even after an empty page.

    One request reads at most 2,000 groups, so send `Next` back while there is one.
    """
    page = searching.search(caller(), query.q, query.limit, query.next)
    return FoundGroups(groups=[Group.of(view) for view in page.groups], next=page.next)


@router.get("/v1/Brand/<brand_id>/Group", Who.STAFF)
def list_brand_groups(brand_id: str, query: Annotated[Day, Query()]) -> Groups:
    """List one brand's groups of one day. The default is today."""
    brand = brands.get(caller(), brand_id)
    views = reading.list_day(caller(), query.when)
    return Groups(groups=[Group.of(view) for view in views if view.group.brand_id == brand.id])
