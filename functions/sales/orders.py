"""The staff's side: finding orders, refunding them, and their buyers' links and data."""

from typing import Annotated, Literal

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import BeforeValidator, ConfigDict, Field

from safelight.access import Permission
from safelight.foundation import ids
from safelight.foundation.errors import Invalid
from safelight.foundation.text import attachment
from safelight.model.orders import State
from safelight.usecases.groups import reading
from safelight.usecases.orders import buyers, finding, links, old_passes, sold
from safelight.usecases.sales import refunds
from safelight.web import Response, Router, Text, Who, caller, request, url_for
from safelight.web.pascal import EmailAddress, PascalIn, PascalOut
from safelight.web.wire import lower_case

from .dialect import OfGroup, group_filter
from .order_schema import Order
from .spreadsheet import as_csv
from .takings import Days

router = Router()

_ORDERS_IN_PAGE = 100
_ORDERS_IN_SHEET = 5_000


class OrderQuery(Days):
    group_id: Text = Field(
        default="",
        description="A group's UUID or token. The UUID finds its orders even after the group is gone.",
    )
    email: EmailAddress = Field(
        default="", description="Only the orders with exactly this address, in any case."
    )
    state: Annotated[State, BeforeValidator(lower_case)] | None = None
    search: Text = Field(
        default="",
        description="Each word must be part of the order's name, address, reference or `Number`. "
        "Apostrophes don't count, so `obrien` finds O'Brien.",
    )
    limit: int | None = Field(default=None, ge=1, le=500, description="100 by default, and 5,000 for CSV.")
    next: Text = ""
    format: Annotated[Literal["json", "csv"], BeforeValidator(lower_case)] | None = None

    def to_search(self) -> finding.Search:
        group_id, group = group_filter(self.group_id)
        if group and caller().may(Permission.ORDER_MANAGE, group.organisation_id):
            old_passes.adopt_all(group)
        return finding.Search(
            group_id=group_id,
            email=self.email or None,
            state=self.state,
            first_day=self.first,
            last_day=self.last,
            words=self.search,
        )


class Orders(PascalOut):
    """With `Format=csv`, the answer is `text/csv`, and `Next` is its header `X-Next`."""

    orders: list[Order]
    next: str | None = Field(description="Null after the last page. A short page may still have one.")


class Sold(PascalOut):
    orders: int = Field(description="How many paid orders hold photos that are or were in the group.")
    whole: bool
    photo_ids: list[str]


class WholeRefund(PascalIn):
    """A refund is of the whole order, so an amount is refused."""

    model_config = ConfigDict(extra="forbid")


class NewLink(PascalIn):
    send: bool = Field(default=False, description="Also emails the receipt again, with a link of its own.")
    email: EmailAddress = Field(default="", description="Corrects the order's address.")


class Link(PascalOut):
    pass_id: str
    secret: str = Field(alias="Pass")
    url: str


class WhoToErase(PascalIn):
    email: EmailAddress = Field(min_length=1)


class Erased(PascalOut):
    erased: int = Field(description="How many orders had that address.")


@router.get("/v1/Order", Who.STAFF)
def list_orders(query: Annotated[OrderQuery, Query()]) -> Orders | str:
    """List and search the organisation's orders, newest first.

    One request examines at most 5,000 orders, so send `Next` back while there is one.

    With `Format=csv` the answer is a spreadsheet of up to 5,000 rows, and `Next` is in the header `X-Next`.
    Its `Paid` and `Refunded` are times, and `Received` is the money that was really taken. Text that a
    spreadsheet would run as a formula gets an apostrophe before it.
    """
    known = {(field.alias or "").lower() for field in OrderQuery.model_fields.values()}
    if unknown := [name for name in request().query if name.strip().lower() not in known]:
        raise Invalid(
            f"{unknown[0][:40]}: orders are found by GroupId, When, From, To, Email, State and Search"
        )
    accepts_csv = request().headers.get("accept", "").startswith("text/csv")
    is_csv = query.format == "csv" or (accepts_csv and not query.format)
    limit = query.limit or (_ORDERS_IN_SHEET if is_csv else _ORDERS_IN_PAGE)
    page = finding.search(caller(), query.to_search(), limit, query.next or None)
    if not is_csv:
        return Orders(orders=[Order.of(order, with_photos=False) for order in page.orders], next=page.next)
    headers = {"Content-Disposition": attachment("orders.csv")} | ({"X-Next": page.next} if page.next else {})
    return Response(200, "text/csv; charset=utf-8", as_csv(page), headers)  # type: ignore[return-value]


@router.get("/v1/Order/Sold", Who.STAFF)
def get_sold(query: Annotated[OfGroup, Query()]) -> Sold:
    """Tell which of a group's photos have been sold, before something is deleted. Photographers may ask."""
    found = sold.in_group(caller(), reading.get(caller(), query.group_id))
    photo_ids = sorted(map(ids.as_uuid, found.photo_ids))
    return Sold(orders=found.order_count, whole=found.is_whole, photo_ids=photo_ids)


@router.get("/v1/Order/<order_id>", Who.STAFF)
def get_order(order_id: str) -> Order:
    """Get an order, with its photos and its history."""
    return Order.of(finding.get(caller(), order_id, Permission.ORDER_MANAGE))


@router.post("/v1/Order/<order_id>/Refund", Who.STAFF, moves_money=True)
def refund_order(order_id: str, body: WholeRefund) -> Order:
    """Refund an order, which ends all its links and zips. A card is paid back through Stripe.

    Only admins may. Money that was not paid by card is for you to hand back. Codes that the order used stay
    used. An `Original` link that the buyer has already fetched works for up to two hours more.

    If Stripe is down, the answer is 503, and a job finishes the refund.
    """
    return Order.of(refunds.refund(caller(), order_id))


@router.post("/v1/Order/<order_id>/Link", Who.STAFF, status=201, returns_secret=True)
def issue_order_link(order_id: str, body: NewLink) -> Link:
    """Issue a fresh link to a paid order.

    Its earlier links go on working, unless they were revoked. An order that is `Expired` or `Void` is 409.
    """
    key = links.issue_fresh(caller(), order_id, email=body.email, send=body.send)
    return Link(pass_id=key.order.id, secret=key.secret, url=url_for(key.page_path))


@router.delete("/v1/Order/<order_id>/Buyer", Who.STAFF)
def erase_order_buyer(order_id: str) -> Order:
    """Erase an order's name, email address and reference. The sale and its links stay.

    Only admins may. If no other order has that address, the favourites and the queued emails that have it are
    deleted too. An erased order that is given an address again is no longer `Erased`, and can be erased
    again.
    """
    return Order.of(buyers.erase(caller(), order_id))


@router.post("/v1/Order/Erase", Who.STAFF)
def erase_buyer(body: WhoToErase) -> Erased:
    """Erase a buyer, by their email address, from orders, favourites and queued emails.

    Only admins may. Every order with that address loses its name, address and reference. The sales and their
    links stay, and Stripe keeps its own records.
    """
    return Erased(erased=buyers.erase_everywhere(caller(), body.email))
