"""A brand's page, which lists by day the groups that staff chose to list, and its logo."""

from datetime import date
from typing import Annotated

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import Field, TypeAdapter, ValidationError

from safelight.model.photos import Rendition
from safelight.usecases.brands import pages
from safelight.usecases.showcase import listing
from safelight.web import Incoming, Response, Router, Who

from .assets import FOR_GOOD, head_tags
from .customer import missing_page
from .feed import PageCover
from .pages import translated_page

router = Router()


class ListingQuery(Incoming):
    # Text, as a day that can't be read is answered with the page.
    day: str = Field(
        default="", description="Start from this day, such as `2026-06-20`, and go back in time."
    )
    after: str = Field(default="", description="Set by the page's link to earlier groups.")


@router.get("/b/<name>", Who.LINK_HOLDER)
def get_brand_page(name: str, query: Annotated[ListingQuery, Query()]) -> Response[str]:
    """Get a brand's web page. Its name is the last part of the brand's `PageUrl`."""
    brand = pages.find(name)
    if brand is None:
        return missing_page()
    day = _day_in(query.day)
    after = query.after if listing.is_cursor(query.after) else ""
    problem = "bad_day" if query.day and not day else "bad_place" if after != query.after else None
    return translated_page(
        "brand.html",
        400 if problem else 200,
        assets=head_tags("brand", styles="customer"),
        brand=brand,
        listing=listing.of_brand(brand, day, after),
        describe_cover=PageCover.of,
        Rendition=Rendition,
        day=day,
        after=after,
        problem=problem,
    )


def _day_in(text: str) -> date | None:
    try:
        return TypeAdapter(date).validate_python(text) if text else None
    except ValidationError:
        return None


@router.get("/b/<brand_id>/logo/<name>", Who.LINK_HOLDER, documented=False)
def get_brand_logo(brand_id: str, name: str):  # type: ignore[no-untyped-def]
    # With any return type, Powertools would take the picture for text.
    return Response(200, "image/png", pages.logo(brand_id, name), {"Cache-Control": FOR_GOOD})
